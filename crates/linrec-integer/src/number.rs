//! An integer or a fraction.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::One;

use crate::{Arena, Integer, big};

/// An exact integer or fraction of any size.
///
/// It keeps the radix that it was made from, so parsing an integer and printing it again take
/// linear time. A clone shares the digits.
#[derive(Clone)]
pub struct Number {
    numerator: Integer,
    /// Not zero. Of either sign, and it may share a factor with the numerator.
    denominator: Option<Box<Integer>>,
}

impl Number {
    /// The value in lowest terms.
    pub fn to_rational(&self) -> BigRational {
        let denominator = self.denominator().map_or_else(BigInt::one, Integer::to_bigint);
        big::ratio(self.numerator.to_bigint(), &denominator)
    }

    /// The value, if it is a whole number.
    pub fn to_integer(&self) -> Option<BigInt> {
        let (numerator, denominator) = self.to_rational().into_raw();
        denominator.is_one().then_some(numerator)
    }

    /// Whether the value is zero.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// A quotient, unless the denominator is zero.
    #[doc(hidden)]
    pub fn fraction(numerator: Integer, denominator: Integer) -> Option<Self> {
        (!denominator.is_zero())
            .then(|| Self { numerator, denominator: Some(Box::new(denominator)) })
    }

    /// The numerator as it was given.
    #[doc(hidden)]
    #[inline]
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator as it was given, if there was one.
    #[doc(hidden)]
    #[inline]
    pub fn denominator(&self) -> Option<&Integer> {
        self.denominator.as_deref()
    }
}

impl From<Integer> for Number {
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: None }
    }
}

impl From<&BigInt> for Number {
    fn from(value: &BigInt) -> Self {
        Integer::from(value).into()
    }
}

impl From<&BigRational> for Number {
    fn from(value: &BigRational) -> Self {
        let denominator = (!value.denom().is_one()).then(|| Box::new(value.denom().into()));
        Self { numerator: value.numer().into(), denominator }
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        Self::from(&value)
    }
}

impl From<&Number> for Number {
    fn from(value: &Number) -> Self {
        value.clone()
    }
}

macro_rules! from_integers {
    ($($source:ty),*) => {$(
        impl From<$source> for Number {
            fn from(value: $source) -> Self {
                Self::from(&BigInt::from(value))
            }
        }
    )*};
}

from_integers!(BigInt, BigUint, i32, i64, i128, u32, u64, u128, usize);

/// Text that is neither an integer nor a fraction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseNumberError {
    /// The text is not of the form `-12` or `1/3`.
    #[error("expected an integer such as -12 or a fraction such as 1/3")]
    Malformed,
    /// The denominator is zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
}

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/') {
            None => Ok(parse_integer(text)?.into()),
            Some((top, bottom)) => Self::fraction(parse_integer(top)?, parse_integer(bottom)?)
                .ok_or(ParseNumberError::ZeroDenominator),
        }
    }
}

fn parse_integer(text: &str) -> Result<Integer, ParseNumberError> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes();
    if digits.is_empty() || !digits.iter().fold(true, |all, byte| all & byte.is_ascii_digit()) {
        return Err(ParseNumberError::Malformed);
    }
    let mut arena = Arena::with_capacity(digits.len());
    let slot = arena.push(digits);
    Ok(arena.seal().integer(slot, text.starts_with('-')))
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        let same_parts = self.numerator == other.numerator && self.denominator == other.denominator;
        let fractions = self.denominator.is_some() || other.denominator.is_some();
        same_parts || (fractions && self.to_rational() == other.to_rational())
    }
}

impl Eq for Number {}

/// Prints `-12` or `1/3`, in lowest terms.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_none() {
            return self.numerator.fmt(f);
        }
        let value = self.to_rational();
        Integer::from(value.numer()).fmt(f)?;
        if value.is_integer() { Ok(()) } else { write!(f, "/{}", Integer::from(value.denom())) }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
