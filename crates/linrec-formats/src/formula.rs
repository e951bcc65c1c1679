//! Formulas for print: LaTeX, and the style of the OEIS.

use std::io::{self, Write};

use linrec::{Number, Recurrence};

use crate::texts;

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

    /// The recurrence's right-hand side, and the numerator and denominator of its generating function.
    fn parts(self, recurrence: &Recurrence, numerator: &[Number]) -> [String; 3] {
        let negated = |text: String| match text.strip_prefix('-') {
            Some(size) => size.to_owned(),
            None if text == "0" => text,
            None => format!("-{text}"),
        };
        [
            self.sum(texts(recurrence.coefficients()), |place| format!("a(n-{})", place + 1)),
            self.polynomial(texts(numerator), "x"),
            self.polynomial(
                ["1".to_owned()].into_iter().chain(texts(recurrence.coefficients()).map(negated)),
                "x",
            ),
        ]
    }
}

/// For math mode.
pub(crate) fn latex(
    recurrence: &Recurrence,
    numerator: &[Number],
    out: &mut dyn Write,
) -> io::Result<()> {
    let ([step, top, bottom], offset) =
        (Style::Latex.parts(recurrence, numerator), recurrence.offset());
    let (equals, modulo) = recurrence
        .modulus()
        .map_or(("=", String::new()), |prime| ("\\equiv", format!(" \\pmod{{{prime}}}")));
    writeln!(
        out,
        "\\begin{{aligned}}\na(n) &{equals} {step}{modulo} \\qquad (n \\ge {}), \\\\",
        recurrence.valid_from()
    )?;
    writeln!(
        out,
        "\\sum_{{n \\ge {offset}}} a(n)\\,x^n &{equals} {}\\frac{{{top}}}{{{bottom}}}{modulo}\n\\end{{aligned}}",
        Style::Latex.power("x", offset)
    )
}

/// The index link with the signature, then two lines for the formula section.
pub(crate) fn oeis(
    recurrence: &Recurrence,
    numerator: &[Number],
    out: &mut dyn Write,
) -> io::Result<()> {
    let ([step, top, bottom], order) =
        (Style::Plain.parts(recurrence, numerator), recurrence.order());
    let (equals, modulo) = recurrence
        .modulus()
        .map_or(("=", String::new()), |prime| ("==", format!(" (mod {prime})")));
    if order > 0 && recurrence.modulus().is_none() {
        let signature = texts(recurrence.coefficients()).collect::<Vec<_>>().join(",");
        let title = "Index entries for linear recurrences with constant coefficients";
        writeln!(
            out,
            "<a href=\"/index/Rec#order_{order:02}\">{title}</a>, signature ({signature})."
        )?;
    }
    writeln!(out, "a(n) {equals} {step}{modulo} for n > {}.", recurrence.valid_from() - 1)?;
    let top = match (
        Style::Plain.power("x", recurrence.offset()),
        top.contains([' ', '/']) || top.starts_with('-'),
    ) {
        (shift, _) if top == "1" && !shift.is_empty() => shift,
        (shift, is_sum) => format!(
            "{shift}{}{}",
            if shift.is_empty() { "" } else { "*" },
            if is_sum { format!("({top})") } else { top }
        ),
    };
    writeln!(
        out,
        "G.f.: {top}{}{modulo}.",
        if order > 0 { format!("/({bottom})") } else { String::new() }
    )
}
