//! A file that a user names for a result.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::AtomicFile;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes where a shell's `>` would, but a plain file appears whole or not at all.
#[derive(Debug)]
pub enum OutputFile {
    /// One of this process's descriptors, such as `/dev/stderr`. Whoever opened it may write
    /// before and after, so the position in it must be shared.
    Open(File),
    /// A device or a pipe, which cannot be replaced by renaming.
    Stream(PathBuf),
    /// A plain file, which need not exist yet. The path has no links.
    Plain(PathBuf),
}

impl OutputFile {
    /// Fails now, not after the work, if the file cannot be written.
    pub fn new(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            path = in_real_folder(&path)?;
            if let Some(number) = own_descriptor(&path) {
                return Ok(duplicate(number).map_or(Self::Stream(path), Self::Open));
            }
            let Ok(target) = fs::read_link(&path) else { return Self::without_links(path) };
            // Another process's descriptor is a link that names no file.
            if fs::metadata(&path).is_ok_and(|target| !target.is_file() && !target.is_dir()) {
                return Ok(Self::Stream(path));
            }
            path = path.with_file_name(target);
        }
        Err(io::Error::other("its symbolic links go round in a circle"))
    }

    fn without_links(path: PathBuf) -> io::Result<Self> {
        if let Ok(metadata) = fs::metadata(&path) {
            if metadata.is_dir() {
                return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"));
            }
            if !metadata.is_file() {
                return Ok(Self::Stream(path));
            }
            // Renaming asks only for the folder's permission, so the file's is asked for here.
            if metadata.permissions().readonly() {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
            }
            File::options().write(true).open(&path)?;
        }
        AtomicFile::create(&path)?;
        Ok(Self::Plain(path))
    }

    /// Whether writing would replace this file.
    pub fn replaces(&self, other: &Path) -> bool {
        matches!(self, Self::Plain(path) if fs::canonicalize(other).is_ok_and(|other| other == *path))
    }

    /// A plain file keeps its owner, group and permissions.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self {
            Self::Open(file) => content(&mut &*file),
            Self::Stream(path) => content(&mut File::options().append(true).open(path)?),
            Self::Plain(path) => {
                let mut new = AtomicFile::create(path)?;
                content(new.file())?;
                match fs::metadata(path) {
                    Ok(old) if take_over_owner(new.file(), &old).is_err() => new.overwrite_target(),
                    _ => new.replace_target(),
                }
            }
        }
    }
}

/// The same file, with every link resolved but its own.
fn in_real_folder(path: &Path) -> io::Result<PathBuf> {
    // A name that ends in a separator can only be a folder's.
    let is_folder = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    let absolute = std::path::absolute(path)?;
    match (absolute.parent(), absolute.file_name()) {
        (Some(folder), Some(name)) if !is_folder => Ok(fs::canonicalize(folder)?.join(name)),
        _ => fs::canonicalize(path),
    }
}

/// The N of `/dev/fd/N`, under any name that the folder has.
fn own_descriptor(path: &Path) -> Option<i32> {
    let folders = ["/dev/fd", "/proc/self/fd"].into_iter().flat_map(fs::canonicalize);
    folders.into_iter().find(|folder| path.parent() == Some(folder))?;
    path.symlink_metadata().ok()?;
    path.file_name()?.to_str()?.parse().ok()
}

/// Linux opens `/dev/fd/N` anew, with a position of its own. Other systems duplicate it.
#[cfg(target_os = "linux")]
fn duplicate(number: i32) -> io::Result<File> {
    use std::os::fd::AsFd;

    use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};

    let copy = match number {
        1 => io::stdout().as_fd().try_clone_to_owned()?,
        2 => io::stderr().as_fd().try_clone_to_owned()?,
        _ => {
            let process = pidfd_open(getpid(), PidfdFlags::empty())?;
            pidfd_getfd(process, number, PidfdGetfdFlags::empty())?
        }
    };
    Ok(copy.into())
}

#[cfg(not(target_os = "linux"))]
fn duplicate(number: i32) -> io::Result<File> {
    File::options().write(true).open(format!("/dev/fd/{number}"))
}

/// Only root can give a file away, and only a member can give it to a group.
#[cfg(unix)]
fn take_over_owner(new: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let own = new.metadata()?;
    if own.uid() == old.uid() && own.gid() == old.gid() {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))
}

#[cfg(not(unix))]
fn take_over_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
