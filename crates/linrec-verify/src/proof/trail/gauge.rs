//! Whether residues are those of a small integer, without computing it.

use linrec_modular::{PRIME_BITS, Prime, Words};
use num_bigint::BigUint;

/// A word times a residue is below 2^114, so this many add up in a double word.
const TERMS: usize = 1 << 13;

/// An integer x with residues rᵢ has x/M ≡ Σ rᵢ·fᵢ modulo 1, where fᵢ = ((M/pᵢ)⁻¹ mod pᵢ)/pᵢ. So the
/// first digits of the fᵢ after the point show whether x/M is near a whole number.
pub(super) struct Gauge {
    /// The lowest word of each fᵢ, then the next of each, and so on up to the point.
    fractions: Vec<Vec<u64>>,
    margin: u64,
}

impl Gauge {
    /// For distinct primes, and their product.
    pub(super) fn new(primes: &[Prime], modulus: &BigUint, margin: u64) -> Self {
        // Cutting off each fᵢ moves the sum by less than Σ pᵢ in the last place. With these words
        // that is below 2^−(`margin` + 2).
        let error_bits = PRIME_BITS + 1 + u64::from(primes.len().ilog2()) + 1;
        let words = (margin + 2 + error_bits).div_ceil(64) as usize;
        let mut fractions = vec![vec![0; primes.len()]; words];
        for (index, prime) in primes.iter().enumerate() {
            let cofactor = prime.reduce_words((modulus / prime.get()).iter_u64_digits());
            let inverse = prime.inverse(cofactor).expect("the primes are distinct");
            let fraction = (BigUint::from(inverse) << (64 * words)) / prime.get();
            for (place, word) in fractions.iter_mut().zip(fraction.iter_u64_digits()) {
                place[index] = word;
            }
        }
        Self { fractions, margin }
    }

    /// If it says so, an integer below M/2^`margin` in size has these residues. It does say so for
    /// any integer below a quarter of that.
    pub(super) fn is_small(&self, residues: &[Words]) -> bool {
        let residues = residues.as_flattened();
        let mut sum = Vec::with_capacity(self.fractions.len());
        let mut carry = 0u128;
        for place in &self.fractions {
            let mut next_carry = 0;
            let mut low = 0;
            for (words, residues) in place.chunks(TERMS).zip(residues.chunks(TERMS)) {
                let pairs = words.iter().zip(residues);
                let part: u128 = pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
                low += u128::from(part as u64);
                next_carry += part >> 64;
            }
            sum.push((low + carry) as u64);
            carry = next_carry + ((low + carry) >> 64);
        }
        self.is_near_whole(&sum)
    }

    /// Whether the first `margin` + 1 bits after the point are all the same.
    fn is_near_whole(&self, fraction: &[u64]) -> bool {
        let sign = (fraction[fraction.len() - 1] as i64 >> 63) as u64;
        let mut same = 0;
        for word in fraction.iter().rev() {
            same += u64::from((word ^ sign).leading_zeros());
            if *word != sign {
                break;
            }
        }
        same > self.margin
    }
}

#[cfg(test)]
mod tests {
    use linrec_integer::big;
    use linrec_modular::primes;
    use num_bigint::BigInt;

    use super::*;

    #[test]
    fn only_small_integers_pass() {
        for (count, margin) in [(8, 1), (8, 73), (8, 74), (24, 127), (24, 128), (40, 1500)] {
            let primes: Vec<Prime> = primes().take(count).collect();
            let modulus: BigUint = primes.iter().map(|prime| prime.get()).product();
            let gauge = Gauge::new(&primes, &modulus, margin);
            let passes = |value: &BigInt| {
                let residues: Vec<u64> = primes.iter().map(|p| big::residue(value, **p)).collect();
                gauge.is_small(residues.as_chunks().0)
            };
            let bound = BigInt::from(&modulus >> margin) + 1;
            for small in [BigInt::ZERO, 1.into(), &bound / 4 - 1] {
                assert!(passes(&small) && passes(&-small), "{count} primes, margin {margin}");
            }
            for large in [bound, BigInt::from(&modulus >> 1)].into_iter().filter(|_| margin > 1) {
                assert!(!passes(&large) && !passes(&-large), "{count} primes, margin {margin}");
            }
        }
    }
}
