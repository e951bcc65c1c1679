//! Planted tables: both methods on every kernel, and primes that see another staircase.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use linrec::MonomialOrder::{Grevlex, Grlex, Lex};
use linrec::RelationsMethod::{Bms, Fglm};
use linrec::*;
use linrec_modular::{deep_primes, primes};

const PRIME: u64 = 998_244_353;

/// The table weight·Π coordinate^index.
struct Exponential {
    weight: BigInt,
    point: Vec<i64>,
}

impl Exponential {
    fn at(&self, index: &[usize]) -> BigInt {
        let powers = self.point.iter().zip(index).map(|(&x, &i)| BigInt::from(x).pow(i as u32));
        powers.product::<BigInt>() * &self.weight
    }
}

/// Every index of a box, the last varying fastest.
fn indices(shape: &[usize]) -> Vec<Vec<usize>> {
    let Some((&length, outer)) = shape.split_last() else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for start in indices(outer) {
        all.extend((0..length).map(|last| [&start[..], &[last]].concat()));
    }
    all
}

fn cells(shape: &[usize], parts: &[Exponential]) -> Vec<BigInt> {
    indices(shape).iter().map(|index| parts.iter().map(|part| part.at(index)).sum()).collect()
}

/// Checks each relation modulo [`PRIME`], at every shift that keeps it within the table.
fn assert_holds_at_every_shift(found: &Relations, shape: &[usize], cells: &[BigInt], seed: u64) {
    let residues: HashMap<_, _> =
        indices(shape).into_iter().zip(cells.iter().map(|cell| cell % PRIME)).collect();
    for relation in &found.basis {
        let mut shifts = 0;
        for shift in residues.keys() {
            let products = relation.iter().map(|(exponents, coefficient)| {
                let index: Vec<usize> = shift.iter().zip(exponents).map(|(a, b)| a + b).collect();
                Some(residues.get(&index)? * coefficient.to_integer().unwrap())
            });
            if let Some(sum) = products.sum::<Option<BigInt>>() {
                assert_eq!(sum % PRIME, 0.into(), "seed {seed}, shift {shift:?}");
                shifts += 1;
            }
        }
        assert!(shifts >= found.staircase.len(), "seed {seed}");
    }
}

#[test]
fn both_methods_give_the_ideal_of_the_points() {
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
        let points: BTreeSet<_> = (0..count).map(point).collect();
        let weighted = |point| Exponential { weight: rng.i64(1..99).into(), point };
        let parts: Vec<_> = points.into_iter().map(weighted).collect();
        let cells = cells(shape, &parts);
        let table = Table::new(shape.to_vec(), &cells).unwrap();

        let find = |kernel, method| {
            Solver::new().modulus(PRIME).kernel(kernel).relations(&table, order, method).unwrap()
        };
        let found = find(Kernel::PORTABLE, Fglm).unwrap_or_else(|| panic!("seed {seed}"));
        assert_eq!(found.staircase.len(), parts.len(), "seed {seed}");
        assert_holds_at_every_shift(&found, shape, &cells, seed);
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
        let parts = [
            Exponential { weight: 1.into(), point: vec![2, 3] },
            Exponential { weight: 1.into(), point: vec![-1, 4] },
            Exponential { weight, point: vec![5, 7] },
        ];
        Table::new(vec![8, 8], cells(&[8, 8], &parts)).unwrap()
    };
    for (skipped, count) in [(0, 1), (1, 1), (0, 20)] {
        let unlucky = primes().skip(skipped).take(count).chain(deep_primes().take(3));
        let weight: BigInt = unlucky.map(|prime| prime.get()).product();
        for method in [Bms, Fglm] {
            let [found, expected] = [weight.clone(), 1.into()].map(|weight| {
                Solver::new().relations(&with_weight(weight), Grevlex, method).unwrap().unwrap()
            });
            assert_eq!(found.staircase.len(), 3);
            assert_eq!(found, expected);
        }
    }
}

#[test]
fn a_table_that_exceeds_the_memory_is_refused() {
    let table = Table::new(vec![400, 400], (0..160_000).map(|cell| cell % 7)).unwrap();
    let outcome = Solver::new().max_memory(100 << 20).relations(&table, Grevlex, Fglm);
    assert!(outcome.unwrap_err().to_string().contains("memory"));
}
