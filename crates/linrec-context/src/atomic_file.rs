//! Files that appear whole or not at all, and survive a power cut once they have appeared.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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
            .prefix(".linrec-")
            .suffix(".tmp")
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
        content(file.temporary.as_file_mut())?;
        file.commit()
    }

    fn commit(self) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        self.temporary.persist(&self.target)?;
        // Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(folder(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
