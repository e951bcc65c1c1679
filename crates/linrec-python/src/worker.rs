//! Runs work off the interpreter's thread, which stays free for signals and progress.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use linrec::{Canceller, Error, Progress, Solver};
use linrec_context::default_threads;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

use crate::error::CallError;

/// The time between looks at signals and progress.
const TICK: Duration = Duration::from_millis(50);

#[derive(Default, FromPyObject)]
pub struct Worker {
    /// 0 means one for each core.
    threads: usize,
    progress: Option<Py<PyAny>>,
}

impl Worker {
    /// Gives what `work` returns, or the exception of a signal handler or of the callback.
    ///
    /// An exception cancels the work without waiting for it, since one step may be long. Each call
    /// has a pool of its own, because the threads of a global one would be missing after a `fork`.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Solver) -> Result<T, CallError> + Send + 'static,
    ) -> PyResult<T> {
        let canceller = Canceller::new();
        let latest = Arc::new(Mutex::new(None));
        let slot = Arc::clone(&latest);
        let solver = Solver::new().canceller(canceller.clone()).on_progress(move |progress| {
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress);
        });
        let threads = if self.threads == 0 { default_threads() } else { self.threads };
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let outcome = match ThreadPoolBuilder::new().num_threads(threads).build() {
                Ok(pool) => pool.install(|| work(solver)),
                Err(error) => Err(Error::Threads(error.to_string()).into()),
            };
            // Nobody listens after an interruption.
            let _ = sender.send(outcome);
        })?;

        py.detach(move || {
            loop {
                let received = receiver.recv_timeout(TICK);
                let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
                Python::attach(|py| self.attend(py, progress))
                    .inspect_err(|_| canceller.cancel())?;
                match received {
                    Ok(outcome) => return Ok(outcome?),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("linrec panicked; this is a bug"));
                    }
                }
            }
        })
    }

    fn attend(&self, py: Python<'_>, progress: Option<Progress>) -> PyResult<()> {
        py.check_signals()?;
        if let Some((callback, progress)) = self.progress.as_ref().zip(progress) {
            let Progress { stage, done, total, primes, bits, states, steps, .. } = progress;
            callback.call1(py, (stage.to_string(), done, total, primes, bits, states, steps))?;
        }
        Ok(())
    }
}
