//! What a search establishes.

use std::fmt;

use crate::Recurrence;

/// How much is known of a recurrence of complexity L that was found from n terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// From a transfer matrix: minimal, and it holds for every index.
    Proved,
    /// n > 2L: minimal, unique, and checked exactly on every term.
    Confirmed,
    /// n = 2L: unique, but almost any sequence has one.
    Unconfirmed,
    /// n < 2L: one of several shortest.
    NotUnique,
    /// The data confirm no result: the status of an [`Answer::None`](crate::Answer::None).
    NotFound,
    /// From [`Residues`](crate::Residues): it fits all but those that it sets aside, and primes
    /// with a product of at least 2^48 were not needed to build it. No exact term was seen.
    Stable,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Confirmed => "confirmed",
            Self::Unconfirmed => "unconfirmed",
            Self::NotUnique => "not-unique",
            Self::NotFound => "none",
            Self::Stable => "stable",
        })
    }
}

/// A minimal recurrence that has passed the exact check. Only a [`Solver`](crate::Solver) makes one.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) recurrence: Recurrence,
    pub(crate) status: Status,
    pub(crate) terms_checked: Option<usize>,
    pub(crate) caution: Option<Caution>,
    pub(crate) primes: u64,
}

impl Solution {
    /// The recurrence.
    pub fn recurrence(&self) -> &Recurrence {
        &self.recurrence
    }

    /// The recurrence, without what is known of it.
    pub fn into_recurrence(self) -> Recurrence {
        self.recurrence
    }

    /// What was established.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The count of terms that it was found from and checked on, unless it is proved for all.
    pub fn terms_checked(&self) -> Option<usize> {
        self.terms_checked
    }

    /// The terms beyond twice the complexity: the evidence for the recurrence.
    pub fn spare_terms(&self) -> Option<i64> {
        Some(self.terms_checked? as i64 - 2 * self.recurrence.complexity() as i64)
    }

    /// A reason to doubt that a confirmed recurrence goes on beyond its terms.
    pub fn caution(&self) -> Option<Caution> {
        self.caution
    }

    /// The count of primes that were combined.
    pub fn primes(&self) -> u64 {
        self.primes
    }
}

/// Thin evidence for a confirmed recurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caution {
    /// There are fewer than four spare terms.
    FewSpareTerms,
    /// Every spare term is zero.
    SpareTermsAreZero,
}

impl fmt::Display for Caution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FewSpareTerms => {
                "few spare terms support this recurrence; more terms may break it"
            }
            Self::SpareTermsAreZero => {
                "every spare term is zero; the sequence may only be in a long run of zeros"
            }
        })
    }
}

/// The exact finding that the terms are too few for their complexity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoRecurrence {
    /// The count of terms.
    pub terms: usize,
    /// The length of their shortest recurrence: at least half of them.
    pub complexity: usize,
    /// Where a recurrence that the earlier terms confirm stops holding.
    pub broken: Option<Break>,
}

/// The end of a shorter recurrence: often a typing error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Break {
    /// The first index at which it fails.
    pub index: i64,
    /// Its complexity.
    pub complexity: usize,
}

impl NoRecurrence {
    /// `previous` is the complexity before the last jump, which came at the position
    /// `complexity + previous − 1`. If it had spare terms by then, that is a [`Break`].
    pub(crate) fn new(
        terms: usize,
        complexity: usize,
        previous: Option<usize>,
        offset: i64,
    ) -> Self {
        let confirmed = previous.filter(|&previous| complexity > previous + 1);
        let broken = confirmed.map(|previous| Break {
            index: offset + (complexity + previous - 1) as i64,
            complexity: previous,
        });
        Self { terms, complexity, broken }
    }

    /// The fewest terms that could confirm a recurrence for this sequence.
    pub fn terms_needed(&self) -> usize {
        2 * self.complexity + 1
    }
}

impl fmt::Display for NoRecurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { terms, complexity, broken } = self;
        write!(f, "no recurrence is confirmed: the shortest that fits has length {complexity}, ")?;
        write!(f, "so at least {} terms are needed, not {terms}", self.terms_needed())?;
        if let Some(Break { index, complexity }) = broken {
            write!(
                f,
                ". One of length {complexity} fits every term before index {index}: is a({index}) right?"
            )?;
        }
        Ok(())
    }
}

impl std::error::Error for NoRecurrence {}
