//! The pool that a computation runs on.

use std::sync::Arc;

use rayon::{Scope, ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::default_threads;

/// A pool, or one job's share of it. A clone uses the same threads.
#[derive(Clone)]
pub struct Threads {
    /// Without one, rayon's global pool is used.
    pool: Option<Arc<ThreadPool>>,
    /// The jobs that run side by side on it.
    sharers: usize,
}

impl Threads {
    /// rayon's global pool, or a pool of its own if a size is given: 0 for the default.
    ///
    /// The calling thread waits for the pool, so a caller inside a pool also gets a new one.
    pub fn new(count: Option<usize>) -> Result<Self, ThreadPoolBuildError> {
        let count = match count {
            Some(0) => Some(default_threads()),
            None if rayon::current_thread_index().is_some() => Some(rayon::current_num_threads()),
            count => count,
        };
        let pool = count.map(|count| ThreadPoolBuilder::new().num_threads(count).build());
        Ok(Self { pool: pool.transpose()?.map(Arc::new), sharers: 1 })
    }

    pub(crate) fn shared_by(&self, jobs: usize) -> Self {
        Self { pool: self.pool.clone(), sharers: self.sharers * jobs }
    }

    /// The threads that this job should keep busy.
    pub fn count(&self) -> usize {
        let all = match &self.pool {
            Some(pool) => pool.current_num_threads(),
            None => rayon::current_num_threads(),
        };
        all.div_ceil(self.sharers)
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
}
