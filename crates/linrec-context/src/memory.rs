//! Whether an estimate fits in memory.

use std::fmt;

use crate::Interruption;
use crate::allowance::{address_space_limit, resident_limit};

/// What the program takes before any work, and each thread beside it: measured on tiny jobs.
const PROCESS_BYTES: f64 = (11 << 20) as f64;
const THREAD_BYTES: f64 = (1 << 20) as f64;

/// A thread's stack, which takes address space whether it is used or not.
const STACK_BYTES: f64 = (2 << 20) as f64;

/// The threads beside the pool: the main one, two that watch for signals and memory, and one that
/// writes records.
const OTHER_THREADS: usize = 4;

/// A limit on memory, and what the callers hold of it.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    given_limit: Option<u64>,
    threads: usize,
    held: f64,
    /// The jobs that run side by side, and share the rest.
    sharers: usize,
}

impl Budget {
    /// For a process with this many threads at work. A given limit replaces what the machine
    /// allows, but one on address space still holds.
    pub fn new(given_limit: Option<u64>, threads: usize) -> Self {
        Self { given_limit, threads, held: 0.0, sharers: 1 }
    }

    /// For work during which the caller holds this many more bytes.
    pub fn holding(self, bytes: f64) -> Self {
        Self { held: self.held + bytes * self.sharers as f64, ..self }
    }

    pub(crate) fn shared_by(self, jobs: usize) -> Self {
        Self { sharers: self.sharers * jobs, ..self }
    }

    /// Fails, with the estimate, unless there is room for this many more bytes.
    pub fn require(&self, bytes: f64) -> Result<(), Interruption> {
        self.room_for(1, bytes).map(drop)
    }

    /// How many of `wanted` things of this size there is room for: at least one, or an error.
    pub fn room_for(&self, wanted: usize, bytes: f64) -> Result<usize, Interruption> {
        let held = PROCESS_BYTES + THREAD_BYTES * self.threads as f64 + self.held;
        let mut room = Room::of(self.given_limit.unwrap_or_else(resident_limit), held);
        if let Some(limit) = address_space_limit() {
            let stacks = STACK_BYTES * (self.threads + OTHER_THREADS) as f64;
            room = room.lesser(Room::of(limit, held + stacks));
        }
        // Jobs side by side were started on an estimate: one goes on if it would fit alone.
        if bytes > room.free() {
            return Err(Interruption::OutOfMemory {
                needed: Bytes(room.taken + bytes),
                limit: Bytes(room.limit),
            });
        }
        let each = bytes * self.sharers as f64;
        Ok(((room.free() / each) as usize).clamp(1, wanted.max(1)))
    }
}

/// A limit, and how much of it is spoken for.
#[derive(Clone, Copy)]
struct Room {
    limit: f64,
    taken: f64,
}

impl Room {
    fn of(limit: u64, taken: f64) -> Self {
        Self { limit: limit as f64, taken }
    }

    fn free(self) -> f64 {
        self.limit - self.taken
    }

    fn lesser(self, other: Self) -> Self {
        if other.free() < self.free() { other } else { self }
    }
}

/// A size in memory. Estimates can exceed any integer type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bytes(pub f64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut size = self.0;
        for unit in ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"] {
            if size < 1024.0 {
                return write!(f, "{size:.*} {unit}", usize::from(size < 100.0 && size != self.0));
            }
            size /= 1024.0;
        }
        if self.0.is_finite() {
            write!(f, "{:.0e} bytes", self.0)
        } else {
            f.write_str("10^308 bytes or more")
        }
    }
}
