//! Reasons to doubt a result.

use std::fmt;

use crate::{Caution, SetAside};

/// A reason to doubt that a result goes on beyond the data that it fits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The spare terms are few, or all zero.
    ThinEvidence(Caution),
    /// The first of the [`exempt_indices`](crate::Holonomic::exempt_indices).
    ExemptIndex(i64),
    /// It does not fit one run of residues.
    SetAside(SetAside),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ThinEvidence(caution) => caution.fmt(f),
            Self::SetAside(run) => run.fmt(f),
            Self::ExemptIndex(n) => write!(
                f,
                "every coefficient is zero at n = {n}, so any a({n}) would fit; check that term"
            ),
        }
    }
}
