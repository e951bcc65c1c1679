//! How a computation saves and resumes. Without a checkpoint, all of this does nothing.
//!
//! A context stands for one record, whose name is the path of [`Context::within`] calls to it.

use std::sync::Arc;
use std::time::Instant;

use crate::checkpoint::Checkpoint;
use crate::{CheckpointError, CheckpointOptions, Context, Fingerprint, Interruption, Payload};

impl Context {
    /// Runs `work` with a checkpoint folder for this input, and waits for its last record.
    pub fn with_checkpoint<T, E: From<CheckpointError>>(
        mut self,
        options: CheckpointOptions,
        input: Fingerprint,
        description: &str,
        work: impl FnOnce(&Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let checkpoint = Arc::new(Checkpoint::open(options, input, description)?);
        self.checkpoint = Some(Arc::clone(&checkpoint));
        let outcome = work(&self);
        checkpoint.writer.flush()?;
        outcome
    }

    /// Whether there is a checkpoint.
    pub fn saves(&self) -> bool {
        self.checkpoint.is_some()
    }

    /// The context of a part of the work.
    pub fn within(&self, name: impl FnOnce() -> String) -> Self {
        let separator = if self.record.is_empty() { "" } else { "." };
        let record = if self.saves() {
            format!("{}{separator}{}", self.record, name())
        } else {
            String::new()
        };
        Self { record, ..self.clone() }
    }

    /// The numbers n for which the part `{stem}{n}` has a record, ascending.
    pub fn saved_parts(&self, stem: &str) -> Vec<usize> {
        let names = self
            .checkpoint
            .iter()
            .flat_map(|checkpoint| checkpoint.names(&self.within(|| stem.to_owned()).record));
        let mut numbers: Vec<usize> = names.filter_map(|rest| rest.parse().ok()).collect();
        numbers.sort_unstable();
        numbers
    }

    /// The record, if it is there, whole, and of a form that `decode` accepts.
    pub fn load<T>(&self, decode: impl FnOnce(Payload) -> Option<T>) -> Option<T> {
        self.checkpoint.as_ref()?.load(&self.record, decode)
    }

    /// Replaces the record, in the background. A failure shows in [`Self::proceed`].
    pub fn save(&self, encode: impl FnOnce() -> Payload) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.store(&self.record, Some(encode()));
        }
    }

    /// Removes the record, after all that were saved before.
    pub fn discard(&self) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.store(&self.record, None);
        }
    }

    /// For a loop that keeps its state in the record.
    pub fn saver(&self) -> Saver<'_> {
        Saver { context: self, last_save: Instant::now() }
    }
}

/// Saves the state of a long loop now and then, and when the caller cancels it.
pub struct Saver<'a> {
    context: &'a Context,
    last_save: Instant,
}

impl Saver<'_> {
    /// Call this after each step with what its progress report returned, which is passed on.
    pub fn after_step(
        &mut self,
        report: Result<(), Interruption>,
        encode: impl FnOnce() -> Payload,
    ) -> Result<(), Interruption> {
        let Some(checkpoint) = &self.context.checkpoint else { return report };
        let stopping = report.is_err() && self.context.canceller.is_cancelled();
        if stopping || self.last_save.elapsed() >= checkpoint.options.interval {
            self.context.save(encode);
            self.last_save = Instant::now();
        }
        report
    }
}
