//! A sum of generating functions in lowest terms: Berlekamp–Massey on its series.

use linrec_context::{Context, Interruption};
use linrec_integer::Integer;
use linrec_massey::Massey;
use linrec_modular::{Convolver, Kernel, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem};
use linrec_verify::proof::{self, Fraction};
use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;

/// The L coefficients of the numerator, then the L + 1 of the denominator. The shape is the
/// complexity L: its Hankel determinant is not zero modulo a prime, so no fraction is simpler.
pub(crate) struct LowestTerms {
    parts: Vec<Fraction<Integer>>,
}

impl LowestTerms {
    /// Fractions with one denominator must have numerators of one length.
    pub(crate) fn new(fractions: Vec<Fraction<BigInt>>) -> Self {
        let mut parts: Vec<Fraction<BigInt>> = Vec::new();
        for [numerator, denominator] in fractions {
            match parts.iter_mut().find(|[_, known]| *known == denominator) {
                Some([sum, _]) => {
                    sum.iter_mut().zip(numerator).for_each(|(sum, coefficient)| *sum += coefficient)
                }
                None => parts.push([numerator, denominator]),
            }
        }
        Self { parts: parts.iter().map(as_limbs).collect() }
    }
}

fn as_limbs(fraction: &Fraction<BigInt>) -> Fraction<Integer> {
    fraction.each_ref().map(|polynomial| polynomial.iter().map(Integer::from).collect())
}

impl Problem for LowestTerms {
    type Answer = Fraction<BigInt>;

    fn memory(&self, _primes: usize) -> Memory {
        let length: usize = self.parts.iter().map(|[top, _]| top.len()).sum();
        let held = self.parts.iter().flatten().flatten().map(Integer::bytes).sum::<usize>() as f64;
        Memory { held, batch: 1000.0 * length as f64, check: 1000.0 * length as f64 }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let kernel = batch.context().kernel;
        let residues =
            proof::fractions_modulo(&self.parts.iter().collect::<Vec<_>>(), batch.primes(), kernel);
        let image = |(&prime, parts): (&Prime, Vec<Fraction<u64>>)| {
            batch.context().monitor.stop.proceed()?;
            let fraction = reduced(&parts, prime, kernel);
            Ok(Image { prime, shape: vec![fraction[0].len() as u64], residues: fraction.concat() })
        };
        batch.primes().par_iter().zip(residues).map(image).collect()
    }

    /// An integer series in lowest terms has integer coefficients, by Fatou's lemma.
    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        let (numerator, denominator) = candidate.numerators.split_at(candidate.shape[0] as usize);
        let fraction = [numerator.to_vec(), denominator.to_vec()];
        Ok((denominator[0].is_one() && proof::is_sum(&self.parts, &as_limbs(&fraction), context)?)
            .then_some(fraction))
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
    let count = 2 * parts.iter().map(|[top, bottom]| top.len().max(bottom.len())).sum::<usize>();
    let convolver = Convolver::for_prime(kernel, prime, 2 * count);
    let [numerator, denominator] = convolver.sum_of_fractions(parts);
    let terms = convolver.series(&numerator, &denominator, count);
    let mut massey = Massey::new(kernel, prime);
    massey.advance(&terms);
    let denominator: Vec<u64> =
        [1].into_iter().chain(massey.coefficients().iter().map(|&c| prime.neg(c))).collect();
    [convolver.multiply_low(&terms, &denominator, denominator.len() - 1), denominator]
}
