//! Counts the checks that pass and those that fail.

use anyhow::{Result, ensure};

/// The outcome of a task's checks so far.
#[derive(Default)]
pub struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    /// Counts one check, and prints the cause if it failed.
    pub fn record(&mut self, name: &str, outcome: Result<()>) {
        match outcome {
            Ok(()) => self.passed += 1,
            Err(error) => {
                self.failed += 1;
                println!("FAILED {name}: {error:#}");
            }
        }
    }

    /// Prints the counts. Having checked nothing is a failure too.
    pub fn finish(self) -> Result<()> {
        println!("{} passed, {} failed", self.passed, self.failed);
        ensure!(self.failed == 0, "some checks failed");
        ensure!(self.passed > 0, "there was nothing to check");
        Ok(())
    }
}
