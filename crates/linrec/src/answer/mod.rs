//! What every search gives: a result of some kind, or a reasoned "none".

mod constant;
mod json;
mod none;
mod text;
mod warning;

use std::path::Path;
use std::{fmt, fs, io};

pub use constant::Constant;
pub use json::LoadError;
use linrec_context::OutputFile;
pub use none::{NoResult, Reason};
pub use warning::Warning;

use crate::{Agreement, Holonomic, Recurrence, Relations, Solution, Status};

/// A result, or the finding that there is none. It displays as whole lines of text for people.
///
/// ```
/// use linrec::{Answer, Question, Sequence, Solver, Status};
///
/// let fibonacci = Sequence::new([0, 1, 1, 2, 3, 5, 8, 13]);
/// let answer = Solver::new().search(Question::Terms(&fibonacci))?;
/// assert_eq!(answer.status(), Some(Status::Confirmed));
/// assert!(answer.to_string().contains("a(n) = a(n-1) + a(n-2)"));
/// assert_eq!(Answer::from_json(answer.to_json())?, answer);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// A recurrence with constant coefficients.
    Constant(Constant),
    /// A recurrence with polynomial coefficients.
    Holonomic(Holonomic),
    /// The relations of a table.
    Relations(Relations),
    /// The search found nothing.
    None(NoResult),
}

/// What a search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A recurrence with constant coefficients.
    Constant,
    /// A recurrence with polynomial coefficients.
    Holonomic,
    /// The relations of a table.
    Relations,
}

/// A phrase, such as "the relations of a table".
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Constant => "a recurrence with constant coefficients",
            Self::Holonomic => "a recurrence with polynomial coefficients",
            Self::Relations => "the relations of a table",
        })
    }
}

/// What is stored with an answer to know its question again.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Identifies the input and the modulus, as [`Solver::fingerprint`](crate::Solver::fingerprint) does.
    pub input: String,
    /// The count of primes that were combined.
    pub primes: u64,
    /// The states of the transfer matrix, if there was one.
    pub states: Option<usize>,
}

impl Answer {
    /// What was searched for, whether or not it was found.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Constant(_) => Kind::Constant,
            Self::Holonomic(_) => Kind::Holonomic,
            Self::Relations(_) => Kind::Relations,
            Self::None(none) => none.reason.kind(),
        }
    }

    /// What was established. A recurrence that was simply given has no status.
    pub fn status(&self) -> Option<Status> {
        match self {
            Self::Constant(constant) => constant.status,
            Self::Holonomic(holonomic) => holonomic.status(),
            Self::Relations(_) => Some(Status::Confirmed),
            Self::None(_) => Some(Status::NotFound),
        }
    }

    /// The prime, if the answer speaks of residues only.
    pub fn modulus(&self) -> Option<u64> {
        match self {
            Self::Constant(constant) => constant.recurrence.modulus(),
            Self::Holonomic(holonomic) => holonomic.modulus,
            Self::Relations(relations) => relations.modulus,
            Self::None(none) => none.modulus,
        }
    }

    /// The reasons to doubt a result. A stored one has the same as when it was found.
    pub fn warnings(&self) -> Vec<Warning> {
        let warning = match self {
            Self::Constant(constant) => constant.caution().map(Warning::ThinEvidence),
            Self::Holonomic(found) => found.exempt_indices().next().map(Warning::ExemptIndex),
            Self::Relations(_) | Self::None(_) => None,
        };
        let set_aside = self.agreement().into_iter().flat_map(|agreement| &agreement.set_aside);
        warning.into_iter().chain(set_aside.cloned().map(Warning::SetAside)).collect()
    }

    /// What the status [`Status::Stable`] rests on.
    pub fn agreement(&self) -> Option<&Agreement> {
        let Self::Constant(constant) = self else { return None };
        constant.agreement.as_ref()
    }

    /// What it was computed from, if that is recorded.
    pub fn origin(&self) -> Option<&Origin> {
        match self {
            Self::Constant(constant) => constant.origin.as_ref(),
            Self::None(none) => none.origin.as_ref(),
            Self::Holonomic(_) | Self::Relations(_) => None,
        }
    }

    /// Records an [`Origin`]. Only answers of the kind [`Kind::Constant`] keep one.
    pub fn set_origin(&mut self, input: String, states: Option<usize>) {
        match self {
            Self::Constant(constant) => {
                constant.origin = Some(Origin { input, primes: constant.primes, states });
            }
            Self::None(none) if none.reason.kind() == Kind::Constant => {
                none.origin = Some(Origin { input, primes: 0, states });
            }
            _ => {}
        }
    }

    /// The text, with the long lists and numbers of a constant recurrence cut to fit a screen.
    pub fn abridged(&self) -> impl fmt::Display {
        text::Abridged(self)
    }

    /// Reads the JSON of any kind of answer, from this release or an earlier one.
    pub fn from_json(text: impl AsRef<[u8]>) -> Result<Self, LoadError> {
        json::read(text.as_ref())
    }

    /// The stored form.
    pub fn to_json(&self) -> String {
        let mut text = Vec::new();
        self.write_json(&mut text).expect("writing to memory cannot fail");
        String::from_utf8(text).expect("JSON is UTF-8")
    }

    /// Writes the stored form, without holding it all in memory.
    pub fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        json::write(self, out)
    }

    /// Reads a file of JSON.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        Self::from_json(fs::read(path)?)
    }

    /// Writes a file of JSON, which appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        OutputFile::new(path.as_ref())?.write(|file| {
            let mut out = io::BufWriter::new(file);
            self.write_json(&mut out)?;
            io::Write::flush(&mut out)
        })
    }
}

impl From<Solution> for Answer {
    fn from(solution: Solution) -> Self {
        Self::Constant(solution.into())
    }
}

impl From<Recurrence> for Answer {
    fn from(recurrence: Recurrence) -> Self {
        Self::Constant(recurrence.into())
    }
}

impl From<Holonomic> for Answer {
    fn from(holonomic: Holonomic) -> Self {
        Self::Holonomic(holonomic)
    }
}

impl From<Relations> for Answer {
    fn from(relations: Relations) -> Self {
        Self::Relations(relations)
    }
}
