//! How a computation is stopped before its end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::checkpoint::Checkpoint;
use crate::{Bytes, CheckpointError};

/// Why a computation ended without an answer.
#[derive(Debug, thiserror::Error)]
pub enum Interruption {
    /// The caller asked for it.
    #[error("cancelled")]
    Cancelled,
    /// The numbers are wider than the product of all the primes that there are to use.
    #[error("the coefficients are too large: they need more than 90 million bits")]
    OutOfPrimes,
    /// A count in a transfer matrix does not fit its word.
    #[error("there are more than 2^32 ways from one state of the transfer matrix to another")]
    TooManyWays,
    /// The job needs more memory than it may use.
    #[error("this needs about {needed} of memory, and the limit is {limit}")]
    OutOfMemory {
        /// The estimate.
        needed: Bytes,
        /// What the caller or the machine allows.
        limit: Bytes,
    },
    /// A record could not be saved.
    #[error(transparent)]
    Checkpoint(#[from] CheckpointError),
}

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

/// All that can tell a computation to stop. By default nothing does.
#[derive(Clone, Default)]
pub struct Stop {
    /// The caller's signal, on which the work is saved.
    canceller: Canceller,
    /// Those by which one part of the work says that another is not needed.
    brakes: Vec<Canceller>,
    /// Work that cannot be saved does not go on.
    checkpoint: Option<Arc<Checkpoint>>,
}

impl Stop {
    /// Stops, after saving, when the caller uses this.
    pub fn new(canceller: Canceller) -> Self {
        Self { canceller, ..Self::default() }
    }

    /// Also stops, without saving, when this says that the work is not needed.
    pub fn add_brake(&mut self, brake: Canceller) {
        self.brakes.push(brake);
    }

    pub(crate) fn watch(&mut self, checkpoint: Arc<Checkpoint>) {
        self.checkpoint = Some(checkpoint);
    }

    pub(crate) fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Fails if the computation should stop.
    pub fn proceed(&self) -> Result<(), Interruption> {
        if self.canceller.is_cancelled() || self.brakes.iter().any(Canceller::is_cancelled) {
            return Err(Interruption::Cancelled);
        }
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.writer.status()?;
        }
        Ok(())
    }
}
