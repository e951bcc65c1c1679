//! Counts the memory that reading holds, against the caller's limit.

use std::fmt;
use std::io::{BufRead, BufReader, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Cause;

type Check = dyn Fn(u64) -> Result<(), String> + Send + Sync;

/// The memory that an input may take. A clone shares the count. The default has no limit.
#[derive(Clone, Default)]
pub struct Room {
    check: Option<Arc<Check>>,
    held: Arc<AtomicU64>,
}

impl Room {
    /// `check` is given the bytes that reading is about to hold, each time that they have grown by
    /// a few percent. Its error, which should name the need and the limit, ends the reading.
    pub fn new<E: fmt::Display>(
        check: impl Fn(u64) -> Result<(), E> + Send + Sync + 'static,
    ) -> Self {
        let check = move |bytes| check(bytes).map_err(|error| error.to_string());
        Self { check: Some(Arc::new(check)), held: Arc::default() }
    }

    /// Counts this many more bytes, and fails if they do not fit.
    pub fn hold(&self, bytes: usize) -> Result<(), Cause> {
        /// Asking the machine for its limit is slow, so it waits for 256 KiB and for 1/64.
        const LEAST_SHIFT: u32 = 18;
        const LEADING_BITS: u32 = 5;
        /// The allocator keeps what growing buffers leave behind: a quarter more is allowed for.
        const WASTE_DIVISOR: u64 = 4;
        let before = self.held.fetch_add(bytes as u64, Ordering::Relaxed);
        let after = before.saturating_add(bytes as u64);
        let shift = after.max(1).ilog2().saturating_sub(LEADING_BITS).max(LEAST_SHIFT);
        match &self.check {
            Some(check) if before >> shift != after >> shift => {
                check(after + after / WASTE_DIVISOR).map_err(Cause::NoRoom)
            }
            _ => Ok(()),
        }
    }

    /// All the bytes of a source.
    pub fn read_to_end(&self, source: impl Read) -> Result<Vec<u8>, Cause> {
        let mut source = BufReader::new(source);
        let mut bytes = Vec::new();
        loop {
            let count = match source.fill_buf() {
                Ok([]) => return Ok(bytes),
                Ok(ready) => {
                    self.extend(&mut bytes, ready)?;
                    ready.len()
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => 0,
                Err(error) => return Err(error.into()),
            };
            source.consume(count);
        }
    }

    /// Grows by an eighth, where doubling would claim address space that a limit may not have.
    #[inline]
    pub(crate) fn reserve<T>(&self, items: &mut Vec<T>, more: usize) -> Result<(), Cause> {
        if items.capacity() - items.len() >= more {
            return Ok(());
        }
        let more = more.max(items.len() / 8).max(16);
        self.hold((items.len() + more - items.capacity()) * size_of::<T>())?;
        items.reserve_exact(more);
        Ok(())
    }

    #[inline]
    pub(crate) fn push<T>(&self, items: &mut Vec<T>, item: T) -> Result<(), Cause> {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }

    pub(crate) fn extend(&self, bytes: &mut Vec<u8>, more: &[u8]) -> Result<(), Cause> {
        self.reserve(bytes, more.len())?;
        bytes.extend_from_slice(more);
        Ok(())
    }
}

impl fmt::Debug for Room {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Room").field("held", &self.held).finish_non_exhaustive()
    }
}
