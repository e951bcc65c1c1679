//! How many small jobs run at once, and what counts as small.
//!
//! Nothing predicts the work of a strip or a file, but the work grows with the memory, and a job is
//! refused as soon as it shows that it needs more than a limit. So each is first tried under a low one.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use linrec_context::{Interruption, address_space_limit, available_memory};
use linrec_reader::Cause;

/// A job that takes this much for each thread has about a batch of primes for each. One share more
/// is for the process itself.
const BYTES_PER_THREAD: u64 = 16 << 20;

/// Room for several jobs.
pub struct SideBySide {
    jobs: usize,
    /// The limit of each.
    pub memory: u64,
}

impl SideBySide {
    /// Nothing, unless there are threads and memory for two of these jobs. Under a limit on address
    /// space, every thread has been spoken for.
    pub fn plan(jobs: usize, max_memory: Option<u64>) -> Option<Self> {
        let threads = rayon::current_num_threads();
        let memory = BYTES_PER_THREAD * (threads as u64 + 1);
        // Half is kept back, since the jobs' limits rest on estimates.
        let room = max_memory.unwrap_or_else(available_memory) / 2 / memory;
        let jobs = jobs.min(threads).min(room as usize);
        (jobs > 1 && address_space_limit().is_none()).then_some(Self { jobs, memory })
    }

    /// Calls `work` with each position below `count`, starting them in order.
    pub fn for_each(&self, count: usize, work: impl Fn(usize) + Sync) {
        let next = AtomicUsize::new(0);
        let drive = || {
            let positions = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            positions.take_while(|&position| position < count).for_each(&work);
        };
        thread::scope(|scope| {
            for _ in 1..self.jobs {
                // If the system refuses a thread, the others take its jobs.
                drop(thread::Builder::new().spawn_scoped(scope, drive));
            }
            drive();
        });
    }
}

/// Whether a job was refused for its size, by the solver or by a reader.
pub fn is_too_large(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref().map(linrec_reader::Error::cause);
    matches!(error.downcast_ref(), Some(linrec::Error::TooLarge(_)))
        || matches!(error.downcast_ref(), Some(Interruption::OutOfMemory { .. }))
        || cause.is_some_and(is_lack_of_room)
}

fn is_lack_of_room(cause: &Cause) -> bool {
    match cause {
        Cause::InColumn { cause, .. } => is_lack_of_room(cause),
        cause => matches!(cause, Cause::NoRoom(_)),
    }
}
