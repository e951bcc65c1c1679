//! The finding that there is no result, and why.

use std::fmt;

use crate::{Kind, MonomialOrder, NoRecurrence, Origin, TooFewPrimes};

/// The finding that the data confirm no result. It displays as its reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoResult {
    /// Why there is none.
    pub reason: Reason,
    /// The prime, if the search was among residues.
    pub modulus: Option<u64>,
    pub(super) origin: Option<Origin>,
}

impl NoResult {
    pub(crate) fn new(reason: Reason, modulus: Option<u64>) -> Self {
        Self { reason, modulus, origin: None }
    }
}

impl fmt::Display for NoResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reason.fmt(f)
    }
}

/// Why a search found nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The terms are too few for their shortest recurrence with constant coefficients.
    TooFewTerms(NoRecurrence),
    /// The residues are modulo too few primes.
    TooFewPrimes(TooFewPrimes),
    /// The terms confirm no recurrence with polynomial coefficients within the bounds.
    #[non_exhaustive]
    NoShapeFits {
        /// The count of terms.
        terms: usize,
        /// The highest order that was searched.
        max_order: usize,
        /// The bound on the degree, if one was set.
        max_degree: Option<usize>,
        /// The spare equations that a recurrence had to have.
        spare_needed: usize,
        /// Whether the last terms are zeros, which are no evidence in this search.
        ends_in_zeros: bool,
    },
    /// The table is too small to confirm a basis, or has no finite staircase.
    #[non_exhaustive]
    TableTooSmall {
        /// The order of the monomials.
        order: MonomialOrder,
        /// The length of each dimension, unless a stored answer leaves it out.
        shape: Option<Vec<usize>>,
    },
    /// A stored answer gives its reason in words only.
    #[non_exhaustive]
    Stated {
        /// What was searched for.
        kind: Kind,
        /// The words.
        message: String,
    },
}

impl Reason {
    /// What was searched for.
    pub fn kind(&self) -> Kind {
        match self {
            Self::TooFewTerms(_) | Self::TooFewPrimes(_) => Kind::Constant,
            Self::NoShapeFits { .. } => Kind::Holonomic,
            Self::TableTooSmall { .. } => Kind::Relations,
            Self::Stated { kind, .. } => *kind,
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewTerms(none) => none.fmt(f),
            Self::TooFewPrimes(none) => none.fmt(f),
            Self::NoShapeFits { terms, max_order, max_degree, spare_needed, ends_in_zeros } => {
                write!(f, "no recurrence of order up to {max_order}")?;
                if let Some(degree) = max_degree {
                    write!(f, " and degree up to {degree}")?;
                }
                f.write_str(" is confirmed by ")?;
                if *terms == 1 {
                    return f.write_str("one term");
                }
                write!(f, "these {terms} terms, ")?;
                match spare_needed {
                    _ if *ends_in_zeros => {
                        f.write_str("whose last zeros are no evidence here: try `find`")
                    }
                    1 => f.write_str("with one equation to spare"),
                    _ => write!(f, "with {spare_needed} equations to spare"),
                }
            }
            Self::TableTooSmall { order, .. } => write!(
                f,
                "the table is too small to confirm a basis in the order {}, or it has no finite \
                 staircase: each side must be at least twice as long as the staircase's, with \
                 cells to spare",
                order.name()
            ),
            Self::Stated { message, .. } => f.write_str(message),
        }
    }
}
