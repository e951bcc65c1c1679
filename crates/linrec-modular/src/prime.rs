//! A modulus that is known to be prime.

use std::ops::Deref;

use crate::Modulus;

/// A modulus that is known to be prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime(Modulus);

impl Prime {
    /// The prime, if `value` is one. The test is deterministic.
    pub fn new(value: u64) -> Option<Self> {
        const SMALL: [u64; 10] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31];
        let has_small_factor =
            SMALL.iter().any(|&small| value > small && value.is_multiple_of(small));
        (!has_small_factor && primal::is_prime(value)).then(|| Self(Modulus::new(value)))
    }

    /// The arithmetic modulo this prime.
    pub fn modulus(self) -> Modulus {
        self.0
    }

    /// The largest k such that there is a root of unity of order 2^k.
    pub(crate) fn two_adicity(self) -> u32 {
        (self.get() - 1).trailing_zeros()
    }

    /// A root of unity of order 2^`log_order`, for an odd prime that has one.
    pub(crate) fn root_of_unity(self, log_order: u32) -> u64 {
        let minus_one = self.get() - 1;
        let non_square = (2..).find(|&x| self.pow(x, minus_one / 2) == minus_one);
        self.pow(non_square.expect("an odd prime has non-squares"), minus_one >> log_order)
    }
}

impl Deref for Prime {
    type Target = Modulus;

    #[inline]
    fn deref(&self) -> &Modulus {
        &self.0
    }
}
