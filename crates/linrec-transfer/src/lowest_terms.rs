//! A sum of generating functions in lowest terms: Berlekamp–Massey on its series.

use linrec_context::{Context, Interruption};
use linrec_integer::{Integer, big};
use linrec_massey::Massey;
use linrec_modular::{Convolver, Fraction, Kernel, LANES, Prime, primes, trim};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Rank};
use linrec_verify::proof;
use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;

/// For each coefficient of the parts, a prime holds two terms of the series, and four transforms
/// of twice that length.
const WORDS_PER_COEFFICIENT: usize = 2 + 4 * 4;

/// The L coefficients of the numerator, then the L + 1 of the denominator. The rank is the
/// complexity L: its Hankel determinant is not zero modulo a prime, so no fraction is simpler.
pub(crate) struct LowestTerms {
    parts: Vec<Fraction<Integer>>,
    /// The only part, if it is in lowest terms already. Its residues are then the images. The loop
    /// still runs, so that a result's count of primes does not depend on what shards have computed.
    known: Option<Fraction<BigInt>>,
}

impl LowestTerms {
    /// Fractions with one denominator must have numerators of one length.
    pub(crate) fn new(fractions: Vec<Fraction<BigInt>>, kernel: Kernel) -> Self {
        let mut parts: Vec<Fraction<BigInt>> = Vec::new();
        for fraction in fractions {
            match parts.iter_mut().find(|part| part.denominator == fraction.denominator) {
                Some(part) => {
                    let pairs = part.numerator.iter_mut().zip(fraction.numerator);
                    pairs.for_each(|(sum, coefficient)| *sum += coefficient);
                }
                None => parts.push(fraction),
            }
        }
        if let [part] = &mut parts[..] {
            fit_to_complexity(part);
        }
        let limbs = parts.iter().map(as_limbs).collect();
        let known = parts.pop().filter(|part| parts.is_empty() && is_reduced(part, kernel));
        Self { parts: limbs, known }
    }
}

/// Leaves L coefficients above and L + 1 below, for the least L that has room for both.
fn fit_to_complexity(Fraction { numerator, denominator }: &mut Fraction<BigInt>) {
    trim(numerator);
    trim(denominator);
    let complexity = numerator.len().max(denominator.len() - 1);
    numerator.resize(complexity, BigInt::ZERO);
    denominator.resize(complexity + 1, BigInt::ZERO);
}

/// Whether the first prime shows that no fraction with a shorter numerator is equal to this one.
fn is_reduced(fraction: &Fraction<BigInt>, kernel: Kernel) -> bool {
    let prime = primes().next().expect("there are primes");
    let residues = fraction.map(|coefficient| big::residue(coefficient, *prime));
    reduced(&[residues], prime, kernel).numerator.len() == fraction.numerator.len()
}

fn as_limbs(fraction: &Fraction<BigInt>) -> Fraction<Integer> {
    fraction.map(|coefficient| Integer::from(coefficient))
}

impl Problem for LowestTerms {
    type Answer = Fraction<BigInt>;

    fn memory(&self, _primes: usize) -> Memory {
        let length: usize = self.parts.iter().map(Fraction::length).sum();
        let numbers =
            self.parts.iter().flat_map(|part| part.numerator.iter().chain(&part.denominator));
        let batch = (LANES * WORDS_PER_COEFFICIENT * size_of::<u64>() * length) as f64;
        Memory { held: numbers.map(Integer::bytes).sum::<usize>() as f64, batch, check: batch }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let Context { kernel, monitor, .. } = batch.context();
        let parts: Vec<_> = self.parts.iter().collect();
        let residues = proof::fractions_modulo(&parts, batch.primes(), *kernel);
        let image = |(&prime, mut parts): (&Prime, Vec<Fraction<u64>>)| {
            monitor.stop.proceed()?;
            let Fraction { numerator, denominator } = match self.known {
                Some(_) => parts.swap_remove(0),
                None => reduced(&parts, prime, *kernel),
            };
            let rank = Rank::of_length(numerator.len());
            Ok(Image { prime, rank, residues: [numerator, denominator].concat() })
        };
        batch.primes().par_iter().zip(residues).map(image).collect()
    }

    /// An integer series in lowest terms has integer coefficients, by Fatou's lemma.
    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        let (numerator, denominator) = candidate.numerators.split_at(candidate.rank.length());
        if !denominator[0].is_one() {
            return Ok(None);
        }
        let total = Fraction { numerator: numerator.to_vec(), denominator: denominator.to_vec() };
        let holds = self.known.as_ref() == Some(&total)
            || proof::is_sum(&self.parts, &as_limbs(&total), context.kernel, &context.monitor)?;
        Ok(holds.then_some(total))
    }
}

/// The sum modulo a prime, in lowest terms and checked.
pub(crate) fn modulo(parts: &[Fraction<u64>], prime: Prime, kernel: Kernel) -> Fraction<u64> {
    let fraction = reduced(parts, prime, kernel);
    assert!(
        proof::is_sum_modulo(kernel, prime, parts, &fraction),
        "enough terms determine a fraction"
    );
    fraction
}

/// The complexity of a sum is at most that of its parts together, and twice as many terms fix it.
fn reduced(parts: &[Fraction<u64>], prime: Prime, kernel: Kernel) -> Fraction<u64> {
    let count = 2 * parts.iter().map(Fraction::length).sum::<usize>();
    let convolver = Convolver::for_prime(kernel, prime, 2 * count);
    let sum = convolver.sum_of_fractions(parts);
    let terms = convolver.series(&sum.numerator, &sum.denominator, count);
    let mut massey = Massey::new(kernel, prime);
    massey.advance(&terms);
    let denominator = linrec_massey::denominator(&massey.coefficients(), prime);
    let numerator = convolver.multiply_low(&terms, &denominator, denominator.len() - 1);
    Fraction { numerator, denominator }
}
