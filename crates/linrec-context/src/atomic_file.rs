//! Files that appear whole or not at all, and survive a power cut once they have appeared.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{NamedTempFile, PersistError};

const PREFIX: &str = ".linrec-";
const SUFFIX: &str = ".tmp";

/// A temporary file beside its target. Dropping it leaves the target as it was.
#[derive(Debug)]
pub struct AtomicFile {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl AtomicFile {
    /// Starts a replacement for `target`, with the permissions that it has or would be given.
    pub fn create(target: &Path) -> io::Result<Self> {
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let temporary = tempfile::Builder::new()
            .prefix(PREFIX)
            .suffix(SUFFIX)
            .make_in(folder(target), create)?;
        if let Ok(metadata) = fs::metadata(target) {
            // Some file systems have no permissions to set.
            let _ = temporary.as_file().set_permissions(metadata.permissions());
        }
        Ok(Self { temporary, target: target.to_owned() })
    }

    /// Replaces `target` with what `content` writes.
    pub fn write(
        target: &Path,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut file = Self::create(target)?;
        content(file.file())?;
        file.replace_target()
    }

    pub(crate) fn file(&mut self) -> &mut File {
        self.temporary.as_file_mut()
    }

    pub(crate) fn replace_target(self) -> io::Result<()> {
        self.commit(|temporary, target| temporary.persist(target))
    }

    /// Writes the content over the target's, which keeps the target's owner. If that fails half
    /// way, the temporary file stays, and the error names it.
    pub(crate) fn overwrite_target(mut self) -> io::Result<()> {
        self.file().sync_all()?;
        let mut source = self.temporary.reopen()?;
        let mut target = File::options().write(true).truncate(true).open(&self.target)?;
        io::copy(&mut source, &mut target).and_then(|_| target.sync_all()).map_err(|cause| {
            self.temporary.disable_cleanup(true);
            let kept = self.temporary.path().display();
            io::Error::new(cause.kind(), format!("{cause}; the whole content is in {kept}"))
        })
    }

    /// Writes `target` unless it exists, and says whether it did.
    pub(crate) fn write_new(target: &Path, content: &[u8]) -> io::Result<bool> {
        let mut file = Self::create(target)?;
        file.temporary.write_all(content)?;
        match file.commit(|temporary, target| temporary.persist_noclobber(target)) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
            // Some file systems have neither hard links nor an exclusive rename.
            Err(_) if !target.exists() => {
                Self::write(target, |file| file.write_all(content)).map(|()| true)
            }
            written => written.map(|()| true),
        }
    }

    /// Removes the temporary files that killed processes left in a folder long ago.
    pub(crate) fn remove_abandoned(folder: &Path) {
        const LONG_AGO: Duration = Duration::from_secs(24 * 3600);
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let ours = entry
                .file_name()
                .to_str()
                .is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX));
            let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
            if ours && age().is_some_and(|age| age > LONG_AGO) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn commit(
        self,
        rename: fn(NamedTempFile, &Path) -> Result<File, PersistError>,
    ) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        rename(self.temporary, &self.target)?;
        // Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(folder(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
