//! Reasons to doubt a result.

use std::fmt;

use crate::Caution;

/// A reason to doubt that a result goes on beyond the data that it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The spare terms are few, or all zero.
    ThinEvidence(Caution),
    /// The first of the [`exempt_indices`](crate::Holonomic::exempt_indices).
    ExemptIndex(i64),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ThinEvidence(caution) => caution.fmt(f),
            Self::ExemptIndex(n) => write!(
                f,
                "every coefficient is zero at n = {n}, so any a({n}) would fit; check that term"
            ),
        }
    }
}
