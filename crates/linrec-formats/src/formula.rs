//! Sums and polynomials as text.

use linrec::{BigInt, Holonomic, Number, Recurrence};

use crate::texts;

/// A sum of up to this many characters of LaTeX stays whole: about the width of a page.
pub(crate) const LATEX_WIDTH: usize = 80;

/// The parts of a recurrence's formulas.
pub(crate) struct Formulas {
    /// The recurrence's right-hand side.
    pub(crate) step: String,
    /// Of the generating function, without the power of x for the offset.
    pub(crate) numerator: String,
    pub(crate) denominator: String,
}

/// How a product is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Latex,
}

impl Style {
    /// A coefficient times a name, with the sign that joins it to a sum.
    pub(crate) fn summand(self, coefficient: &str, name: &str, first: bool) -> String {
        let (sign, size) = match coefficient.strip_prefix('-') {
            Some(size) => (if first { "-" } else { "- " }, size),
            None => (if first { "" } else { "+ " }, coefficient),
        };
        let size = match (self, size.split_once('/')) {
            // Unlike a \frac, this can break.
            (Self::Latex, Some(_)) if size.len() > LATEX_WIDTH => format!("({size})"),
            (Self::Latex, Some((top, bottom))) => format!("\\frac{{{top}}}{{{bottom}}}"),
            _ => size.to_owned(),
        };
        match (&size[..], name) {
            (_, "") => format!("{sign}{size}"),
            ("1", _) => format!("{sign}{name}"),
            _ => format!("{sign}{size}{}{name}", if self == Self::Latex { "\\," } else { "*" }),
        }
    }

    pub(crate) fn power(self, variable: &str, exponent: i64) -> String {
        match (exponent, self) {
            (0, _) => String::new(),
            (1, _) => variable.to_owned(),
            (_, Self::Latex) => format!("{variable}^{{{exponent}}}"),
            (..0, Self::Plain) => format!("{variable}^({exponent})"),
            (_, Self::Plain) => format!("{variable}^{exponent}"),
        }
    }

    /// Each coefficient that is not zero times the name of its place.
    pub(crate) fn sum(
        self,
        coefficients: impl Iterator<Item = String>,
        name: impl Fn(usize) -> String,
    ) -> String {
        let present =
            coefficients.enumerate().filter(|(_, coefficient)| coefficient != "0").enumerate();
        let summands: Vec<String> = present
            .map(|(count, (place, coefficient))| {
                self.summand(&coefficient, &name(place), count == 0)
            })
            .collect();
        if summands.is_empty() { "0".to_owned() } else { summands.join(" ") }
    }

    pub(crate) fn polynomial(
        self,
        coefficients: impl Iterator<Item = String>,
        variable: &str,
    ) -> String {
        self.sum(coefficients, |degree| self.power(variable, degree as i64))
    }

    pub(crate) fn formulas(self, recurrence: &Recurrence, numerator: &[Number]) -> Formulas {
        let negated = |text: String| match text.strip_prefix('-') {
            Some(size) => size.to_owned(),
            None if text == "0" => text,
            None => format!("-{text}"),
        };
        let coefficients = || texts(recurrence.coefficients());
        let denominator = ["1".to_owned()].into_iter().chain(coefficients().map(negated));
        Formulas {
            step: self.sum(coefficients(), |place| format!("a(n-{})", place + 1)),
            numerator: self.polynomial(texts(numerator), "x"),
            denominator: self.polynomial(denominator, "x"),
        }
    }

    /// Σ pᵢ(n)·a(n−i).
    pub(crate) fn left_side(self, recurrence: &Holonomic) -> String {
        let factors = recurrence.polynomials.iter().map(|polynomial| self.factor(polynomial));
        self.sum(factors, |shift| match shift {
            0 => "a(n)".to_owned(),
            _ => format!("a(n-{shift})"),
        })
    }

    /// A polynomial in n, descending, with its leading sign outside its brackets.
    fn factor(self, polynomial: &[BigInt]) -> String {
        let is_negative = polynomial.last().is_some_and(|leading| *leading < BigInt::ZERO);
        let sign: i32 = if is_negative { -1 } else { 1 };
        let descending = polynomial.iter().rev().map(|c: &BigInt| (c * sign).to_string());
        let text =
            self.sum(descending, |place| self.power("n", (polynomial.len() - 1 - place) as i64));
        let text = if text.contains(' ') { format!("({text})") } else { text };
        if is_negative { format!("-{text}") } else { text }
    }
}
