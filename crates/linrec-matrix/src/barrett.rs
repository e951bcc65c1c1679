//! Any words to residues modulo eight moduli of 50 bits, by products of half words.
//!
//! Every kernel has those in its vectors, and their chain is a third as long as one of floats.

use linrec_modular::{Moduli, PRIME_BITS, Words};

use crate::circuit::LAZY_MODULUS;

const HALF: u64 = u32::MAX as u64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Barrett {
    moduli: Words,
    /// ⌊2^81/p⌋, which is below 2^32.
    reciprocals: Words,
}

impl Barrett {
    /// If each modulus p has 2^49 < p ≤ 2^50.
    pub(crate) fn new(moduli: &Moduli) -> Option<Self> {
        let moduli = moduli.words(|modulus| modulus.get());
        let fit =
            moduli.iter().all(|&modulus| 1 << PRIME_BITS < modulus && modulus <= LAZY_MODULUS);
        let reciprocal = |modulus| ((1 << (PRIME_BITS + 32)) / u128::from(modulus)) as u64;
        fit.then(|| Self { moduli, reciprocals: moduli.map(reciprocal) })
    }

    /// Dropping the word's low half and the reciprocal's fraction each lower the quotient by less
    /// than 2^−17, so it is at most 1 short.
    #[inline(always)]
    pub(crate) fn reduce(&self, mut words: Words) -> Words {
        for ((word, modulus), reciprocal) in words.iter_mut().zip(self.moduli).zip(self.reciprocals)
        {
            let quotient = ((*word >> 32) * (reciprocal & HALF)) >> PRIME_BITS;
            let high = (quotient * (modulus >> 32)) << 32;
            let rest = word.wrapping_sub(high).wrapping_sub(quotient * (modulus & HALF));
            let less = rest.wrapping_sub(modulus);
            *word = if (less as i64) < 0 { rest } else { less };
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use linrec_modular::{Kernel, Modulus};

    use super::*;

    #[test]
    fn words_beside_any_multiple_are_reduced() {
        let mut rng = fastrand::Rng::with_seed(1);
        let ends = [(1 << 49) + 1, 1 << 50];
        for modulus in ends.into_iter().chain((0..200).map(|_| rng.u64(ends[0]..ends[1]))) {
            let barrett = Barrett::new(&Moduli::new(Kernel::PORTABLE, &[Modulus::new(modulus)]));
            let top = u64::MAX / modulus * modulus;
            let words = [0, modulus - 1, modulus, 77 * modulus, top - 1, top, u64::MAX, 1 << 63];
            assert_eq!(barrett.unwrap().reduce(words), words.map(|word| word % modulus));
        }
    }
}
