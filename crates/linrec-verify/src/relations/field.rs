//! The two kinds of arithmetic that a table is checked in.

use linrec_modular::Modulus;
use num_rational::BigRational;

/// Exact arithmetic.
pub trait Field: Sync {
    /// The default is zero.
    type Element: Clone + Default + PartialEq + Sync;
    /// 1.
    fn one(&self) -> Self::Element;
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

impl Field for Modulus {
    type Element = u64;

    fn one(&self) -> u64 {
        self.reduce(1)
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
        let (mut low, mut carries) = (0u128, 0);
        for &[a, b] in pairs {
            for (&a, &b) in a.iter().zip(b) {
                let (sum, carried) = low.overflowing_add(u128::from(a) * u128::from(b));
                (low, carries) = (sum, carries + u64::from(carried));
            }
        }
        self.reduce_words([low as u64, (low >> 64) as u64, carries].into_iter())
    }
}

/// The rational numbers.
pub struct Rationals;

/// Integers skip the reduction to lowest terms, which is quadratic even for a denominator of 1.
impl Field for Rationals {
    type Element = BigRational;

    fn one(&self) -> BigRational {
        BigRational::from_integer(1.into())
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
