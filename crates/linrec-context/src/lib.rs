//! What every long computation shares: its kernel and threads, progress and cancellation.

mod atomic_file;
mod progress;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub use atomic_file::AtomicFile;
use linrec_modular::Kernel;
pub use progress::{Canceller, Progress, ProgressCallback, Stage};
use rayon::{Scope, ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// Why a computation ended without an answer.
#[derive(Debug, thiserror::Error)]
pub enum Interruption {
    /// The caller asked for it.
    #[error("cancelled")]
    Cancelled,
    /// The numbers are wider than the product of all the primes that there are to use.
    #[error("the coefficients are too large: they need more than 90 million bits")]
    OutOfPrimes,
}

/// The surroundings of one computation. A clone shares them.
#[derive(Clone)]
pub struct Context {
    kernel: Kernel,
    pool: Option<Arc<ThreadPool>>,
    callback: Option<ProgressCallback>,
    cancellers: Vec<Canceller>,
    tally: Arc<Tally>,
}

#[derive(Default)]
struct Tally {
    primes: AtomicU64,
    bits: AtomicU64,
}

impl Context {
    /// Runs on rayon's global pool, or on a pool of its own if a size is given.
    ///
    /// The calling thread waits for the pool, so a caller inside a pool also gets a new one.
    pub fn new(kernel: Kernel, threads: Option<usize>) -> Result<Self, ThreadPoolBuildError> {
        let threads =
            threads.or_else(|| rayon::current_thread_index().map(|_| rayon::current_num_threads()));
        let pool =
            threads.map(|count| ThreadPoolBuilder::new().num_threads(count).build()).transpose()?;
        Ok(Self {
            kernel,
            pool: pool.map(Arc::new),
            callback: None,
            cancellers: Vec::new(),
            tally: Arc::default(),
        })
    }

    /// Sends progress to a callback, from any thread.
    pub fn with_callback(self, callback: Option<ProgressCallback>) -> Self {
        Self { callback, ..self }
    }

    /// Also stops when this canceller says so.
    pub fn with_canceller(mut self, canceller: Canceller) -> Self {
        self.cancellers.push(canceller);
        self
    }

    /// The instruction set to use.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The size of the pool.
    pub fn threads(&self) -> usize {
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
        if self.cancellers.iter().any(Canceller::is_cancelled) {
            Err(Interruption::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Notes the primes combined so far and the bits of their product, for later reports.
    pub fn set_primes(&self, primes: u64, bits: u64) {
        self.tally.primes.store(primes, Relaxed);
        self.tally.bits.store(bits, Relaxed);
    }

    /// The primes combined so far.
    pub fn primes(&self) -> u64 {
        self.tally.primes.load(Relaxed)
    }

    /// Reports how far a stage has come, and fails if the computation should stop.
    pub fn report(&self, stage: Stage, done: u64, total: Option<u64>) -> Result<(), Interruption> {
        if let Some(callback) = &self.callback {
            callback(&Progress {
                stage,
                done,
                total,
                primes: self.primes(),
                bits: self.tally.bits.load(Relaxed),
            });
        }
        self.proceed()
    }
}
