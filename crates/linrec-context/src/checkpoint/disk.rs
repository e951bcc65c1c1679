//! The room on the disk.

use std::fs;
use std::path::Path;

/// The bytes that a folder can grow to, or at least `enough`, if its file system tells.
pub(super) fn room_in(folder: &Path, enough: f64) -> Option<f64> {
    let free = free_bytes(folder)?;
    // Asking the size of every record would tax a shared file system.
    if free >= enough {
        return Some(free);
    }
    let files = fs::read_dir(folder).ok()?.flatten().flat_map(|entry| entry.metadata());
    Some(free + files.map(|file| file.len() as f64).sum::<f64>())
}

/// Some network file systems report a size of zero.
#[cfg(unix)]
fn free_bytes(folder: &Path) -> Option<f64> {
    let system = rustix::fs::statvfs(folder).ok().filter(|system| system.f_blocks > 0)?;
    Some(system.f_bavail as f64 * system.f_frsize as f64)
}

#[cfg(not(unix))]
fn free_bytes(_: &Path) -> Option<f64> {
    None
}
