//! An integer or a fraction.

use std::fmt;
use std::str::FromStr;

use dashu_int::IBig;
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
    denominator: Option<Box<Denominator>>,
}

#[derive(Clone)]
struct Denominator {
    /// Not zero.
    value: Integer,
    /// Whether it is known to be above 1 and coprime to the numerator, which saves a gcd.
    is_lowest: bool,
}

impl Denominator {
    fn as_given(value: Integer) -> Box<Self> {
        Box::new(Self { value, is_lowest: false })
    }
}

impl Number {
    /// The value in lowest terms.
    pub fn to_rational(&self) -> BigRational {
        let denominator = self.denominator().map_or_else(BigInt::one, Integer::to_bigint);
        if self.is_in_lowest_terms() {
            return BigRational::new_raw(self.numerator.to_bigint(), denominator);
        }
        big::ratio(self.numerator.to_bigint(), &denominator)
    }

    fn is_in_lowest_terms(&self) -> bool {
        self.denominator.as_ref().is_none_or(|denominator| denominator.is_lowest)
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
            .then(|| Self { numerator, denominator: Some(Denominator::as_given(denominator)) })
    }

    /// A quotient, which is brought to lowest terms once. The denominator must not be zero.
    #[doc(hidden)]
    pub fn quotient(numerator: &IBig, denominator: &IBig) -> Self {
        if denominator.is_one() {
            return Self::coprime(numerator, denominator);
        }
        let common = big::signed_gcd(numerator, denominator);
        Self::coprime(&(numerator / &common), &(denominator / &common))
    }

    /// A quotient of integers that share no factor. The denominator must not be zero.
    #[doc(hidden)]
    pub fn coprime(numerator: &IBig, denominator: &IBig) -> Self {
        let signed = |value: &IBig| big::from_signed_dashu(&(value.clone() * denominator.sign()));
        let size = signed(denominator);
        let lowest = || Box::new(Denominator { value: (&size).into(), is_lowest: true });
        Self { numerator: (&signed(numerator)).into(), denominator: (!size.is_one()).then(lowest) }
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
        self.denominator.as_ref().map(|denominator| &denominator.value)
    }
}

/// Zero.
impl Default for Number {
    fn default() -> Self {
        Self::from(0)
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
        let denominator =
            (!value.denom().is_one()).then(|| Denominator::as_given(value.denom().into()));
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
        if self.is_zero() || other.is_zero() {
            return self.is_zero() == other.is_zero();
        }
        let same_parts =
            self.numerator == other.numerator && self.denominator() == other.denominator();
        let fractions = self.denominator.is_some() || other.denominator.is_some();
        same_parts || (fractions && self.to_rational() == other.to_rational())
    }
}

impl Eq for Number {}

/// Prints `-12` or `1/3`, in lowest terms.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_in_lowest_terms() {
            self.numerator.fmt(f)?;
            return self.denominator().map_or(Ok(()), |denominator| write!(f, "/{denominator}"));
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
