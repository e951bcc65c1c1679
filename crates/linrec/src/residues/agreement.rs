//! What the status `stable` rests on.

use std::fmt;

/// Which runs of residues a stable recurrence fits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// Every prime of which it fits each residue, ascending.
    pub primes_used: Vec<u64>,
    /// Those of them that were tried for building it, but have a shorter recurrence of their own.
    pub unlucky_primes: Vec<u64>,
    /// The other runs.
    pub set_aside: Vec<SetAside>,
}

/// A run of residues that disagrees with the others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetAside {
    /// Its file, or the name that it was given.
    pub name: String,
    /// Its prime.
    pub prime: u64,
    /// The first index at which it differs.
    pub fails_at: i64,
    /// How many of its residues do.
    pub wrong_residues: usize,
}

impl SetAside {
    /// Up to this many wrong residues are slips. A wrong prime, or a fault that a program carries
    /// along, leaves more.
    const MOST_SLIPS: usize = 3;

    pub(super) fn is_slip(&self) -> bool {
        self.wrong_residues <= Self::MOST_SLIPS
    }
}

impl fmt::Display for SetAside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, prime, fails_at, wrong_residues } = self;
        write!(f, "{name} (modulo {prime}) is set aside: it differs at index {fails_at}")?;
        match wrong_residues.saturating_sub(1) {
            0 => f.write_str(", and nowhere else"),
            more if self.is_slip() => write!(f, " and at {more} more"),
            more => write!(f, " and at {more} more. Is that its prime, and are its indices right?"),
        }
    }
}
