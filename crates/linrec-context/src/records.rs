//! How a computation saves and resumes. Without a checkpoint, all of this does nothing.

use std::sync::Arc;
use std::time::Instant;

use crate::checkpoint::Checkpoint;
use crate::{Canceller, Interruption, Payload};

/// One record of a checkpoint, and those of its parts. By default there is no checkpoint.
#[derive(Clone, Default)]
pub struct Records {
    checkpoint: Option<Arc<Checkpoint>>,
    /// The path of [`Self::within`] calls to it.
    name: String,
    canceller: Canceller,
}

impl Records {
    pub(crate) fn new(checkpoint: Arc<Checkpoint>, canceller: Canceller) -> Self {
        Self { checkpoint: Some(checkpoint), name: String::new(), canceller }
    }

    /// Whether there is a checkpoint.
    pub fn are_kept(&self) -> bool {
        self.checkpoint.is_some()
    }

    /// The records of a part of the work.
    pub fn within(&self, name: impl FnOnce() -> String) -> Self {
        let mut part = self.clone();
        if self.are_kept() {
            if !part.name.is_empty() {
                part.name.push('.');
            }
            part.name += &name();
        }
        part
    }

    /// The numbers n for which the part `{stem}{n}` has a record, ascending. A record that was
    /// saved just now may not be among them yet.
    pub fn saved_parts(&self, stem: &str) -> Vec<usize> {
        let Some(checkpoint) = &self.checkpoint else { return Vec::new() };
        let endings = checkpoint.names(&self.within(|| stem.to_owned()).name);
        let mut numbers: Vec<usize> = endings.iter().flat_map(|ending| ending.parse()).collect();
        numbers.sort_unstable();
        numbers
    }

    /// Whether any record's name goes on from this one's with `stem`.
    pub fn has_parts(&self, stem: &str) -> bool {
        let prefix = self.within(|| stem.to_owned()).name;
        self.checkpoint.as_ref().is_some_and(|checkpoint| !checkpoint.names(&prefix).is_empty())
    }

    /// Whether the record is there, whole or not.
    pub fn exists(&self) -> bool {
        self.checkpoint.as_ref().is_some_and(|checkpoint| checkpoint.path(&self.name).exists())
    }

    /// Fails unless the folder, with all that it holds, has room to grow to this size.
    pub fn require_disk(&self, bytes: f64) -> Result<(), Interruption> {
        let Some(checkpoint) = &self.checkpoint else { return Ok(()) };
        Ok(checkpoint.require_disk(bytes)?)
    }

    /// Tells the caller of trouble with the records that the work survives.
    pub fn warn(&self, message: &str) {
        self.checkpoint.iter().for_each(|checkpoint| checkpoint.warn(message));
    }

    /// The record, if it is there, whole, and of a form that `decode` accepts.
    pub fn load<T>(&self, decode: impl FnOnce(Payload) -> Option<T>) -> Option<T> {
        self.checkpoint.as_ref()?.load(&self.name, decode)
    }

    /// Replaces the record, in the background. A failure shows in [`Stop::proceed`](crate::Stop::proceed).
    pub fn save(&self, encode: impl FnOnce() -> Payload) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.store(&self.name, Some(encode()));
        }
    }

    /// Removes the record, after all that were saved before.
    pub fn discard(&self) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.store(&self.name, None);
        }
    }

    /// Removes the parts `{stem}{n}`, with those that are still on their way to the disk.
    pub fn discard_parts(&self, stem: &str) {
        let Some(checkpoint) = &self.checkpoint else { return };
        // After a failure nothing is removed, and `Stop::proceed` tells of it.
        if checkpoint.writer.flush().is_ok() {
            for number in self.saved_parts(stem) {
                self.within(|| format!("{stem}{number}")).discard();
            }
        }
    }

    /// For a loop that keeps its state in the record.
    pub fn saver(&self) -> Saver<'_> {
        Saver { records: self, last_save: Instant::now() }
    }
}

/// Saves the state of a long loop now and then, and when the caller cancels it.
pub struct Saver<'a> {
    records: &'a Records,
    last_save: Instant,
}

impl Saver<'_> {
    /// Call this after each step with what its progress report returned, which is passed on.
    pub fn after_step(
        &mut self,
        report: Result<(), Interruption>,
        encode: impl FnOnce() -> Payload,
    ) -> Result<(), Interruption> {
        let Some(checkpoint) = &self.records.checkpoint else { return report };
        let stopping = report.is_err() && self.records.canceller.is_cancelled();
        if stopping || self.last_save.elapsed() >= checkpoint.options.interval {
            self.records.save(encode);
            self.last_save = Instant::now();
        }
        report
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::{CheckpointOptions, Fingerprint};

    #[test]
    fn parts_that_were_saved_just_now_are_discarded_too() {
        /// A record of this many words keeps the writer busy while the folder is listed.
        const WORDS: usize = 1 << 20;
        let folder = tempfile::tempdir().unwrap();
        let options =
            CheckpointOptions { folder: folder.path().into(), interval: Duration::MAX, warn: None };
        let checkpoint = Checkpoint::open(options, Fingerprint::of_text("test"), "test").unwrap();
        let checkpoint = Arc::new(checkpoint);
        let records = Records::new(Arc::clone(&checkpoint), Canceller::new());
        for name in ["other-0", "part-0", "part-1"] {
            records.within(|| name.to_owned()).save(|| Payload::from_iter([vec![0; WORDS]]));
        }
        records.discard_parts("part-");
        checkpoint.writer.flush().unwrap();
        assert!(!records.has_parts("part-"));
        assert_eq!(records.saved_parts("other-"), [0]);
    }
}
