//! Any sequence that has a name.

use std::fmt;

use linrec_context::Fingerprint;

use crate::identity::Sealed;
use crate::{Error, Family, Solver, Strip, TransferMatrix};

/// What `linrec find --family` takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Member {
    /// `NAME:M`.
    Family(Family),
    /// `STRUCTURE:GRAPH:M` or `STRUCTURE:@FILE`.
    Strip(Strip),
}

impl Member {
    /// From a name of either form. A file of edges is read.
    pub fn load(name: &str) -> Result<Self, Error> {
        let (first, rest) = name.split_once(':').unwrap_or((name, ""));
        if rest.contains([':', '@']) || Strip::structures().any(|known| known.name == first) {
            Strip::load(name).map(Self::Strip)
        } else {
            name.parse().map(Self::Family)
        }
    }
}

impl Solver {
    /// [`Self::build`] or [`Self::build_strip`].
    pub fn build_member(&self, member: &Member) -> Result<TransferMatrix, Error> {
        match member {
            Member::Family(family) => self.build(*family),
            Member::Strip(strip) => self.build_strip(strip),
        }
    }
}

impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Family(family) => family.fmt(f),
            Self::Strip(strip) => strip.fmt(f),
        }
    }
}

impl Sealed for Member {
    fn identity(&self) -> (Fingerprint, String) {
        match self {
            Self::Family(family) => family.identity(),
            Self::Strip(strip) => strip.identity(),
        }
    }
}
