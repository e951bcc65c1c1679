//! Known and planted recurrences with polynomial coefficients, and sequences that have none.

use fastrand::Rng;
use linrec::*;

fn terms(recurrence: &Holonomic, count: usize) -> Sequence {
    let terms = Solver::new().holonomic_terms(recurrence, &recurrence.offset.into(), None).unwrap();
    Sequence::new(terms.take(count).map(Result::unwrap)).with_offset(recurrence.offset).unwrap()
}

fn given(polynomials: &[&[i64]], initial: &[i64], offset: i64) -> Holonomic {
    let polynomials = polynomials
        .iter()
        .map(|polynomial| polynomial.iter().map(|&c| c.into()).collect())
        .collect();
    Holonomic::new(polynomials, initial.iter().map(|&term| term.into()).collect(), offset).unwrap()
}

/// t, d, r, f and c of the count of grids with two black squares in each row and column.
fn grid_counts() -> [Holonomic; 5] {
    [
        given(&[&[2], &[0, 2, -2], &[0, -1, 2, -1]], &[1, 0], 0),
        given(&[&[2], &[4, -4], &[6, -8, 2], &[], &[-6, 11, -6, 1]], &[1, 0, 1, 4], 0),
        given(&[&[1], &[0, 1, -2]], &[1], 0),
        given(&[&[1], &[0, 3, -4], &[0, -4, 8, -4]], &[1, 1], 0),
        given(&[&[1], &[1, -2], &[-1, 1], &[-4, 6, -2]], &[1, 1, 2], 0),
    ]
}

#[test]
fn known_recurrences_are_found() {
    let catalan = given(&[&[1, 1], &[2, -4]], &[1], 0);
    let motzkin = given(&[&[2, 1], &[-1, -2], &[3, -3]], &[1, 1], 0);
    let apery = given(&[&[0, 0, 0, 1], &[5, -27, 51, -34], &[-1, 3, -3, 1]], &[1, 5], 0);
    let derangements = given(&[&[1], &[1, -1], &[1, -1]], &[1, 0], 0);
    let exceptional = given(&[&[1], &[0, -1]], &[0, 0, 0, 9, 5], 3);
    let interleaved = given(&[&[2, 1], &[], &[4, -4]], &[1, 0], 0);
    for expected in grid_counts().into_iter().chain([
        catalan,
        motzkin,
        apery,
        derangements,
        exceptional,
        interleaved,
    ]) {
        let sequence = terms(&expected, 70);
        let found = Solver::new().holonomic(&sequence, None, None).unwrap();
        assert!(
            terms(&found, 150) == terms(&expected, 150) && found.order() <= expected.order(),
            "{found:?}"
        );
        if found.order() == expected.order() {
            assert_eq!(
                (&found.polynomials, found.valid_from),
                (&expected.polynomials, expected.valid_from)
            );
        }
    }
}

#[test]
fn burnsides_count_from_the_even_terms() {
    let [t, d, r, f, c] = grid_counts().map(|recurrence| terms(&recurrence, 400).terms().to_vec());
    let [t, d] = [t, d].map(|all| {
        let even = Sequence::new(all.iter().step_by(2));
        let found =
            Solver::new().holonomic(&Sequence::new(&even.terms()[..150]), None, None).unwrap();
        assert!(terms(&found, 200) == even);
        even.terms().to_vec()
    });
    let count = |n: usize| {
        [(&t, 1), (&d, 2), (&r, 2), (&f, 1), (&c, 2)]
            .map(|(terms, weight)| terms[n].to_integer().unwrap() * weight)
            .iter()
            .sum::<BigInt>()
            / 8
    };
    assert_eq!([1, 2, 3, 4].map(count), [1, 20, 8791, 23462347].map(BigInt::from));
}

#[test]
fn planted_recurrences_on_every_kernel() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let order = rng.usize(1..5);
        let degree = rng.usize(1..5);
        let polynomial = |shift| {
            (0..=degree)
                .map(|_| {
                    BigInt::from(rng.i32(1..99) * if shift > 0 && rng.bool() { -1 } else { 1 })
                })
                .collect()
        };
        let initial = (0..order).map(|k| Number::from(k * k + 1)).collect();
        let planted =
            Holonomic::new((0..=order).map(polynomial).collect(), initial, (seed % 3) as i64)
                .unwrap();
        let sequence = terms(&planted, (order + 1) * (degree + 2) + 8);
        for kernel in Kernel::available() {
            let found = Solver::new().kernel(kernel).holonomic(&sequence, None, None).unwrap();
            assert!(
                (found.order(), found.degree()) == (order, degree)
                    && terms(&found, 60) == terms(&planted, 60),
                "seed {seed}"
            );
            let modular = Solver::new()
                .kernel(kernel)
                .modulus((1 << 31) - 1)
                .holonomic(&sequence, None, None)
                .unwrap();
            assert_eq!(
                (modular.order(), modular.degree(), modular.spare_equations),
                (order, degree, found.spare_equations),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn primes_that_see_a_simpler_recurrence_are_set_aside() {
    let unlucky = linrec_modular::deep_primes().take(2).chain(linrec_modular::primes().take(9));
    let weight: BigInt = unlucky.map(|prime| prime.get()).product();
    let [found, expected] = [weight, 1.into()].map(|weight| {
        let term = |n: u32| (1..=n).product::<BigInt>() + (&weight << n);
        Solver::new().holonomic(&Sequence::new((0..40).map(term)), None, None).unwrap()
    });
    assert_eq!((found.order(), found.polynomials), (2, expected.polynomials));
}

#[test]
fn a_term_at_a_root_of_the_first_polynomial_is_stored() {
    // (n − 7)·a(n) = (n − 6)·a(n − 1) holds throughout, and says nothing of a(7).
    let sequence = Sequence::new((0..20).map(|n: i32| if n < 7 { n - 6 } else { 5 * (n - 6) }));
    let found = Solver::new().holonomic(&sequence, None, None).unwrap();
    assert_eq!((found.valid_from, found.initial_terms.len()), (1, 8));
    assert!(terms(&found, 20) == sequence);
}

#[test]
fn sequences_without_a_recurrence_get_none() {
    let mut partitions = vec![1u64; 120];
    (2..120).for_each(|part| (part..120).for_each(|n| partitions[n] += partitions[n - part]));
    let triangle = std::iter::successors(Some(vec![BigInt::from(1)]), |row| {
        Some(row.iter().fold(vec![row[row.len() - 1].clone()], |mut next, above| {
            next.push(above + &next[next.len() - 1]);
            next
        }))
    });
    let primes = || (0..700).filter(|&n| is_prime(n));
    let [bell, with_zeros] = [
        Sequence::new(triangle.take(80).map(|row| row[0].clone())),
        Sequence::new(primes().flat_map(|prime| [prime, 0])),
    ];
    for sequence in [
        Sequence::new(primes()),
        Sequence::new(partitions),
        bell,
        with_zeros,
        Sequence::new([0; 30]),
    ] {
        assert!(
            matches!(Solver::new().holonomic(&sequence, None, None), Err(Error::NoHolonomic(_))),
            "{:?}",
            &sequence.terms()[..6]
        );
    }
}
