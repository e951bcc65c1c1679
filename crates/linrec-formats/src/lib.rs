//! Results as text: written in every format, and read back from JSON.

mod code;
mod formula;
mod holonomic;
mod json;
mod latex;
mod oeis;
mod plot;
pub mod relations;
mod text;

use std::io::{self, Write};
use std::str::FromStr;

pub use code::System;
pub use holonomic::read_holonomic;
pub use json::{Origin, ReadError, Summary, read_json, read_summary};
use linrec::{Growth, NoRecurrence, Number, Recurrence, Solution, Solver, Status};
pub use plot::plot;
use rayon::prelude::*;

/// A recurrence and what was established of it: a fresh result, or a stored one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// The recurrence.
    pub recurrence: Recurrence,
    /// Its status, unless it was simply given.
    pub status: Option<Status>,
    /// The count of terms that it was checked on.
    pub terms_checked: Option<usize>,
    /// What it was computed from, if that is recorded.
    pub origin: Option<Origin>,
    /// How it grows, if that was asked.
    pub growth: Option<Growth>,
}

impl From<Solution> for Report {
    fn from(solution: Solution) -> Self {
        let (status, terms_checked) = (Some(solution.status()), solution.terms_checked());
        Self {
            recurrence: solution.into_recurrence(),
            status,
            terms_checked,
            origin: None,
            growth: None,
        }
    }
}

impl Report {
    fn spare_terms(&self) -> Option<i128> {
        Some(self.terms_checked? as i128 - 2 * self.recurrence.complexity() as i128)
    }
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

    /// Writes a recurrence.
    pub fn write(self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        let numerator =
            || Solver::new().evaluator(&report.recurrence).numerator().map_err(io::Error::other);
        match self {
            Self::Text | Self::AbridgedText => text::write(report, self == Self::AbridgedText, out),
            Self::Json => json::write(report, out),
            Self::Code(system) => system.write(&report.recurrence, &numerator()?, out),
            Self::Latex => latex::write(&report.recurrence, &numerator()?, out),
            Self::Oeis => oeis::write(report, &numerator()?, out),
            Self::Coefficients => {
                texts(report.recurrence.coefficients()).try_for_each(|text| writeln!(out, "{text}"))
            }
        }
    }

    /// The finding that there is no recurrence, if this format has a way to say so.
    pub fn none(
        self,
        none: &NoRecurrence,
        modulus: Option<u64>,
        origin: Option<Origin>,
    ) -> Option<String> {
        match self {
            Self::Text | Self::AbridgedText => Some(text::none(none)),
            Self::Json => Some(json::none(none, modulus, origin)),
            Self::Coefficients | Self::Code(_) | Self::Latex | Self::Oeis => None,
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

/// The numbers in decimal, converted on all threads, a part at a time to bound the memory.
fn texts(numbers: &[Number]) -> impl Iterator<Item = String> {
    numbers.chunks(512).flat_map(|part| {
        part.par_iter().with_min_len(16).map(Number::to_string).collect::<Vec<_>>()
    })
}
