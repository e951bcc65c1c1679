//! Montgomery arithmetic modulo a big odd number, on elements of a fixed count of words.

use linrec_integer::big;
use linrec_modular::Modulus;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

/// An element x is held as x·R modulo p, in w words, where R = 2^(64w) > 2p.
/// A modulus that fits one word, which may be even, has R = 1.
pub(super) struct Field {
    modulus: BigUint,
    words: Vec<u64>,
    /// −1/p modulo 2^64.
    negated_inverse: u64,
    /// The modulus, if it fits one word.
    word: Option<Modulus>,
    /// R and R³ modulo p, and zero.
    one: Vec<u64>,
    cube: Vec<u64>,
    zero: Vec<u64>,
}

/// A sum of products of words: low + 2^128·high.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, value: u128) {
        let carried;
        (self.low, carried) = self.low.overflowing_add(value);
        self.high += u64::from(carried);
    }

    /// Adds the products of one list with the other reversed.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64]) {
        a.iter().zip(b.iter().rev()).for_each(|(&a, &b)| self.add(u128::from(a) * u128::from(b)));
    }

    /// Takes the low word out.
    #[inline(always)]
    fn shift(&mut self) -> u64 {
        let word = self.low as u64;
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
        word
    }
}

impl Field {
    pub(super) fn new(modulus: &BigUint) -> Self {
        let word = u64::try_from(modulus).ok().map(Modulus::new);
        let width = if word.is_some() { 1 } else { (modulus.bits() as usize + 1).div_ceil(64) };
        let radix = BigUint::one() << if word.is_some() { 0 } else { 64 * width };
        let words = padded(modulus, width);
        // Each step of Newton's method doubles the bits that are right: six give 64.
        let inverse =
            (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(words[0].wrapping_mul(x))));
        let [one, cube] = [1, 3].map(|exponent| padded(&(radix.pow(exponent) % modulus), width));
        Self {
            modulus: modulus.clone(),
            words,
            negated_inverse: inverse.wrapping_neg(),
            word,
            one,
            cube,
            zero: vec![0; width],
        }
    }

    pub(super) fn width(&self) -> usize {
        self.words.len()
    }

    pub(super) fn zero(&self) -> &[u64] {
        &self.zero
    }

    pub(super) fn one(&self) -> &[u64] {
        &self.one
    }

    pub(super) fn element(&self, value: &BigInt) -> Vec<u64> {
        let residue = value.mod_floor(&self.modulus.clone().into()).into_parts().1;
        padded(&(residue * big::from_words(&self.one) % &self.modulus), self.width())
    }

    pub(super) fn value(&self, element: &[u64]) -> BigUint {
        big::from_words(&self.product(element, &padded(&BigUint::one(), self.width())))
    }

    pub(super) fn negative(&self, element: &[u64]) -> Vec<u64> {
        padded(&((&self.modulus - big::from_words(element)) % &self.modulus), self.width())
    }

    /// For an element that is not zero, modulo a prime.
    pub(super) fn inverse(&self, element: &[u64]) -> Vec<u64> {
        let inverse =
            big::inverse(&big::from_words(element), &self.modulus).expect("the modulus is prime");
        self.product(&padded(&inverse, self.width()), &self.cube)
    }

    pub(super) fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = self.zero.clone();
        self.add_products(&mut product, [[a, b]], &mut self.zero.clone());
        product
    }

    pub(super) fn power(&self, base: &[u64], exponent: &BigUint) -> Vec<u64> {
        (0..exponent.bits()).rev().fold(self.one.clone(), |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, base) } else { square }
        })
    }

    /// Adds one or two products to `sum`, with one reduction, column by column.
    ///
    /// The products are below 2p² < p·R, so with the multiple of p they give less than 2p.
    #[inline]
    pub(super) fn add_products<const N: usize>(
        &self,
        sum: &mut [u64],
        pairs: [[&[u64]; 2]; N],
        scratch: &mut [u64],
    ) {
        if let Some(modulus) = self.word {
            sum[0] =
                pairs.iter().fold(sum[0], |sum, [a, b]| modulus.add(sum, modulus.mul(a[0], b[0])));
            return;
        }
        let width = self.width();
        let modulus = &self.words[..];
        let multiple = scratch;
        let mut column = Column::default();
        for k in 0..width {
            pairs.iter().for_each(|[a, b]| column.add_products(&a[..=k], &b[..=k]));
            column.add_products(&multiple[..k], &modulus[1..=k]);
            multiple[k] = (column.low as u64).wrapping_mul(self.negated_inverse);
            column.add(u128::from(multiple[k]) * u128::from(modulus[0]));
            column.shift();
        }
        for k in 1..=width {
            pairs.iter().for_each(|[a, b]| column.add_products(&a[k..width], &b[k..width]));
            column.add_products(&multiple[k..width], &modulus[k..width]);
            column.add(sum[k - 1].into());
            sum[k - 1] = column.shift();
        }
        let mut top = column.shift();
        while top > 0 || sum.iter().rev().ge(modulus.iter().rev()) {
            top -= u64::from(subtract(sum, modulus));
        }
    }
}

/// Subtracts in place, and says whether that borrowed from beyond the last word.
#[inline]
fn subtract(words: &mut [u64], subtrahend: &[u64]) -> bool {
    let mut borrowed = false;
    for (word, &taken) in words.iter_mut().zip(subtrahend) {
        let difference = u128::from(*word).wrapping_sub(u128::from(taken) + u128::from(borrowed));
        *word = difference as u64;
        borrowed = difference >> 64 != 0;
    }
    borrowed
}

fn padded(value: &BigUint, width: usize) -> Vec<u64> {
    value.iter_u64_digits().chain(std::iter::repeat(0)).take(width).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_products_match_big_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in [2u32, 63, 64, 65, 127, 128, 191, 1000] {
            let modulus: BigInt = (BigInt::one() << bits) - 1;
            let field = Field::new(modulus.magnitude());
            for _ in 0..200 {
                let values: [BigInt; 5] = std::array::from_fn(|_| {
                    if rng.bool() { (-1).into() } else { BigInt::from(rng.i128(..)).pow(9) }
                });
                let [mut sum, a, b, c, d] = values.each_ref().map(|value| field.element(value));
                field.add_products(&mut sum, [[&a, &b], [&c, &d]], &mut vec![0; field.width()]);
                let expected = &values[0] + &values[1] * &values[2] + &values[3] * &values[4];
                assert_eq!(sum, field.element(&expected), "{bits} bits");
                assert_eq!(
                    BigInt::from(field.value(&sum)),
                    expected.mod_floor(&modulus),
                    "{bits} bits"
                );
            }
        }
    }
}
