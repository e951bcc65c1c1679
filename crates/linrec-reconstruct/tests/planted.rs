//! Planted integers and fractions come back from their images.

use fastrand::Rng;
use linrec_integer::big;
use linrec_modular::{Prime, primes};
use linrec_reconstruct::{Image, Rank, Reconstruction, simplest_fraction};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

fn random(rng: &mut Rng, bits: usize) -> BigInt {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    BigInt::from(big::from_words(&words) >> (64 * words.len() - bits))
        * if rng.bool() { 1 } else { -1 }
}

fn image(prime: Prime, rank: u64, values: &[BigRational]) -> Image {
    let residue = |value: &BigRational| {
        let inverse = prime.inverse(big::residue(value.denom(), *prime)).unwrap();
        prime.mul(big::residue(value.numer(), *prime), inverse)
    };
    Image { prime, rank: Rank(vec![rank]), residues: values.iter().map(residue).collect() }
}

/// The first candidate, and the bits that it took.
fn reconstruct(images: impl Iterator<Item = Image>) -> (Vec<BigRational>, u64) {
    let mut reconstruction = Reconstruction::default();
    for image in images.take(2000) {
        reconstruction.add(image);
        if let Some(candidate) =
            reconstruction.stable_denominator().and_then(|d| reconstruction.candidate(d))
        {
            return (
                candidate
                    .numerators
                    .into_iter()
                    .map(|top| big::ratio(top, &candidate.denominator))
                    .collect(),
                reconstruction.bits(),
            );
        }
    }
    panic!("no candidate");
}

#[test]
fn planted_values_come_back_without_many_spare_primes() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let top = rng.usize(1..16_000) >> rng.u8(..8);
        let bottom = (rng.usize(..3000) >> rng.u8(..8)) * rng.usize(..2);
        let common = random(&mut rng, bottom).abs() + 1;
        let value = |_| {
            big::ratio(
                random(&mut rng, top),
                &(&common * if bottom > 0 { rng.u8(1..7) } else { 1 }),
            )
        };
        let values: Vec<BigRational> = (0..seed % 7).map(value).collect();
        let (found, bits) = reconstruct(primes().map(|prime| image(prime, 0, &values)));
        assert!(found == values, "seed {seed}");
        assert!(
            bits as usize <= (top + bottom + 130) * 9 / 8,
            "seed {seed}: {bits} bits for {top}/{bottom}"
        );
    }
}

#[test]
fn only_the_greatest_shape_counts() {
    let [wrong, right] = [3, 7].map(|base| [BigRational::from(BigInt::from(base).pow(200))]);
    let images = primes().zip(0..).map(|(prime, i)| {
        if i % 3 == 2 { image(prime, 2, &right) } else { image(prime, 1, &wrong) }
    });
    assert_eq!(reconstruct(images).0, right);
}

fn plain_simplest_fraction(value: &BigInt, modulus: &BigInt) -> Option<(BigInt, BigUint)> {
    let mut older = (modulus.clone(), BigInt::ZERO);
    let mut newer = (value.mod_floor(modulus), BigInt::from(1));
    let mut best = None;
    let mut best_bits = 32;
    while !newer.0.is_zero() {
        let quotient = &older.0 / &newer.0;
        if quotient.bits() > best_bits {
            best = Some((&newer.0 * newer.1.signum(), newer.1.magnitude().clone()));
            best_bits = quotient.bits();
        }
        let next = (&older.0 - &quotient * &newer.0, &older.1 - &quotient * &newer.1);
        older = std::mem::replace(&mut newer, next);
    }
    best
}

#[test]
fn lehmers_steps_hide_no_quotient() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        // The value and the modulus come from a continued fraction with a few large quotients.
        let mut modulus = BigInt::from(2);
        let mut value = BigInt::from(1);
        for _ in 0..rng.usize(..400) {
            let bits = if rng.u8(..60) == 0 { rng.usize(28..70) } else { rng.usize(..4) };
            (modulus, value) = (&modulus * (random(&mut rng, bits).abs() + 1) + value, modulus);
        }
        assert_eq!(
            simplest_fraction(&value, modulus.magnitude()),
            plain_simplest_fraction(&value, &modulus),
            "seed {seed}"
        );
    }
}

#[test]
fn the_first_primes_foretell_the_width_of_binomial_coefficients() {
    const DEGREE: u32 = 4000;
    let next = |last: &mut BigInt, k: u32| {
        *last = &*last * (DEGREE + 1 - k) / k;
        Some(last.clone())
    };
    let coefficients: Vec<BigInt> = (1..=DEGREE).scan(BigInt::from(1), next).collect();
    let mut reconstruction = Reconstruction::default();
    for prime in primes().take(40) {
        let residue = |value: &BigInt| u64::try_from(value % prime.get()).unwrap();
        let residues = coefficients.iter().map(residue).collect();
        reconstruction.add(Image { prime, rank: Rank::of_length(0), residues });
        // The widest has 3994 bits, for 81 primes.
        let estimate = reconstruction.estimated_primes().unwrap();
        assert!((55..=90).contains(&estimate), "{estimate} from {}", reconstruction.images().len());
    }
}
