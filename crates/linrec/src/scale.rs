//! Fractions in a transfer matrix, as integers over common denominators.
//!
//! If T = T′/d, and the vectors' denominators multiply to e, then a(k) = a′(k)/(e·dᵏ). So the
//! generating function is that of the integers at x/d, over e, and it stays in lowest terms.

use linrec_integer::big;
use linrec_modular::Prime;
use num_traits::One;

use crate::{BigInt, BigRational, Error, Number};

/// What the fractions were multiplied by.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    /// d.
    pub(crate) matrix: BigInt,
    /// e.
    pub(crate) vectors: BigInt,
}

impl Scale {
    pub(crate) fn one() -> Self {
        Self { matrix: BigInt::one(), vectors: BigInt::one() }
    }

    pub(crate) fn is_one(&self) -> bool {
        self.matrix.is_one() && self.vectors.is_one()
    }

    /// e·dᵏ from k = 0, for the terms and the numerator.
    pub(crate) fn of_terms(&self, prime: Option<Prime>) -> Result<Divisors, Error> {
        self.divisors(self.vectors.clone(), prime)
    }

    /// dᵏ from k = 1, for the coefficients.
    pub(crate) fn of_coefficients(&self, prime: Option<Prime>) -> Result<Divisors, Error> {
        self.divisors(self.matrix.clone(), prime)
    }

    fn divisors(&self, first: BigInt, prime: Option<Prime>) -> Result<Divisors, Error> {
        let Some(prime) = prime else {
            return Ok(Divisors::Exact { next: first, ratio: self.matrix.clone() });
        };
        let inverse = |value: &BigInt, what: &str| {
            prime.inverse(big::residue(value, *prime)).ok_or_else(|| Error::NotInvertible {
                what: what.to_owned(),
                modulus: prime.get().to_string(),
            })
        };
        let ratio = inverse(&self.matrix, "an entry of the matrix")?;
        Ok(Divisors::Inverses { next: inverse(&first, "an entry of a vector")?, ratio, prime })
    }
}

/// A geometric progression to divide by.
pub(crate) enum Divisors {
    Exact { next: BigInt, ratio: BigInt },
    Inverses { next: u64, ratio: u64, prime: Prime },
}

impl Divisors {
    /// A value over the next divisor.
    pub(crate) fn divide(&mut self, value: BigInt) -> Number {
        match self {
            Self::Exact { next, ratio } => {
                let quotient = big::ratio(value, next);
                *next *= &*ratio;
                quotient.into()
            }
            Self::Inverses { next, ratio, prime } => {
                let quotient = prime.mul(big::residue(&value, **prime), *next);
                *next = prime.mul(*next, *ratio);
                quotient.into()
            }
        }
    }
}

/// Numbers times their least common denominator.
pub(crate) struct Cleared {
    pub(crate) integers: Vec<BigInt>,
    pub(crate) denominator: BigInt,
}

impl Cleared {
    pub(crate) fn new(numbers: impl IntoIterator<Item = impl Into<Number>>) -> Self {
        let fractions: Vec<BigRational> =
            numbers.into_iter().map(|number| number.into().to_rational()).collect();
        let denominators = fractions.iter().map(|fraction| fraction.denom().magnitude());
        let denominator: BigInt = big::lcm(denominators.filter(|value| !value.is_one())).into();
        let integer = |fraction: BigRational| fraction.numer() * (&denominator / fraction.denom());
        Self { integers: fractions.into_iter().map(integer).collect(), denominator }
    }
}
