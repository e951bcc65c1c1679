//! One batch of primes, and the progress that the batches make together.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use linrec_context::{Context, Interruption, Stage, Threads};
use linrec_modular::{LANES, Prime};
use linrec_reconstruct::Reconstruction;

/// Up to eight primes, and what work on them needs.
pub struct Batch<'a> {
    primes: Vec<Prime>,
    pace: &'a Pace,
    context: Context,
    steps: Mutex<u64>,
}

impl<'a> Batch<'a> {
    pub(crate) fn new(primes: Vec<Prime>, pace: &'a Pace, context: Context) -> Self {
        Self { primes, pace, context, steps: Mutex::new(0) }
    }

    /// The primes.
    pub fn primes(&self) -> &[Prime] {
        &self.primes
    }

    /// The context, which also stops the batch when its images are no longer needed. Its record
    /// is for the state of unfinished work.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Reports steps of a long batch, and how many a whole batch takes if that is known.
    pub fn advance(&self, steps: u64, per_batch: Option<u64>) -> Result<(), Interruption> {
        *self.steps.lock().unwrap_or_else(PoisonError::into_inner) += steps;
        let mut state = self.pace.state();
        state.running_steps += steps;
        state.steps_per_batch = per_batch;
        let left = state.steps_left();
        drop(state);
        self.context.monitor.update(Stage::Solving, |progress| {
            progress.steps += steps;
            progress.done = progress.steps;
            progress.total = left.map(|left| progress.steps + left);
        })
    }
}

impl Drop for Batch<'_> {
    fn drop(&mut self) {
        self.pace.state().running_steps -=
            *self.steps.get_mut().unwrap_or_else(PoisonError::into_inner);
    }
}

/// What the estimate of the remaining work rests on.
#[derive(Default)]
pub(crate) struct Pace(Mutex<State>);

#[derive(Default)]
struct State {
    primes_left: Option<usize>,
    next_estimate: Option<Instant>,
    estimated_primes: Option<usize>,
    steps_per_batch: Option<u64>,
    running_steps: u64,
}

impl State {
    fn steps_left(&self) -> Option<u64> {
        let batches = self.primes_left?.div_ceil(LANES) as u64;
        Some((batches * self.steps_per_batch?).saturating_sub(self.running_steps))
    }
}

impl Pace {
    /// Reports the primes that have been combined.
    pub(crate) fn combined(
        &self,
        reconstruction: &Reconstruction,
        context: &Context,
    ) -> Result<(), Interruption> {
        self.renew_estimate(reconstruction, &context.threads);
        let primes = reconstruction.images().len();
        let mut state = self.state();
        let left = state.estimated_primes.map(|estimate| estimate.saturating_sub(primes).max(1));
        state.primes_left = left;
        let counts_steps = state.steps_per_batch.is_some();
        drop(state);
        context.monitor.update(Stage::Solving, |progress| {
            progress.primes = primes as u64;
            progress.bits = reconstruction.bits();
            if !counts_steps {
                progress.done = primes as u64;
                progress.total = left.map(|left| (primes + left) as u64);
            }
        })
    }

    /// An estimate takes a small reconstruction, so it gets a fiftieth of the time at most, and a
    /// job too short for anyone to watch gets none.
    fn renew_estimate(&self, reconstruction: &Reconstruction, threads: &Threads) {
        const SHORTEST_WAIT: Duration = Duration::from_millis(100);
        let start = Instant::now();
        if start < *self.state().next_estimate.get_or_insert(start + SHORTEST_WAIT) {
            return;
        }
        let estimate = threads.install(|| reconstruction.estimated_primes());
        let mut state = self.state();
        state.estimated_primes = estimate;
        state.next_estimate = Some(start + SHORTEST_WAIT.max(50 * start.elapsed()));
    }

    /// The latest guess at the primes that are needed.
    pub(crate) fn estimated_primes(&self) -> Option<usize> {
        self.state().estimated_primes
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
