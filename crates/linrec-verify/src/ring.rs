//! The kinds of arithmetic that a check runs in, so that it is written once for all of them.

use linrec_modular::Modulus;
use num_bigint::BigInt;
use num_rational::BigRational;

/// Exact arithmetic.
pub trait Ring: Sync {
    /// The default is zero.
    type Element: Clone + Default + PartialEq + Sync;
    /// The element that an integer stands for.
    fn integer(&self, value: i128) -> Self::Element;
    /// Adds to a sum.
    fn add(&self, sum: &mut Self::Element, term: Self::Element);
    /// a·b.
    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// −a.
    fn negative(&self, a: &Self::Element) -> Self::Element;

    /// The sum of the dot products of these pairs.
    fn dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Self::Element {
        let mut sum = Self::Element::default();
        for (a, b) in pairs.iter().flat_map(|&[a, b]| a.iter().zip(b)) {
            self.add(&mut sum, self.product(a, b));
        }
        sum
    }
}

impl Ring for Modulus {
    type Element = u64;

    fn integer(&self, value: i128) -> u64 {
        value.rem_euclid(self.get().into()) as u64
    }

    #[inline]
    fn add(&self, sum: &mut u64, term: u64) {
        *sum = Modulus::add(*self, *sum, term);
    }

    #[inline]
    fn product(&self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }

    fn negative(&self, a: &u64) -> u64 {
        self.neg(*a)
    }

    fn dot(&self, pairs: &[[&[u64]; 2]]) -> u64 {
        let mut low = 0u128;
        let mut carries = 0;
        for &[a, b] in pairs {
            for (&a, &b) in a.iter().zip(b) {
                let (sum, carried) = low.overflowing_add(u128::from(a) * u128::from(b));
                (low, carries) = (sum, carries + u64::from(carried));
            }
        }
        self.reduce_words([low as u64, (low >> 64) as u64, carries].into_iter())
    }
}

/// The integers.
pub struct Integers;

impl Ring for Integers {
    type Element = BigInt;

    fn integer(&self, value: i128) -> BigInt {
        value.into()
    }

    fn add(&self, sum: &mut BigInt, term: BigInt) {
        *sum += term;
    }

    fn product(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b
    }

    fn negative(&self, a: &BigInt) -> BigInt {
        -a
    }
}

/// The rational numbers.
pub struct Rationals;

/// Integers skip the reduction to lowest terms, which is quadratic even for a denominator of 1.
impl Ring for Rationals {
    type Element = BigRational;

    fn integer(&self, value: i128) -> BigRational {
        BigRational::from_integer(value.into())
    }

    fn add(&self, sum: &mut BigRational, term: BigRational) {
        let whole = sum.is_integer() && term.is_integer();
        *sum = if whole { BigRational::from(sum.numer() + term.numer()) } else { &*sum + term };
    }

    fn product(&self, a: &BigRational, b: &BigRational) -> BigRational {
        let whole = a.is_integer() && b.is_integer();
        if whole { BigRational::from(a.numer() * b.numer()) } else { a * b }
    }

    fn negative(&self, a: &BigRational) -> BigRational {
        -a
    }
}
