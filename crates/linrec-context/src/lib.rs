//! What every long computation shares: threads, progress, cancellation, a memory limit, and the
//! records of a checkpoint.
//!
//! Each is a type of its own, and a function takes the ones that it needs. Only one that runs a
//! whole stage takes the [`Context`], which holds them all.

mod allowance;
mod atomic_file;
mod checkpoint;
mod memory;
mod output_file;
mod progress;
mod records;
mod stop;
mod threads;

use std::sync::Arc;

pub use allowance::{
    address_space_limit, available_memory, default_threads, resident_limit, resident_memory,
};
pub use atomic_file::AtomicFile;
use checkpoint::Checkpoint;
pub use checkpoint::{CheckpointError, CheckpointOptions, Fingerprint, Payload, WarningCallback};
use linrec_modular::Kernel;
pub use memory::{Budget, Bytes};
pub use output_file::OutputFile;
pub use progress::{Monitor, Progress, ProgressCallback, Stage};
use rayon::ThreadPoolBuildError;
pub use records::{Records, Saver};
pub use stop::{Canceller, Interruption, Stop};
pub use threads::Threads;

/// The surroundings of one computation. A clone shares them.
#[derive(Clone)]
pub struct Context {
    /// The instruction set to use.
    pub kernel: Kernel,
    /// Where parallel work runs.
    pub threads: Threads,
    /// Takes reports of progress, and says when to stop.
    pub monitor: Monitor,
    /// The memory that is left.
    pub memory: Budget,
    /// Where work is saved.
    pub records: Records,
}

impl Context {
    /// With no callback, canceller or checkpoint, and the machine's memory. See [`Threads::new`].
    pub fn new(kernel: Kernel, threads: Option<usize>) -> Result<Self, ThreadPoolBuildError> {
        let threads = Threads::new(threads)?;
        Ok(Self {
            kernel,
            memory: Budget::new(None, threads.count()),
            threads,
            monitor: Monitor::default(),
            records: Records::default(),
        })
    }

    /// Runs `work` with a checkpoint folder for this input, and waits for its last record.
    pub fn with_checkpoint<T, E: From<CheckpointError>>(
        mut self,
        options: CheckpointOptions,
        input: Fingerprint,
        description: &str,
        work: impl FnOnce(&Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let checkpoint = Arc::new(Checkpoint::open(options, input, description)?);
        self.monitor.stop.watch(Arc::clone(&checkpoint));
        self.records = Records::new(Arc::clone(&checkpoint), self.monitor.stop.canceller());
        let outcome = work(&self);
        checkpoint.writer.flush()?;
        outcome
    }

    /// For a part of the work that has records of its own.
    pub fn within(&self, name: impl FnOnce() -> String) -> Self {
        Self { records: self.records.within(name), ..self.clone() }
    }

    /// For work during which the caller holds this many more bytes.
    pub fn holding(&self, bytes: f64) -> Self {
        Self { memory: self.memory.holding(bytes), ..self.clone() }
    }

    /// For one of several jobs that run side by side, and share the threads and the memory.
    pub fn shared_by(&self, jobs: usize) -> Self {
        Self {
            threads: self.threads.shared_by(jobs),
            memory: self.memory.shared_by(jobs),
            ..self.clone()
        }
    }
}
