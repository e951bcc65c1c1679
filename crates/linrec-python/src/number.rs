//! Numbers on their way to and from Python. Integers cross as bytes, in linear time.

use linrec::{BigInt, BigRational, Error, Number, Table};
use pyo3::prelude::*;
use rayon::prelude::*;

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

/// A table's lengths, and its values with the last index varying fastest.
#[derive(FromPyObject)]
pub struct Cells {
    shape: Vec<usize>,
    values: Vec<Exact>,
}

impl Cells {
    pub fn into_table(self) -> Result<Table, Error> {
        Table::new(self.shape, self.values)
    }
}

pub fn exact(numbers: &[Number]) -> Vec<Exact> {
    numbers.par_iter().map(Exact::from).collect()
}

/// A number as the JSON has it. Python's own conversion refuses long ones.
#[pyfunction]
pub fn decimal(number: Exact) -> String {
    Number::from(number).to_string()
}
