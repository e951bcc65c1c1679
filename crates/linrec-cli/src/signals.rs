//! SIGINT and SIGTERM: save, say how to resume, and end within two seconds.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use anyhow::Result;
use linrec::Canceller;

use crate::console::Console;

/// A clone watches the same signals.
#[derive(Clone, Default)]
pub struct Signals {
    pub canceller: Canceller,
    received: Arc<OnceLock<i32>>,
    advice: Arc<Mutex<String>>,
}

impl Signals {
    /// The first signal cancels the work, which then saves. The process ends regardless after a
    /// grace period or a second signal, which is safe because files only ever appear whole.
    #[cfg(unix)]
    pub fn watch(console: &Console) -> Result<Self> {
        use std::time::{Duration, Instant};

        use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

        const GRACE: Duration = Duration::from_millis(1600);
        // With a handler, a file that outgrows its limit is an error to report, not a death.
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
        let mut incoming = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
        let signals = Self::default();
        let (watcher, console) = (signals.clone(), console.clone());
        std::thread::Builder::new().spawn(move || {
            let Some(signal) = incoming.forever().next() else { return };
            watcher.received.get_or_init(|| signal);
            watcher.canceller.cancel();
            let deadline = Instant::now() + GRACE;
            // Schedulers may send SIGTERM twice, so only Ctrl-C cuts the saving short.
            while Instant::now() < deadline && incoming.pending().all(|signal| signal != SIGINT) {
                std::thread::sleep(Duration::from_millis(5));
            }
            watcher.exit_if_received(&console);
        })?;
        Ok(signals)
    }

    /// Elsewhere a signal ends the process at once, like a kill.
    #[cfg(not(unix))]
    pub fn watch(_: &Console) -> Result<Self> {
        Ok(Self::default())
    }

    /// What to say about resuming, if a signal comes.
    pub fn advise(&self, advice: String) {
        *self.advice.lock().unwrap_or_else(PoisonError::into_inner) = advice;
    }

    /// Ends the process with the conventional status, if a signal has come.
    pub fn exit_if_received(&self, console: &Console) {
        if let Some(signal) = self.received.get() {
            // The lock is never released, so only one thread says this.
            let advice = self.advice.lock().unwrap_or_else(PoisonError::into_inner);
            console.clear();
            console.print(format_args!("linrec: interrupted{advice}"));
            std::process::exit(128 + signal);
        }
    }
}
