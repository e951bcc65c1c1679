//! Numbers, sums and polynomials as text, for the text of a result and for its exports.

use linrec_integer::Number;
use num_bigint::BigInt;
use rayon::prelude::*;

/// Numbers are converted this many at a time, which bounds the memory that their text takes.
const CONVERTED_AT_ONCE: usize = 512;
/// Fewer conversions than this do not pay for a task.
const CONVERTED_PER_TASK: usize = 16;

/// A sum of up to this many characters of LaTeX stays whole: about the width of a page.
pub const LATEX_WIDTH: usize = 80;

/// How a product is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// With `*` and `^`.
    Plain,
    /// For math mode.
    Latex,
}

impl Style {
    /// A coefficient times a name, with the sign that joins it to a sum.
    pub fn summand(self, coefficient: &str, name: &str, first: bool) -> String {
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

    /// A power of a variable, which is empty for the exponent 0.
    pub fn power(self, variable: &str, exponent: i64) -> String {
        match (exponent, self) {
            (0, _) => String::new(),
            (1, _) => variable.to_owned(),
            (_, Self::Latex) => format!("{variable}^{{{exponent}}}"),
            (..0, Self::Plain) => format!("{variable}^({exponent})"),
            (_, Self::Plain) => format!("{variable}^{exponent}"),
        }
    }

    /// Each coefficient that is not zero times the name of its place.
    pub fn sum(
        self,
        coefficients: impl Iterator<Item = String>,
        name: impl Fn(usize) -> String,
    ) -> String {
        let mut summands = Vec::new();
        for (place, coefficient) in coefficients.enumerate() {
            if coefficient != "0" {
                summands.push(self.summand(&coefficient, &name(place), summands.is_empty()));
            }
        }
        if summands.is_empty() { "0".to_owned() } else { summands.join(" ") }
    }

    /// A polynomial, ascending.
    pub fn polynomial(self, coefficients: impl Iterator<Item = String>, variable: &str) -> String {
        self.sum(coefficients, |degree| self.power(variable, degree as i64))
    }

    /// Σ pᵢ(n)·a(n−i).
    pub fn left_side(self, polynomials: &[Vec<BigInt>]) -> String {
        let factors = polynomials.iter().map(|polynomial| self.factor(polynomial));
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

/// The numbers in decimal, converted on all threads.
pub fn texts(numbers: &[Number]) -> impl Iterator<Item = String> {
    numbers.chunks(CONVERTED_AT_ONCE).flat_map(|part| {
        part.par_iter().with_min_len(CONVERTED_PER_TASK).map(Number::to_string).collect::<Vec<_>>()
    })
}

/// A polynomial's coefficients in decimal. The polynomial 0 gets one.
pub fn coefficient_texts(polynomial: &[BigInt]) -> Vec<String> {
    if polynomial.is_empty() {
        return vec!["0".to_owned()];
    }
    polynomial.iter().map(BigInt::to_string).collect()
}

/// Each term as `a(n) = value`.
pub fn assignments(offset: i64, terms: &[Number]) -> Vec<String> {
    (offset..).zip(texts(terms)).map(|(n, term)| format!("a({n}) = {term}")).collect()
}

/// What follows an equation that holds modulo a prime.
pub fn modulo(modulus: Option<u64>) -> String {
    modulus.map(|prime| format!(" (mod {prime})")).unwrap_or_default()
}
