//! Whether one fraction is the sum of others.

use linrec_context::{Interruption, Monitor, Stage};
use linrec_integer::{Integer, reduce};
use linrec_modular::{Convolver, Fraction, Kernel, LANES, Moduli, PRIME_BITS, Prime, primes};
use rayon::prelude::*;

/// Whether `total` is the sum of `parts`, exactly.
///
/// Over the product of all denominators, the difference has a numerator that is a sum of one
/// product for each fraction, with one polynomial from every fraction. The sum of the sizes of a
/// product's coefficients is at most the product of those sums. So primes whose product exceeds
/// that bound, times the count of fractions, show whether the numerator is zero.
pub fn is_sum(
    parts: &[Fraction<Integer>],
    total: &Fraction<Integer>,
    kernel: Kernel,
    monitor: &Monitor,
) -> Result<bool, Interruption> {
    let fractions: Vec<&Fraction<Integer>> = parts.iter().chain([total]).collect();
    // One more bit for each fraction covers their count.
    let bits = fractions
        .iter()
        .map(|fraction| norm_bits(&fraction.numerator).max(norm_bits(&fraction.denominator)) + 1);
    let count = bits.sum::<u64>().div_ceil(PRIME_BITS) as usize;
    let primes: Vec<Prime> = primes().take(count).collect();
    if primes.len() < count {
        return Err(Interruption::OutOfPrimes);
    }

    monitor.report(Stage::Checking, 0, Some(count as u64))?;
    let holds_modulo = |primes: &[Prime]| {
        monitor.update(Stage::Checking, |progress| progress.done += primes.len() as u64)?;
        let reduced = fractions_modulo(&fractions, primes, kernel);
        Ok(primes.par_iter().zip(reduced).all(|(&prime, reduced)| {
            is_sum_modulo(kernel, prime, &reduced[..parts.len()], &reduced[parts.len()])
        }))
    };
    primes.par_chunks(LANES).map(holds_modulo).try_reduce(|| true, |a, b| Ok(a && b))
}

/// A bound on the bits of the sum of the coefficients' sizes.
fn norm_bits(polynomial: &[Integer]) -> u64 {
    let widest = polynomial.iter().map(Integer::max_bits).max().unwrap_or(0);
    widest + u64::from((polynomial.len() + 1).ilog2()) + 1
}

/// For each of up to eight primes, the fractions with their coefficients reduced.
pub fn fractions_modulo(
    fractions: &[&Fraction<Integer>],
    primes: &[Prime],
    kernel: Kernel,
) -> Vec<Vec<Fraction<u64>>> {
    let moduli = Moduli::of_primes(kernel, primes);
    let by_lane = |polynomial: &[Integer]| reduce(&moduli, &polynomial.iter().collect::<Vec<_>>());
    let mut reduced = vec![Vec::new(); primes.len()];
    for fraction in fractions {
        let lanes = by_lane(&fraction.numerator).into_iter().zip(by_lane(&fraction.denominator));
        for (own, (numerator, denominator)) in reduced.iter_mut().zip(lanes) {
            own.push(Fraction { numerator, denominator });
        }
    }
    reduced
}

/// Whether `total` is the sum of `parts`, modulo a prime.
pub fn is_sum_modulo(
    kernel: Kernel,
    prime: Prime,
    parts: &[Fraction<u64>],
    total: &Fraction<u64>,
) -> bool {
    let length = parts.iter().chain([total]).map(Fraction::length).sum();
    let convolver = Convolver::for_prime(kernel, prime, length);
    let negated = Fraction {
        numerator: total.numerator.iter().map(|&coefficient| prime.neg(coefficient)).collect(),
        denominator: total.denominator.clone(),
    };
    let difference = convolver.sum_of_fractions(&[convolver.sum_of_fractions(parts), negated]);
    difference.numerator.iter().all(|&coefficient| coefficient == 0)
}
