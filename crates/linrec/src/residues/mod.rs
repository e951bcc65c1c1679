//! The exact recurrence of a sequence that is known only modulo some primes.
//!
//! ```text
//! runs ─ each one's own recurrence ─ those of one length ─ the multi-modular loop ─ candidate
//!   └──────────────── every residue is compared, and dissent is weighed ──────────────┘
//! ```

mod agreement;
mod court;
mod evidence;
mod files;
mod run;
mod search;
mod shortfall;
mod verdict;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

pub use agreement::{Agreement, SetAside};
pub use files::{ResidueFile, ResiduesRead};
use run::Run;
pub(crate) use search::search;
pub use shortfall::TooFewPrimes;

use crate::{Error, Sequence};

/// The terms of one sequence modulo each of several primes.
///
/// ```
/// use linrec::{Question, Residues, Sequence, Solver, Status};
///
/// let mut residues = Residues::new();
/// for prime in [1_000_000_007, 1_000_000_009, 2_147_483_647] {
///     let terms = Sequence::new((0..8).map(|n| 1000u128.pow(n) % u128::from(prime)).map(|r| r as u64));
///     residues.add(prime, &terms, format!("run-{prime}"))?;
/// }
/// let answer = Solver::new().search(Question::Residues(&residues))?;
/// assert_eq!(answer.status(), Some(Status::Stable));
/// assert_eq!(answer.term(6)?, 1_000_000_000_000_000_000u64.into());
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Residues {
    /// By their primes, so that nothing depends on the order in which they came.
    runs: BTreeMap<u64, Run>,
    warnings: Vec<String>,
}

impl Residues {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the terms modulo a prime below 2^64, under the name that messages will give them.
    ///
    /// Their indices align them with the others. A prime may come again with terms that repeat
    /// or continue its earlier ones.
    pub fn add(
        &mut self,
        prime: u64,
        terms: &Sequence,
        name: impl Into<String>,
    ) -> Result<(), Error> {
        self.insert(Run::new(prime, terms, name.into())?)
    }

    /// What was odd in the terms so far, but could be used.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn insert(&mut self, run: Run) -> Result<(), Error> {
        self.warnings.extend(run.warning());
        match self.runs.entry(run.prime.get()) {
            Entry::Occupied(earlier) => earlier.into_mut().join(run)?,
            Entry::Vacant(place) => drop(place.insert(run)),
        }
        Ok(())
    }
}
