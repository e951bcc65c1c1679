//! An answer in any format: the library's own text and JSON, and the exports.

mod code;
mod formulas;
mod latex;
mod oeis;
mod plot;

use std::io::{self, Write};
use std::str::FromStr;

pub use code::System;
use linrec::{Answer, Holonomic, Kind, Number, Recurrence, Solver};
use linrec_formula::{coefficient_texts, texts};
pub use plot::plot;

/// A kind of result lacks a format.
#[derive(Debug, thiserror::Error)]
#[error("there is no format {} for {kind}, only text and json", format.name())]
pub struct Unsupported {
    format: Format,
    kind: Kind,
}

/// A way to write a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people.
    Text,
    /// The same, cut to fit a screen.
    AbridgedText,
    /// For programs, and for reading back.
    Json,
    /// c₁, c₂, …, one a line.
    Coefficients,
    /// Code that defines the generating function `gf` and the term `a(n)`.
    Code(System),
    /// The recurrence and the generating function, for math mode.
    Latex,
    /// The signature and the formulas of an OEIS entry.
    Oeis,
}

impl Format {
    /// The formats that users can ask for, by name.
    pub const NAMED: &[(&str, Self)] = &[
        ("text", Self::Text),
        ("json", Self::Json),
        ("coefficients", Self::Coefficients),
        ("pari", Self::Code(System::Pari)),
        ("mathematica", Self::Code(System::Mathematica)),
        ("maple", Self::Code(System::Maple)),
        ("sage", Self::Code(System::Sage)),
        ("sympy", Self::Code(System::SymPy)),
        ("latex", Self::Latex),
        ("oeis", Self::Oeis),
    ];

    fn name(self) -> &'static str {
        let named = Self::NAMED.iter().find(|(_, format)| *format == self);
        named.map_or("text", |(name, _)| name)
    }

    /// Whether it is for another program than linrec. An export has no way to say "none".
    pub fn is_export(self) -> bool {
        !matches!(self, Self::Text | Self::AbridgedText | Self::Json)
    }

    /// Fails if results of this kind lack the format.
    pub fn require(self, kind: Kind) -> Result<(), Unsupported> {
        if self.is_export() && !matches!(kind, Kind::Constant | Kind::Holonomic) {
            return Err(Unsupported { format: self, kind });
        }
        Ok(())
    }

    /// Writes an answer. The export of a "none" is empty.
    pub fn write(self, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
        match (self, answer) {
            (Self::Text, _) => write!(out, "{answer}"),
            (Self::AbridgedText, _) => write!(out, "{}", answer.abridged()),
            (Self::Json, _) => answer.write_json(out),
            (_, Answer::None(_)) => Ok(()),

            (Self::Coefficients, Answer::Constant(found)) => {
                write_coefficients(&found.recurrence, out)
            }
            (Self::Code(system), Answer::Constant(found)) => {
                system.write(&found.recurrence, &numerator(&found.recurrence)?, out)
            }
            (Self::Latex, Answer::Constant(found)) => {
                latex::write(&found.recurrence, &numerator(&found.recurrence)?, out)
            }
            (Self::Oeis, Answer::Constant(found)) => {
                oeis::write(found, &numerator(&found.recurrence)?, out)
            }

            (Self::Coefficients, Answer::Holonomic(found)) => write_polynomials(found, out),
            (Self::Code(system), Answer::Holonomic(found)) => system.write_holonomic(found, out),
            (Self::Latex, Answer::Holonomic(found)) => latex::write_holonomic(found, out),
            (Self::Oeis, Answer::Holonomic(found)) => oeis::write_holonomic(found, out),

            _ => Err(io::Error::other(Unsupported { format: self, kind: answer.kind() })),
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let named = Self::NAMED.iter().find(|(known, _)| *known == name);
        named.map(|&(_, format)| format).ok_or_else(|| format!("there is no format {name:?}"))
    }
}

/// Of the generating function.
fn numerator(recurrence: &Recurrence) -> io::Result<Vec<Number>> {
    Solver::new().evaluator(recurrence).numerator().map_err(io::Error::other)
}

fn write_coefficients(recurrence: &Recurrence, out: &mut dyn Write) -> io::Result<()> {
    texts(recurrence.coefficients()).try_for_each(|text| writeln!(out, "{text}"))
}

fn write_polynomials(recurrence: &Holonomic, out: &mut dyn Write) -> io::Result<()> {
    for polynomial in &recurrence.polynomials {
        writeln!(out, "{}", coefficient_texts(polynomial).join(" "))?;
    }
    Ok(())
}
