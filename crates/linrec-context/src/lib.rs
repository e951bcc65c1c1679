//! What every long computation shares: its kernel and threads, progress and cancellation, a
//! memory limit, and a checkpoint.

mod allowance;
mod atomic_file;
mod checkpoint;
mod memory;
mod output_file;
mod progress;
mod records;

use std::sync::{Arc, Mutex, PoisonError};

pub use allowance::{
    address_space_limit, available_memory, default_threads, resident_limit, resident_memory,
};
pub use atomic_file::AtomicFile;
use checkpoint::Checkpoint;
pub use checkpoint::{CheckpointError, CheckpointOptions, Fingerprint, Payload, WarningCallback};
use linrec_modular::Kernel;
pub use memory::Bytes;
pub use output_file::OutputFile;
pub use progress::{Canceller, Progress, ProgressCallback, Stage};
use rayon::{Scope, ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
pub use records::Saver;

/// Why a computation ended without an answer.
#[derive(Debug, thiserror::Error)]
pub enum Interruption {
    /// The caller asked for it.
    #[error("cancelled")]
    Cancelled,
    /// The numbers are wider than the product of all the primes that there are to use.
    #[error("the coefficients are too large: they need more than 90 million bits")]
    OutOfPrimes,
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

/// The surroundings of one computation. A clone shares them.
#[derive(Clone)]
pub struct Context {
    kernel: Kernel,
    pool: Option<Arc<ThreadPool>>,
    callback: Option<ProgressCallback>,
    /// The caller's signal, and those by which one part of the work stops another.
    canceller: Canceller,
    brakes: Vec<Canceller>,
    max_memory: Option<u64>,
    /// The bytes that the callers hold, and the count of jobs that share the rest and the pool.
    held_memory: f64,
    sharers: usize,
    checkpoint: Option<Arc<Checkpoint>>,
    record: String,
    progress: Arc<Mutex<Progress>>,
}

impl Context {
    /// Runs on rayon's global pool, or on a pool of its own if a size is given: 0 for the default.
    ///
    /// The calling thread waits for the pool, so a caller inside a pool also gets a new one.
    pub fn new(kernel: Kernel, threads: Option<usize>) -> Result<Self, ThreadPoolBuildError> {
        let threads =
            threads.or_else(|| rayon::current_thread_index().map(|_| rayon::current_num_threads()));
        let pool = threads
            .map(|count| if count == 0 { default_threads() } else { count })
            .map(|count| ThreadPoolBuilder::new().num_threads(count).build())
            .transpose()?;
        Ok(Self {
            kernel,
            pool: pool.map(Arc::new),
            callback: None,
            canceller: Canceller::new(),
            brakes: Vec::new(),
            held_memory: 0.0,
            sharers: 1,
            checkpoint: None,
            record: String::new(),
            max_memory: None,
            progress: Arc::new(Mutex::new(Progress::START)),
        })
    }

    /// Sends progress to a callback, from any thread.
    pub fn with_callback(self, callback: Option<ProgressCallback>) -> Self {
        Self { callback, ..self }
    }

    /// Stops, after saving, when the caller uses this.
    pub fn with_canceller(self, canceller: Canceller) -> Self {
        Self { canceller, ..self }
    }

    /// Also stops, without saving, when this says that the work is not needed.
    pub fn with_brake(mut self, brake: Canceller) -> Self {
        self.brakes.push(brake);
        self
    }

    /// For one of several jobs that run side by side, each with progress of its own.
    pub fn shared_by(self, jobs: usize) -> Self {
        Self {
            sharers: self.sharers * jobs,
            progress: Arc::new(Mutex::new(Progress::START)),
            ..self
        }
    }

    /// The instruction set to use.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The threads that this job should keep busy.
    pub fn threads(&self) -> usize {
        self.pool_size().div_ceil(self.sharers)
    }

    fn pool_size(&self) -> usize {
        self.pool
            .as_ref()
            .map_or_else(rayon::current_num_threads, |pool| pool.current_num_threads())
    }

    /// Runs parallel work on the pool.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => rayon::scope(|_| work()),
        }
    }

    /// Runs `work` on the calling thread, with a scope that spawns onto the pool.
    pub fn scope<'scope, T>(&self, work: impl FnOnce(&Scope<'scope>) -> T) -> T {
        match &self.pool {
            Some(pool) => pool.in_place_scope(work),
            None => rayon::in_place_scope(work),
        }
    }

    /// Fails if the computation should stop.
    pub fn proceed(&self) -> Result<(), Interruption> {
        if self.canceller.is_cancelled() || self.brakes.iter().any(Canceller::is_cancelled) {
            return Err(Interruption::Cancelled);
        }
        Ok(self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.writer.status())?)
    }

    /// The last progress reported.
    pub fn progress(&self) -> Progress {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reports how far a stage has come, and fails if the computation should stop.
    pub fn report(&self, stage: Stage, done: u64, total: Option<u64>) -> Result<(), Interruption> {
        self.update(stage, |progress| (progress.done, progress.total) = (done, total))
    }

    /// Reports a change to the progress, and fails if the computation should stop.
    /// The counts of a stage start at zero when it is entered.
    pub fn update(
        &self,
        stage: Stage,
        change: impl FnOnce(&mut Progress),
    ) -> Result<(), Interruption> {
        self.proceed()?;
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        if progress.stage != stage {
            *progress = Progress { stage, done: 0, total: None, steps: 0, ..*progress };
        }
        change(&mut progress);
        if let Some(callback) = &self.callback {
            callback(&progress);
        }
        self.proceed()
    }
}
