//! What a caller sees of a running computation.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Interruption, Stop};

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
    /// About the bytes that the checkpoint folder will hold, or 0 while that is not known.
    pub disk: u64,
}

impl Progress {
    const START: Self = Self {
        stage: Stage::Solving,
        done: 0,
        total: None,
        primes: 0,
        bits: 0,
        states: 0,
        steps: 0,
        disk: 0,
    };
}

/// Receives [`Progress`], on any thread but one call at a time.
pub type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// Takes a computation's reports. Each is also a chance to stop it. A clone adds to the same counts.
#[derive(Clone)]
pub struct Monitor {
    /// For work that has nothing to report.
    pub stop: Stop,
    callback: Option<ProgressCallback>,
    progress: Arc<Mutex<Progress>>,
}

impl Default for Monitor {
    fn default() -> Self {
        Self::new(None, Stop::default())
    }
}

impl Monitor {
    /// Counts from zero.
    pub fn new(callback: Option<ProgressCallback>, stop: Stop) -> Self {
        Self { stop, callback, progress: Arc::new(Mutex::new(Progress::START)) }
    }

    /// The last progress reported.
    pub fn progress(&self) -> Progress {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reports how far a stage has come, and fails if the computation should stop.
    pub fn report(&self, stage: Stage, done: u64, total: Option<u64>) -> Result<(), Interruption> {
        self.update(stage, |progress| {
            progress.done = done;
            progress.total = total;
        })
    }

    /// Reports a change to the progress, and fails if the computation should stop.
    /// The counts of a stage start at zero when it is entered.
    pub fn update(
        &self,
        stage: Stage,
        change: impl FnOnce(&mut Progress),
    ) -> Result<(), Interruption> {
        self.stop.proceed()?;
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        if progress.stage != stage {
            *progress = Progress { stage, done: 0, total: None, steps: 0, ..*progress };
        }
        change(&mut progress);
        if let Some(callback) = &self.callback {
            callback(&progress);
        }
        self.stop.proceed()
    }
}
