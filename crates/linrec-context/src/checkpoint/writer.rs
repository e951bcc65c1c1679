//! A thread that writes records in order, so that no worker waits for the disk.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io, thread};

use crossbeam_channel::{Sender, bounded};

use super::record::Record;
use super::{CheckpointError, io_error};
use crate::AtomicFile;

/// The records that may wait in memory.
const BACKLOG: usize = 4;

enum Request {
    Store(PathBuf, Option<Record>),
    /// Dropping the sender says that all before it is done.
    Flush(Sender<()>),
}

pub(crate) struct Writer {
    requests: Sender<Request>,
    failure: Arc<OnceLock<CheckpointError>>,
}

impl Writer {
    pub(super) fn start(folder: &Path) -> io::Result<Self> {
        let (requests, queue) = bounded(BACKLOG);
        let failure = Arc::new(OnceLock::new());
        let failed = Arc::clone(&failure);
        let folder = folder.to_owned();
        thread::Builder::new().spawn(move || {
            for request in queue {
                match request {
                    // What could not be read must not be replaced, and a record goes only once
                    // what replaces it is safe.
                    Request::Store(..) if failed.get().is_some() => {}
                    Request::Store(path, Some(record)) => {
                        if let Err(cause) =
                            AtomicFile::write(&path, |file| file.write_all(&record.to_bytes()))
                        {
                            failed.get_or_init(|| io_error(&folder, cause));
                        }
                    }
                    // If it stays, no harm is done.
                    Request::Store(path, None) => drop(fs::remove_file(path)),
                    Request::Flush(done) => drop(done),
                }
            }
        })?;
        Ok(Self { requests, failure })
    }

    pub(super) fn store(&self, path: PathBuf, record: Option<Record>) {
        self.requests
            .send(Request::Store(path, record))
            .expect("the writer runs while it has a sender");
    }

    /// Notes a failure to read. No record is changed after that.
    pub(super) fn fail(&self, error: CheckpointError) {
        self.failure.get_or_init(|| error);
    }

    /// The first failure so far.
    pub(crate) fn status(&self) -> Result<(), CheckpointError> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    /// Waits until all records are on the disk.
    pub(crate) fn flush(&self) -> Result<(), CheckpointError> {
        let (done, wait) = bounded(0);
        self.requests.send(Request::Flush(done)).expect("the writer runs while it has a sender");
        let _ = wait.recv();
        self.status()
    }
}
