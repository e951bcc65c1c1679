//! The check against plain big-number arithmetic, on errors built to slip past it.

use fastrand::Rng;
use linrec_context::Context;
use linrec_integer::{Number, big};
use linrec_modular::{Kernel, primes};
use linrec_verify::{Relation, first_failure};
use num_bigint::BigInt;
use num_rational::BigRational;

fn random(rng: &mut Rng, words: usize) -> BigInt {
    let words: Vec<u64> = (0..words).map(|_| rng.u64(..)).collect();
    BigInt::from(big::from_words(&words)) * if rng.bool() { 1 } else { -1 }
}

/// A polynomial with constant term 1, and terms that obey it.
fn planted(rng: &mut Rng, order: usize, width: usize, count: usize) -> (Vec<BigInt>, Vec<BigInt>) {
    let polynomial: Vec<BigInt> =
        [1.into()].into_iter().chain((0..order).map(|_| random(rng, width))).collect();
    let mut terms: Vec<BigInt> = (0..order).map(|_| random(rng, 1)).collect();
    while terms.len() < count {
        terms.push(
            -polynomial[1..].iter().zip(terms.iter().rev()).map(|(q, a)| q * a).sum::<BigInt>(),
        );
    }
    (polynomial, terms)
}

fn decimal(values: &[impl ToString]) -> Vec<Number> {
    values.iter().map(|value| value.to_string().parse().unwrap()).collect()
}

fn binary(values: &[BigInt]) -> Vec<Number> {
    values.iter().map(Number::from).collect()
}

/// The verdict, which every kernel must share.
fn verdict(polynomial: &[Number], targets: &[Number], terms: &[Number]) -> Option<usize> {
    let check = |kernel| {
        first_failure(Relation { polynomial, targets }, terms, &Context::new(kernel, None).unwrap())
            .unwrap()
    };
    let verdicts: Vec<_> = Kernel::available().into_iter().map(check).collect();
    assert!(
        verdicts.iter().all(|verdict| *verdict == verdicts[0]),
        "the kernels differ: {verdicts:?}"
    );
    verdicts[0]
}

#[test]
fn one_wrong_term_is_found_wherever_and_however_it_is_wrong() {
    let (polynomial, terms) = planted(&mut Rng::with_seed(1), 5, 3, 60);
    let own_primes =
        |count| primes().take(count).map(|prime| BigInt::from(prime.get())).product::<BigInt>();
    let mut errors: Vec<BigInt> = [1, 8, 32, 39, 40, 41, 48, 80, 500].map(own_primes).into();
    errors.extend(
        [0, 48, 64, 48 * 35, 48 * 70, 5000, 20_000].map(|exponent| BigInt::from(2).pow(exponent)),
    );
    errors.extend(
        [15, 15 * 34, 15 * 35, 15 * 68, 2000, 9000].map(|exponent| BigInt::from(10).pow(exponent)),
    );
    errors.extend(
        [BigInt::from(2).pow(48 * 35), BigInt::from(10).pow(15 * 34)]
            .map(|base| base * own_primes(40)),
    );
    for convert in [decimal, binary] {
        let polynomial = convert(&polynomial);
        let right = convert(&terms);
        assert_eq!(verdict(&polynomial, &[], &right), None);
        for (case, error) in errors.iter().flat_map(|error| [error.clone(), -error]).enumerate() {
            for position in [0, 5, 31, 59] {
                let mut wrong = right.clone();
                wrong[position] = convert(&[&terms[position] + &error]).remove(0);
                assert_eq!(
                    verdict(&polynomial, &[], &wrong),
                    Some(position.max(5)),
                    "error {case} at {position}"
                );
            }
        }
    }
}

#[test]
fn the_first_of_several_failures_is_named() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (order, width) = [(0, 1), (1, 100), (3, 30), (40, 1), (220, 1)][seed as usize % 5];
        let count = order + rng.usize(1..600 / (width + 3));
        let (polynomial, mut terms) = planted(&mut rng, order, width, count);
        for _ in 0..rng.usize(..3) {
            terms[rng.usize(..count)] += BigInt::from(1) << rng.usize(..9000);
        }
        let sum = |k: usize| {
            polynomial.iter().zip(terms[..=k].iter().rev()).map(|(q, a)| q * a).sum::<BigInt>()
        };
        let expected = (order..count).find(|&k| sum(k) != BigInt::ZERO);
        let mut mixed = decimal(&terms);
        mixed[0] = [Number::from(&terms[0]), mixed[0].clone()][rng.usize(..2)].clone();
        assert_eq!(verdict(&binary(&polynomial), &[], &mixed), expected, "seed {seed}");

        let mut targets: Vec<BigInt> = (order..count).map(sum).collect();
        assert_eq!(verdict(&decimal(&polynomial), &binary(&targets), &mixed), None, "seed {seed}");
        let changed = rng.usize(..targets.len());
        targets[changed] += 1;
        assert_eq!(
            verdict(&decimal(&polynomial), &binary(&targets), &mixed),
            Some(order + changed),
            "seed {seed}"
        );
    }
}

#[test]
fn the_largest_sums_stay_within_the_bound() {
    // Every coefficient and every chunk is at its largest, with one sign, and a target takes up the sum.
    for (count, bits) in [(1usize, 46), (7, 49 * 3 - 5), (255, 49 * 8 - 10), (256, 49 * 8 - 11)] {
        let coefficient: BigInt = (BigInt::from(1) << bits) - 1;
        let term: BigInt = (BigInt::from(1) << (48 * 200)) - 1;
        let mut polynomial = vec![coefficient.clone(); count];
        let mut terms = vec![term.clone(); count];
        polynomial.push(-coefficient);
        terms.insert(0, term * count);
        assert_eq!(
            verdict(&binary(&polynomial), &[], &binary(&terms)),
            None,
            "{count} coefficients"
        );
    }
}

#[test]
fn fractions_are_checked_exactly() {
    let ratio = BigRational::new((-2).into(), 3.into());
    let mut terms: Vec<BigRational> =
        (0..50).map(|k| ratio.pow(k) / BigInt::from(primes().next().unwrap().get())).collect();
    let polynomial = decimal(&["1", "4/6"]);
    assert_eq!(verdict(&polynomial, &[], &decimal(&terms)), None);
    terms[40] += BigRational::new(1.into(), BigInt::from(10).pow(300));
    assert_eq!(verdict(&polynomial, &[], &decimal(&terms)), Some(40));
    terms[20] += primes().take(100).map(|prime| BigInt::from(prime.get())).product::<BigInt>();
    assert_eq!(verdict(&polynomial, &[], &decimal(&terms)), Some(20));
}

#[test]
fn a_few_wide_coefficients_are_checked_as_exactly() {
    let (polynomial, terms) = planted(&mut Rng::with_seed(5), 1, 520, 30);
    let polynomial = binary(&polynomial);
    assert_eq!(verdict(&polynomial, &[], &binary(&terms)), None);
    for place in [1, 12, 13, 29] {
        let mut wrong = terms.clone();
        wrong[place] += 1;
        assert_eq!(verdict(&polynomial, &[], &binary(&wrong)), Some(place));
    }
    assert_eq!(verdict(&polynomial, &[0.into(), 1.into()], &binary(&terms)), Some(2));
}
