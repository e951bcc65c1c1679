//! Planted tables: both methods on every kernel, and primes that see another staircase.

use fastrand::Rng;
use linrec::MonomialOrder::{Grevlex, Grlex, Lex};
use linrec::RelationsMethod::{Bms, Fglm};
use linrec::*;
use linrec_modular::{deep_primes, primes};

/// Σ weight·Π coordinate^index over some points.
fn planted(shape: &[usize], points: &[(BigInt, Vec<i64>)]) -> Table {
    let cell = |at: usize| -> BigInt {
        let term = |(weight, point): &(BigInt, Vec<i64>)| {
            let mut rest = at;
            point.iter().zip(shape).rfold(weight.clone(), |term, (&coordinate, &length)| {
                let index = rest % length;
                rest /= length;
                term * BigInt::from(coordinate).pow(index as u32)
            })
        };
        points.iter().map(term).sum()
    };
    Table::new(shape.to_vec(), (0..shape.iter().product()).map(cell)).unwrap()
}

#[test]
fn both_methods_give_the_ideal_of_the_points() {
    const PRIME: u64 = 998_244_353;
    let cases = [
        (&[150][..], 70, 200, Lex),
        (&[30, 26], 70, 200, Grevlex),
        (&[26, 30], 70, 6, Grlex),
        (&[12, 50], 20, 200, Lex),
        (&[10, 10, 10], 25, 2, Grevlex),
    ];
    for (seed, (shape, count, range, order)) in (0..).zip(cases) {
        let mut rng = Rng::with_seed(seed);
        let point = |_| shape.iter().map(|_| rng.i64(-range..=range)).collect::<Vec<_>>();
        let distinct: std::collections::BTreeSet<_> = (0..count).map(point).collect();
        let points: Vec<_> = distinct.into_iter().map(|p| (rng.i64(1..99).into(), p)).collect();
        let table = planted(shape, &points);

        let find = |kernel, method| {
            Solver::new().modulus(PRIME).kernel(kernel).relations(&table, order, method).unwrap()
        };
        let found = find(Kernel::PORTABLE, Fglm).unwrap_or_else(|| panic!("seed {seed}"));
        assert_eq!(found.staircase.len(), points.len(), "seed {seed}");
        for (relation, (_, point)) in found.basis.iter().zip(points.iter().cycle()) {
            let term = |(exponents, coefficient): &(Vec<usize>, Number)| {
                let powers = point.iter().zip(exponents);
                let powers = powers.map(|(&x, &power)| BigInt::from(x).pow(power as u32));
                powers.product::<BigInt>() * coefficient.to_integer().unwrap()
            };
            assert_eq!(relation.iter().map(term).sum::<BigInt>() % PRIME, 0.into(), "seed {seed}");
        }
        for kernel in Kernel::available() {
            for method in [Bms, Fglm] {
                assert_eq!(find(kernel, method).as_ref(), Some(&found), "{kernel}, seed {seed}");
            }
        }
    }
}

#[test]
fn primes_that_hide_a_point_are_set_aside() {
    let with_weight = |weight: BigInt| {
        planted(&[8, 8], &[(1.into(), vec![2, 3]), (1.into(), vec![-1, 4]), (weight, vec![5, 7])])
    };
    for (skipped, count) in [(0, 1), (1, 1), (0, 20)] {
        let unlucky = primes().skip(skipped).take(count).chain(deep_primes().take(3));
        let weight: BigInt = unlucky.map(|prime| prime.get()).product();
        for method in [Bms, Fglm] {
            let [found, expected] = [weight.clone(), 1.into()].map(|weight| {
                Solver::new().relations(&with_weight(weight), Grevlex, method).unwrap().unwrap()
            });
            assert_eq!((found.staircase.len(), found), (3, expected));
        }
    }
}

#[test]
fn a_table_that_exceeds_the_memory_is_refused() {
    let table = Table::new(vec![400, 400], (0..160_000).map(|cell| cell % 7)).unwrap();
    let outcome = Solver::new().max_memory(100 << 20).relations(&table, Grevlex, Fglm);
    assert!(outcome.unwrap_err().to_string().contains("memory"));
}
