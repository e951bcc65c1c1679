//! Scalar arithmetic modulo any word.

/// A modulus from 1 to 2^64 − 1, with the reciprocal that replaces division.
///
/// Arguments named as residues must be below the modulus, and so is every result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    value: u64,
    /// ⌊(2^128 − 1) / d⌋ − 2^64, where d is the value shifted until its top bit is set.
    reciprocal: u64,
    shift: u32,
}

impl Modulus {
    /// # Panics
    /// If `value` is zero.
    pub fn new(value: u64) -> Self {
        assert!(value > 0, "a modulus is positive");
        let shift = value.leading_zeros();
        Self { value, reciprocal: (u128::MAX / u128::from(value << shift)) as u64, shift }
    }

    /// The modulus itself.
    #[inline]
    pub fn get(self) -> u64 {
        self.value
    }

    /// The sum of two residues.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    /// The difference of two residues. `b` may equal the modulus.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrowed, difference.wrapping_add(self.value), difference)
    }

    /// The negative of a residue.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product of a residue `a` and any word `b`.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.divide(u128::from(a) * u128::from(b)).1
    }

    /// The residue of any word.
    #[inline]
    pub fn reduce(self, word: u64) -> u64 {
        self.divide(word.into()).1
    }

    /// The residue of a number in words of 64 bits, least significant first.
    pub fn reduce_words(self, words: impl DoubleEndedIterator<Item = u64>) -> u64 {
        words.rfold(0, |high, low| self.divide(u128::from(high) << 64 | u128::from(low)).1)
    }

    /// Quotient and remainder, by Möller and Granlund's method. The quotient must fit a word.
    #[inline]
    pub fn divide(self, dividend: u128) -> (u64, u64) {
        let dividend = dividend << (self.shift & 63);
        let divisor = self.value << self.shift;
        let estimate = (u128::from(self.reciprocal) * (dividend >> 64)).wrapping_add(dividend);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let too_large = remainder > estimate as u64;
        let quotient = quotient.wrapping_sub(too_large.into());
        let remainder =
            std::hint::select_unpredictable(too_large, remainder.wrapping_add(divisor), remainder);
        if remainder >= divisor {
            return (quotient + 1, (remainder - divisor) >> self.shift);
        }
        (quotient, remainder >> self.shift)
    }

    /// A power of a residue.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.reduce(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The inverse of a residue, if it has one.
    pub fn inverse(self, a: u64) -> Option<u64> {
        /// A remainder of Euclid's algorithm, which is congruent to cofactor·a.
        struct Row {
            remainder: u64,
            cofactor: i128,
        }
        let mut older = Row { remainder: self.value, cofactor: 0 };
        let mut newer = Row { remainder: a, cofactor: 1 };
        while newer.remainder != 0 {
            let quotient = older.remainder / newer.remainder;
            older.remainder %= newer.remainder;
            older.cofactor -= i128::from(quotient) * newer.cofactor;
            std::mem::swap(&mut older, &mut newer);
        }
        (older.remainder == 1).then(|| older.cofactor.rem_euclid(self.value.into()) as u64)
    }

    /// The inverses of many residues for the price of one, if each has one.
    pub fn inverses(self, values: &[u64]) -> Option<Vec<u64>> {
        let mut product = self.reduce(1);
        let mut prefixes = Vec::with_capacity(values.len());
        for &value in values {
            prefixes.push(product);
            product = self.mul(product, value);
        }
        let mut inverse = self.inverse(product)?;
        for (prefix, &value) in prefixes.iter_mut().zip(values).rev() {
            *prefix = self.mul(*prefix, inverse);
            inverse = self.mul(inverse, value);
        }
        Some(prefixes)
    }
}
