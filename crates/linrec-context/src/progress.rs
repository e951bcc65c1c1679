//! What a caller sees of a running computation, and how it stops one.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A part of the work. A failed check leads back to solving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Building a transfer matrix.
    Building,
    /// Solving modulo primes.
    Solving,
    /// Combining the primes' results into integers or fractions.
    Reconstructing,
    /// Checking a candidate exactly.
    Checking,
    /// Proving a candidate from a transfer matrix.
    Proving,
    /// Computing terms.
    Computing,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Building => "build",
            Self::Proving => "prove",
            Self::Computing => "compute",
            Self::Solving => "solve",
            Self::Reconstructing => "reconstruct",
            Self::Checking => "check",
        })
    }
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub stage: Stage,
    /// The units of this stage that are finished.
    pub done: u64,
    /// The units of this stage, if they are known or can be estimated.
    pub total: Option<u64>,
    /// The primes whose results have been combined.
    pub primes: u64,
    /// The bits of their product.
    pub bits: u64,
    /// The states of a transfer matrix that have been built.
    pub states: u64,
    /// The products of a transfer matrix and a vector in this stage.
    pub steps: u64,
}

impl Progress {
    pub(crate) const START: Self = Self {
        stage: Stage::Solving,
        done: 0,
        total: None,
        primes: 0,
        bits: 0,
        states: 0,
        steps: 0,
    };
}

/// Receives [`Progress`], on any thread but one call at a time.
pub type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// Stops computations from another thread or from a progress callback. A clone shares the signal.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// A signal that has not been given.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every computation that holds this canceller end soon, with an error.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
