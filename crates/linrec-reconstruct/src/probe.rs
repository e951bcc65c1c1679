//! One number that stands for a whole list, so that stability costs one small CRT step a prime.

use linrec_integer::big;
use linrec_modular::Prime;
use num_bigint::{BigInt, BigUint};
use num_traits::One;

use crate::Image;

/// The weights run up to this. It costs 12 bits, and two denominators rarely cancel.
const WEIGHTS: u64 = 4096;

/// A fixed pseudo-random combination of the unknown numbers, modulo the primes so far.
///
/// It is about as wide as the widest of them, and almost always has their common denominator.
#[derive(Debug)]
pub(crate) struct Probe {
    /// The representative nearest to zero.
    value: BigInt,
    modulus: BigInt,
}

impl Default for Probe {
    fn default() -> Self {
        Self { value: BigInt::ZERO, modulus: BigInt::one() }
    }
}

impl Probe {
    pub(crate) fn value(&self) -> &BigInt {
        &self.value
    }

    pub(crate) fn modulus(&self) -> &BigUint {
        self.modulus.magnitude()
    }

    pub(crate) fn add(&mut self, image: &Image) {
        let mut weights = fastrand::Rng::with_seed(0);
        let sum: u128 = image
            .residues
            .iter()
            .map(|&residue| u128::from(residue) * (1 + weights.u64(..) % WEIGHTS) as u128)
            .sum();
        self.extend(image.prime, (sum % u128::from(image.prime.get())) as u64);
    }

    /// Garner's step, with a balanced digit.
    fn extend(&mut self, prime: Prime, residue: u64) {
        let inverse =
            prime.inverse(big::residue(&self.modulus, *prime)).expect("each prime comes once");
        let digit = prime.mul(prime.sub(residue, big::residue(&self.value, *prime)), inverse);
        let balanced =
            i128::from(digit) - if digit > prime.get() / 2 { prime.get().into() } else { 0 };
        self.value += &self.modulus * balanced;
        self.modulus *= prime.get();
    }
}
