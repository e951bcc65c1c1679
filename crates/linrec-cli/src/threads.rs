//! The pool that every command runs on.

use anyhow::{Context, Result};

/// Starts rayon's global pool, by default with a thread for each core that this process may use.
pub fn start(count: Option<u16>) -> Result<()> {
    widen_heap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from));
    pool.start_handler(|_| widen_heap()).build_global().context("cannot start the threads")
}

/// glibc grows a thread's heap a few pages at a time, and each step interrupts every other core.
/// Freeing one large block, never touched, makes it keep that much address space at hand: the
/// first time for the process, and after that for the calling thread.
fn widen_heap() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}
