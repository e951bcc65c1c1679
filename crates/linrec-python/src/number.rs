//! Numbers on their way to and from Python. Integers cross as bytes, in linear time.

use linrec::{BigInt, BigRational, Number};
use pyo3::prelude::*;

/// An `int`, or a pair of them whose second is not zero.
#[derive(FromPyObject, IntoPyObject)]
pub enum Exact {
    #[pyo3(transparent)]
    Integer(BigInt),
    Fraction(BigInt, BigInt),
}

impl From<Exact> for Number {
    fn from(exact: Exact) -> Self {
        match exact {
            Exact::Integer(value) => value.into(),
            Exact::Fraction(top, bottom) => BigRational::new_raw(top, bottom).into(),
        }
    }
}

impl From<&Number> for Exact {
    fn from(number: &Number) -> Self {
        match number.to_rational().into_raw() {
            (top, bottom) if bottom == 1.into() => Self::Integer(top),
            (top, bottom) => Self::Fraction(top, bottom),
        }
    }
}
