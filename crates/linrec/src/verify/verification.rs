//! What a check of a result against data shows, and how that is said.

use std::fmt;

use crate::Sequence;

/// A message lists this many indices or relations, to stay within a line.
const LISTED: usize = 5;

/// Whether a recurrence gives a sequence's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// It gives every one.
    Holds,
    /// It gives the terms before this index, and not this one.
    FailsAt(i64),
}

/// What a check of any kind of result shows. It displays as one line.
///
/// Something was always tested: a check that can test nothing is an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Verification {
    pub(super) mismatch: Option<Mismatch>,
    pub(super) tested: usize,
    pub(super) gaps: Vec<Gap>,
    pub(super) modulus: Option<u64>,
    pub(super) subject: Subject,
}

/// What was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Terms { count: usize },
    Table { relations: usize, fitting: usize },
}

/// The first place where the data and the result disagree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mismatch {
    /// A term differs from one of the result's start.
    #[non_exhaustive]
    InitialTerm {
        /// Its index.
        index: i64,
    },
    /// A term differs from what the recurrence gives.
    #[non_exhaustive]
    Term {
        /// Its index.
        index: i64,
    },
    /// An equation with polynomial coefficients is false at an n whose term it does not give.
    #[non_exhaustive]
    Equation {
        /// That n.
        index: i64,
    },
    /// A relation is false. Of all such places this is the least in the monomial order.
    #[non_exhaustive]
    Cell {
        /// The cell under its leading term, with each index counted from 0.
        cell: Vec<usize>,
        /// Its place in the basis, from 0.
        relation: usize,
        /// The relation as text.
        polynomial: String,
    },
}

/// Something that a successful check could not test. It displays as a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    /// Only initial terms were compared.
    #[non_exhaustive]
    EndsInStart {
        /// The first index that the recurrence gives.
        first_given: i64,
    },
    /// The result does not give these terms: p₀ is zero there, or on the way there. Later terms
    /// were checked against them as they stand.
    #[non_exhaustive]
    Undetermined {
        /// Ascending.
        indices: Vec<i64>,
    },
    /// The table is too small for some of the relations.
    #[non_exhaustive]
    RelationsDoNotFit {
        /// Their places in the basis, from 0.
        relations: Vec<usize>,
    },
    /// Some cells are in no equation.
    #[non_exhaustive]
    UnusedCells {
        /// How many.
        count: usize,
    },
}

impl Verification {
    /// `first_given` is the first index after the result's start.
    pub(super) fn of_terms(
        sequence: &Sequence,
        first_given: i64,
        modulus: Option<u64>,
        failure: Option<i64>,
    ) -> Self {
        let count = sequence.terms().len();
        let mismatch = |index| {
            if index < first_given {
                Mismatch::InitialTerm { index }
            } else {
                Mismatch::Term { index }
            }
        };
        let mut gaps = Vec::new();
        if sequence.index(count) <= first_given {
            gaps.push(Gap::EndsInStart { first_given });
        }
        let subject = Subject::Terms { count };
        Self { mismatch: failure.map(mismatch), tested: count, gaps, modulus, subject }
    }

    /// Whether all that could be tested agrees. [`Self::gaps`] says what could not.
    pub fn holds(&self) -> bool {
        self.mismatch.is_none()
    }

    /// The first failure.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.mismatch.as_ref()
    }

    /// If it holds: the count of terms that agree, or of a table's equations.
    pub fn tested(&self) -> Option<usize> {
        self.holds().then_some(self.tested)
    }

    /// What was left untested, if it holds.
    pub fn gaps(&self) -> &[Gap] {
        if self.holds() { &self.gaps } else { &[] }
    }
}

impl Mismatch {
    /// The index, unless it is a cell.
    pub fn index(&self) -> Option<i64> {
        match *self {
            Self::InitialTerm { index } | Self::Term { index } | Self::Equation { index } => {
                Some(index)
            }
            Self::Cell { .. } => None,
        }
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modulo = self.modulus.map(|prime| format!(" modulo {prime}")).unwrap_or_default();
        if let Some(mismatch) = &self.mismatch {
            return write!(f, "failed at {mismatch}{modulo}");
        }
        let tested = self.tested;
        match self.subject {
            Subject::Terms { count } if tested == count => {
                write!(f, "verified: all {count} terms agree{modulo}")
            }
            Subject::Terms { count } => write!(
                f,
                "verified in part: {tested} of {count} terms agree{modulo}; the others are not determined"
            ),
            Subject::Table { relations, fitting } => {
                if fitting == relations {
                    write!(f, "verified: every relation holds")?;
                } else {
                    write!(
                        f,
                        "verified in part: {fitting} of {relations} relations fit the table, and hold"
                    )?;
                }
                write!(
                    f,
                    "{modulo} at every shift within the table (equations tested: {tested}); a result \
                     stores no cells, so those of its staircase may have any values"
                )
            }
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InitialTerm { index } => {
                write!(f, "index {index}: a({index}) is not the result's initial term")
            }
            Self::Term { index } => {
                write!(f, "index {index}: a({index}) is not what the recurrence gives")
            }
            Self::Equation { index } => {
                write!(f, "index {index}: the recurrence does not hold at n = {index}")
            }
            Self::Cell { cell, relation, polynomial } => {
                write!(
                    f,
                    "cell {cell:?}: relation {}, {polynomial}, does not hold there",
                    relation + 1
                )
            }
        }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EndsInStart { first_given } => {
                write!(f, "the terms end before the recurrence starts, at index {first_given}")
            }
            Self::Undetermined { indices } => write!(
                f,
                "not tested, since p0 is zero there or on the way there: {}",
                listed(indices.iter().map(|index| format!("a({index})")))
            ),
            Self::RelationsDoNotFit { relations } => write!(
                f,
                "not tested, since the table is too small: {}",
                listed(relations.iter().map(|place| format!("relation {}", place + 1)))
            ),
            Self::UnusedCells { count } => {
                write!(f, "no relation reaches {count} of the cells, so those were not tested")
            }
        }
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let omitted = items.len().saturating_sub(LISTED);
    let list = items.take(LISTED).collect::<Vec<_>>().join(", ");
    if omitted == 0 { list } else { format!("{list} and {omitted} more") }
}
