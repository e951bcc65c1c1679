//! The pool that every command runs on, and the allocator's heaps for it.

use anyhow::{Context, Result};
use linrec_context::{address_space_limit, default_threads};

/// Starts rayon's global pool, by default with a thread for each core that this process may use.
pub fn start(count: Option<u16>) -> Result<()> {
    let count = count.map_or_else(default_threads, usize::from);
    widen_heap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).start_handler(|_| widen_heap());
    pool.build_global().with_context(|| match address_space_limit() {
        Some(limit) => format!(
            "cannot start {count} threads: each needs 2 MiB of memory, and the limit is {}",
            linrec_context::Bytes(limit as f64)
        ),
        None => "cannot start the threads".to_owned(),
    })
}

/// glibc grows a thread's heap a few pages at a time, and each step interrupts every other core.
/// Freeing one large block, never touched, makes it keep that much address space at hand: the
/// first time for the process, and after that for the calling thread.
fn widen_heap() {
    if address_space_limit().is_none() {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
    }
}

/// glibc reserves 64 MiB of address space for each thread's heap, and where that fails it takes a
/// page for every allocation. So under a limit the threads share one heap for each GiB. glibc
/// reads that setting only as a process starts, so the process starts again.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn share_heaps_under_a_limit() {
    use std::env;
    use std::os::unix::process::CommandExt;

    const HEAPS: &str = "MALLOC_ARENA_MAX";
    if let Some(limit) = address_space_limit()
        && env::var_os(HEAPS).is_none()
        && let Ok(program) = env::current_exe()
    {
        let heaps = (limit >> 30).max(1).to_string();
        let mut again = std::process::Command::new(program);
        again.args(env::args_os().skip(1)).env(HEAPS, heaps);
        // A failed allocation must not print a backtrace, which allocates.
        again.env_remove("RUST_BACKTRACE");
        // This returns only if it fails, and then the heaps stay as they are.
        let _ = again.exec();
    }
}

/// Other allocators reserve little.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn share_heaps_under_a_limit() {}
