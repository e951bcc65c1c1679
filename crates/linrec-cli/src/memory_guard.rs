//! The last resort where an estimate of memory is too low: a message, in place of a kill or an abort.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::Result;
use linrec_context::{Bytes, Interruption, address_space_limit, resident_limit, resident_memory};

use crate::console::Console;
use crate::signals::{Cause, Signals};

/// A look costs some 20 µs, and a thread fills at most about 50 MB meanwhile.
const INTERVAL: Duration = Duration::from_millis(25);

/// The system kills at its limit, so the work stops at this share of it, with room to save.
const SAFE_SHARE: f64 = 0.95;

/// The program with its libraries and its first threads maps nearly this much.
const LEAST_ADDRESS_SPACE: u64 = 20 << 20;

/// Refuses a limit under which even the guard's own threads might not start.
pub fn require_room_to_start() -> Result<(), Interruption> {
    match address_space_limit() {
        Some(limit) if limit < LEAST_ADDRESS_SPACE => Err(Interruption::OutOfMemory {
            needed: Bytes(LEAST_ADDRESS_SPACE as f64),
            limit: Bytes(limit as f64),
        }),
        _ => Ok(()),
    }
}

/// Watches what the process takes.
pub struct MemoryGuard {
    given_limit: Arc<OnceLock<u64>>,
}

impl MemoryGuard {
    pub fn start(signals: &Signals, console: &Console) -> Result<Self> {
        #[cfg(unix)]
        if let Some(limit) = address_space_limit() {
            catch_failed_allocation(limit, signals, console)?;
        }
        let given_limit = Arc::new(OnceLock::new());
        let guard = Self { given_limit: Arc::clone(&given_limit) };
        signals.spawn(console, move |signals, console| {
            if let Some(limit) = wait_until_full(&given_limit) {
                signals.stop(Cause::Memory(limit), console, || false);
            }
        })?;
        Ok(guard)
    }

    /// Takes the user's limit in place of the system's.
    pub fn limit_to(&self, bytes: u64) {
        self.given_limit.get_or_init(|| bytes);
    }
}

/// Returns the limit once it is reached, or nothing on a system that does not tell.
fn wait_until_full(given_limit: &OnceLock<u64>) -> Option<Bytes> {
    loop {
        std::thread::sleep(INTERVAL);
        let taken = resident_memory()? as f64;
        let (limit, share) = match given_limit.get() {
            Some(&limit) => (limit as f64, 1.0),
            None => (resident_limit() as f64, SAFE_SHARE),
        };
        if taken > share * limit {
            return Some(Bytes(limit));
        }
    }
}

/// A failed allocation raises SIGABRT, which kills as soon as its handler returns. So the handler
/// first wakes a watcher, and then writes to a full pipe. That holds the failed thread while the
/// watcher reports and exits. Nothing more is saved, since saving takes memory.
#[cfg(unix)]
fn catch_failed_allocation(limit: u64, signals: &Signals, console: &Console) -> Result<()> {
    use std::io::Write;

    use signal_hook::consts::SIGABRT;

    let mut incoming = signal_hook::iterator::Signals::new([SIGABRT])?;
    let (never_read, mut pipe) = std::io::pipe()?;
    // Registering makes the pipe non-blocking, which lets it be filled.
    signal_hook::low_level::pipe::register(SIGABRT, pipe.try_clone()?)?;
    while pipe.write(&[0; 4096]).is_ok() {}
    rustix::io::ioctl_fionbio(&pipe, false)?;

    // dashu, which computes with huge integers, panics where the standard library aborts.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload().downcast_ref() {
        Some(&"out of memory") => std::process::abort(),
        _ => report_panic(panic),
    }));

    let message = format!(
        "linrec: error: this needs more memory than was estimated, and has reached the limit on \
         address space, which is {}. Any checkpoint is whole.\n",
        Bytes(limit as f64)
    );
    signals.spawn(console, move |_, _| {
        let _open = never_read;
        incoming.forever().next();
        // The failed thread may hold any lock, so this takes none.
        let _ = rustix::io::write(std::io::stderr(), message.as_bytes());
        signal_hook::low_level::exit(crate::Outcome::Error as i32);
    })
}
