//! A folder of records from which a computation resumes.
//!
//! There are no locks, which shared file systems get wrong. Every record is renamed into place
//! whole, and any whole record of a name is a valid one, whichever process wrote it.

mod disk;
mod payload;
mod record;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};

pub use payload::Payload;
pub use record::Fingerprint;
use record::{Record, Unreadable, from_text, to_text};
use writer::Writer;

use crate::{AtomicFile, Bytes};

const IDENTITY: &str = "identity";
const EXTENSION: &str = ".record";

/// Receives the report of a damaged record.
pub type WarningCallback = Arc<dyn Fn(&str) + Send + Sync>;

/// Why a checkpoint folder cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// It holds the work on something else. It is left untouched.
    #[error(
        "the checkpoint folder {folder} belongs to another input{owner}; choose another folder"
    )]
    #[non_exhaustive]
    OtherInput {
        /// The folder.
        folder: PathBuf,
        /// What it belongs to, in brackets, if that is known.
        owner: String,
    },
    /// A later release has written to it. It is left untouched.
    #[error("the checkpoint folder {0} is in the format of a later release of linrec")]
    LaterVersion(PathBuf),
    /// A record, or the list of them, cannot be read. Nothing is known to be wrong with it.
    #[error("cannot read {path} of the checkpoint: {cause}")]
    #[non_exhaustive]
    Unreadable {
        /// The record or the folder.
        path: PathBuf,
        /// What the system said.
        cause: Arc<io::Error>,
    },
    /// Its file system is too small for the work to come. The records so far are whole.
    #[error(
        "the checkpoint folder {folder} needs about {} of disk, and has room for {}",
        Bytes(*needed as f64),
        Bytes(*room as f64)
    )]
    #[non_exhaustive]
    NoRoom {
        /// The folder.
        folder: PathBuf,
        /// The estimate, in bytes.
        needed: u64,
        /// What it holds, and what is free.
        room: u64,
    },
    /// It cannot be written. The records that were saved before are still whole.
    #[error("cannot save to the checkpoint folder {folder}: {cause}")]
    #[non_exhaustive]
    Io {
        /// The folder.
        folder: PathBuf,
        /// What the system said.
        cause: Arc<io::Error>,
    },
}

fn io_error(folder: &Path, cause: io::Error) -> CheckpointError {
    CheckpointError::Io { folder: folder.to_owned(), cause: Arc::new(cause) }
}

fn unreadable(path: &Path, cause: io::Error) -> CheckpointError {
    CheckpointError::Unreadable { path: path.to_owned(), cause: Arc::new(cause) }
}

/// Where and how often to save.
#[derive(Clone)]
pub struct CheckpointOptions {
    /// The folder, which is made if it is missing.
    pub folder: PathBuf,
    /// The time between saves inside one long piece of work.
    pub interval: Duration,
    /// Told of each damaged record.
    pub warn: Option<WarningCallback>,
}

/// A folder that belongs to one input.
pub(crate) struct Checkpoint {
    pub(crate) options: CheckpointOptions,
    input: Fingerprint,
    pub(crate) writer: Writer,
}

impl Checkpoint {
    /// Claims the folder for an input, or finds that it is already this input's.
    pub(crate) fn open(
        options: CheckpointOptions,
        input: Fingerprint,
        description: &str,
    ) -> Result<Self, CheckpointError> {
        let folder = options.folder.clone();
        let failed = |cause| io_error(&folder, cause);
        fs::create_dir_all(&folder).map_err(failed)?;
        let checkpoint = Self { writer: Writer::start(&folder).map_err(failed)?, options, input };
        let payload = Payload::from_iter([from_text(description)]);
        let identity = Record { input, name: IDENTITY.to_owned(), payload }.to_bytes();
        let path = checkpoint.path(IDENTITY);
        if !checkpoint.owns(IDENTITY)? {
            // Any whole record says whose the folder is.
            for name in checkpoint.list("")? {
                if checkpoint.owns(&name)? {
                    break;
                }
            }
            // Of two processes that find the folder new, one wins, and the other reads its claim.
            let claimed = AtomicFile::write_new(&path, &identity).map_err(failed)?;
            if !claimed && !checkpoint.owns(IDENTITY)? {
                checkpoint.report_damage(IDENTITY);
                AtomicFile::write(&path, |file| file.write_all(&identity)).map_err(failed)?;
            }
        }
        AtomicFile::remove_abandoned(&folder);
        Ok(checkpoint)
    }

