//! The check on narrow coefficients too, where plain arithmetic is quick.

use fastrand::Rng;
use linrec_integer::big;
use linrec_modular::Kernel;
use num_bigint::BigInt;

use super::*;

fn random(rng: &mut Rng, most_words: usize) -> BigInt {
    let words: Vec<u64> = (0..rng.usize(..=most_words)).map(|_| rng.u64(..)).collect();
    BigInt::from(big::from_words(&words)) * if rng.bool() { 1 } else { -1 }
}

fn sums(polynomial: &[BigInt], terms: &[BigInt]) -> Vec<BigInt> {
    let sum = |window: &[BigInt]| window.iter().rev().zip(polynomial).map(|(a, q)| a * q).sum();
    terms.windows(polynomial.len()).map(sum).collect()
}

fn verdict(lists: [&[BigInt]; 3], radix: Radix, context: &Context) -> Option<usize> {
    let [polynomial, targets, terms] =
        lists.map(|list| list.iter().map(|value| Integer::of(value, radix)).collect::<Vec<_>>());
    first_failure(Relation { polynomial: &polynomial, targets: &targets }, &terms, context).unwrap()
}

#[test]
fn the_first_wrong_sum_is_named_however_it_is_wrong() {
    let kernels = Kernel::available();
    let own_primes: BigInt = Carrier::new(10).primes.iter().map(|prime| prime.get()).product();
    for seed in 0..90 {
        let mut rng = Rng::with_seed(seed);
        let context = Context::new(kernels[seed as usize % kernels.len()], None).unwrap();
        let radix = [Radix::Decimal, Radix::Binary][rng.usize(..2)];
        // The last has several slabs.
        let [degree, width, length, count] =
            [[0, 2, 90, 9], [2, 90, 30, 40], [50, 3, 200, 70], [9, 9, 0, 20], [1, 1, 1, 20_000]]
                [seed as usize % 5];
        let polynomial: Vec<_> = (0..=degree).map(|_| random(&mut rng, width)).collect();
        let terms: Vec<_> = (0..count).map(|_| random(&mut rng, length)).collect();
        let mut targets = sums(&polynomial, &terms);
        assert_eq!(verdict([&polynomial, &targets, &terms], radix, &context), None, "{seed}");

        let base = BigInt::from(Base::choices(radix)[0].value);
        let wrong = [rng.usize(..targets.len()), targets.len() - 1];
        for sum in wrong {
            let factor = [1.into(), BigInt::from(1) << 64, own_primes.clone()];
            targets[sum] += &factor[rng.usize(..3)] * base.pow(rng.u32(..2) * rng.u32(..500));
        }
        let expected = Some(degree + wrong[0]);
        assert_eq!(verdict([&polynomial, &targets, &terms], radix, &context), expected, "{seed}");
    }
}

/// Every digit is at its largest, with one sign, and the polynomial is about as long as the first
/// base allows.
#[test]
fn the_largest_coefficients_stay_within_the_bound() {
    const TAPS: usize = 512;
    let context = Context::new(Kernel::available()[0], None).unwrap();
    let base = Base::choices(Radix::Binary)[0];
    let ones: BigInt = (0..TAPS as u32).map(|place| BigInt::from(base.value).pow(place)).sum();
    let coefficient = ones * (base.value / 2);
    let term: BigInt = BigInt::from(base.value).pow(TAPS as u32 + 9) - 1;
    for (count, fits) in [(1000, true), (1100, false)] {
        let polynomial = vec![coefficient.clone(); count];
        assert_eq!(Digits::new(&vec![(&coefficient).into(); count], base).is_some(), fits);
        let target = &coefficient * &term * count;
        let terms = vec![term.clone(); count];
        assert_eq!(verdict([&polynomial, &[target], &terms], Radix::Binary, &context), None);
    }
}
