//! Stopping from outside the work, for a signal or for want of memory: save, say how to resume,
//! and end within two seconds.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use linrec::Canceller;
use linrec_context::Bytes;

use crate::Outcome;
use crate::console::Console;

/// The time that the work gets to save. It leaves some of the two seconds for ending.
const GRACE: Duration = Duration::from_millis(1600);

/// Why the work is stopped.
#[derive(Clone, Copy)]
pub enum Cause {
    #[cfg_attr(not(unix), expect(dead_code))]
    Signal(i32),
    /// An estimate was too low, and this limit is reached.
    Memory(Bytes),
}

/// A clone watches the same signals.
#[derive(Clone, Default)]
pub struct Signals {
    pub canceller: Canceller,
    received: Arc<OnceLock<Cause>>,
    advice: Arc<Mutex<String>>,
}

impl Signals {
    /// Watches for SIGINT and SIGTERM.
    #[cfg(unix)]
    pub fn watch(console: &Console) -> Result<Self> {
        use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

        // With a handler, a file that outgrows its limit is an error to report, not a death.
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
        let mut incoming = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
        let signals = Self::default();
        signals.spawn(console, move |signals, console| {
            let Some(signal) = incoming.forever().next() else { return };
            // Schedulers may send SIGTERM twice, so only Ctrl-C cuts the saving short.
            let is_impatient = || incoming.pending().any(|signal| signal == SIGINT);
            signals.stop(Cause::Signal(signal), console, is_impatient);
        })?;
        Ok(signals)
    }

    /// Elsewhere a signal ends the process at once, like a kill.
    #[cfg(not(unix))]
    pub fn watch(_: &Console) -> Result<Self> {
        Ok(Self::default())
    }

    /// Starts a thread that may [`Self::stop`] the work.
    pub fn spawn(
        &self,
        console: &Console,
        watch: impl FnOnce(&Self, &Console) + Send + 'static,
    ) -> Result<()> {
        // Ample for a message, and little of a limited address space.
        const STACK: usize = 128 << 10;
        let signals = self.clone();
        let console = console.clone();
        let thread = std::thread::Builder::new().stack_size(STACK);
        thread.spawn(move || watch(&signals, &console))?;
        Ok(())
    }

    /// Cancels the work, which then saves. The process ends regardless after a grace period, which
    /// is safe because files only ever appear whole.
    pub fn stop(&self, cause: Cause, console: &Console, mut is_impatient: impl FnMut() -> bool) {
        self.received.get_or_init(|| cause);
        self.canceller.cancel();
        let deadline = Instant::now() + GRACE;
        while Instant::now() < deadline && !is_impatient() {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.exit_if_received(console);
    }

    /// What to say about resuming, if the work is stopped.
    pub fn advise(&self, advice: String) {
        *self.advice.lock().unwrap_or_else(PoisonError::into_inner) = advice;
    }

    /// Ends the process with the conventional status, if the work has been stopped.
    pub fn exit_if_received(&self, console: &Console) {
        let Some(&cause) = self.received.get() else { return };
        // The lock is never released, so only one thread says this.
        let advice = self.advice.lock().unwrap_or_else(PoisonError::into_inner);
        console.clear();
        let status = match cause {
            Cause::Signal(signal) => {
                console.print(format_args!("linrec: interrupted{advice}"));
                128 + signal
            }
            Cause::Memory(limit) => {
                console.print(format_args!(
                    "linrec: error: this needs more memory than was estimated, and has reached \
                     the limit, which is {limit}{advice}"
                ));
                Outcome::Error as i32
            }
        };
        std::process::exit(status);
    }
}