    /// Whether a record is there and whole. One of another input or version is an error.
    fn owns(&self, name: &str) -> Result<bool, CheckpointError> {
        let folder = self.options.folder.clone();
        let Some(bytes) = self.read(name)? else { return Ok(false) };
        match Record::from_bytes(&bytes) {
            Ok(record) if record.input == self.input => Ok(true),
            Ok(record) => {
                let description = record.payload.lists().next().filter(|_| name == IDENTITY);
                let owner =
                    description.map(|text| format!(" ({})", to_text(text))).unwrap_or_default();
                Err(CheckpointError::OtherInput { folder, owner })
            }
            Err(Unreadable::LaterVersion) => Err(CheckpointError::LaterVersion(folder)),
            Err(Unreadable::Damaged) => Ok(false),
        }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.options.folder.join(format!("{name}{EXTENSION}"))
    }

    /// The bytes of a record, if it is there. On a network, one that another process replaces
    /// during the reading is stale.
    fn read(&self, name: &str) -> Result<Option<Vec<u8>>, CheckpointError> {
        use io::ErrorKind::{NotFound, StaleNetworkFileHandle};
        let path = self.path(name);
        match fs::read(&path) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(cause) if matches!(cause.kind(), NotFound | StaleNetworkFileHandle) => Ok(None),
            Err(cause) => Err(unreadable(&path, cause)),
        }
    }

    fn list(&self, prefix: &str) -> Result<Vec<String>, CheckpointError> {
        let folder = &self.options.folder;
        let entries = fs::read_dir(folder).map_err(|cause| unreadable(folder, cause))?;
        let names = entries.flatten().filter_map(|entry| entry.file_name().into_string().ok());
        let rest = |name: String| Some(name.strip_prefix(prefix)?.strip_suffix(EXTENSION)?.into());
        Ok(names.filter_map(rest).collect())
    }

    /// What follows `prefix` in the names of the records. A failure shows in the writer's status.
    pub(crate) fn names(&self, prefix: &str) -> Vec<String> {
        self.list(prefix).map_err(|error| self.writer.fail(error)).unwrap_or_default()
    }

    /// A record that is damaged, or that `decode` cannot use, is reported and counts as missing.
    /// One that cannot be read may hold a night's work, so that stops the run.
    pub(crate) fn load<T>(
        &self,
        name: &str,
        decode: impl FnOnce(Payload) -> Option<T>,
    ) -> Option<T> {
        let bytes = self.read(name).map_err(|error| self.writer.fail(error)).ok()??;
        let record = Record::from_bytes(&bytes)
            .ok()
            .filter(|record| record.input == self.input && record.name == name);
        let value = record.and_then(|record| decode(record.payload));
        if value.is_none() {
            self.report_damage(name);
        }
        value
    }

    fn report_damage(&self, name: &str) {
        let path = self.path(name);
        let path = path.display();
        self.warn(&format!("the checkpoint record {path} is damaged; it will be computed again"));
    }

    pub(crate) fn warn(&self, message: &str) {
        self.options.warn.iter().for_each(|warn| warn(message));
    }

    /// A file system that does not tell its free space is taken to have enough.
    pub(crate) fn require_disk(&self, bytes: f64) -> Result<(), CheckpointError> {
        let folder = &self.options.folder;
        match disk::room_in(folder, bytes) {
            Some(room) if room < bytes => Err(CheckpointError::NoRoom {
                folder: folder.clone(),
                needed: bytes as u64,
                room: room as u64,
            }),
            _ => Ok(()),
        }
    }

    /// `None` removes the record.
    pub(crate) fn store(&self, name: &str, payload: Option<Payload>) {
        let record =
            payload.map(|payload| Record { input: self.input, name: name.to_owned(), payload });
        self.writer.store(self.path(name), record);
    }
}
