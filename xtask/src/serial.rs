//! The time that a process spends where it has no parallel code.
//!
//! A thread that has work is runnable even while it waits for a core, so this does not depend on
//! the cores that the machine has. An idle thread of rayon's stays runnable for some tens of
//! microseconds, so gaps shorter than that are not seen.

use std::fs;
use std::process::Child;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

/// A look takes about a fifth of this.
const INTERVAL: Duration = Duration::from_millis(1);

/// Watches a process until it ends. Returns the seconds in which at most one thread was runnable.
pub fn seconds(child: &mut Child) -> Result<f64> {
    let mut serial = Duration::ZERO;
    let mut last_look = Instant::now();
    while child.try_wait()?.is_none() {
        std::thread::sleep(INTERVAL);
        let is_serial = runnable_threads(child.id())? <= 1;
        let since = std::mem::replace(&mut last_look, Instant::now()).elapsed();
        if is_serial {
            serial += since;
        }
    }
    Ok(serial.as_secs_f64())
}

fn runnable_threads(process: u32) -> Result<usize> {
    let threads = fs::read_dir(format!("/proc/{process}/task")).context("this needs Linux")?;
    let statuses =
        threads.flatten().flat_map(|thread| fs::read_to_string(thread.path().join("stat")));
    // The state follows the name, which is in brackets.
    let is_runnable =
        |status: &String| status.rsplit_once(") ").is_some_and(|(_, rest)| rest.starts_with('R'));
    Ok(statuses.filter(is_runnable).count())
}
