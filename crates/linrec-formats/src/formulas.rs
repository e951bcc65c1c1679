//! The formulas of a recurrence with constant coefficients.

use std::iter;

use linrec::{Number, Recurrence};
use linrec_formula::{Style, texts};

pub(crate) struct Formulas {
    /// The recurrence's right-hand side.
    pub(crate) step: String,
    /// Of the generating function, without the power of x for the offset.
    pub(crate) numerator: String,
    pub(crate) denominator: String,
}

impl Formulas {
    pub(crate) fn new(style: Style, recurrence: &Recurrence, numerator: &[Number]) -> Self {
        let coefficients = recurrence.coefficients();
        let denominator = iter::once("1".to_owned()).chain(texts(coefficients).map(negated));
        Self {
            step: style.sum(texts(coefficients), |place| format!("a(n-{})", place + 1)),
            numerator: style.polynomial(texts(numerator), "x"),
            denominator: style.polynomial(denominator, "x"),
        }
    }
}

fn negated(number: String) -> String {
    match number.strip_prefix('-') {
        Some(size) => size.to_owned(),
        None if number == "0" => number,
        None => format!("-{number}"),
    }
}
