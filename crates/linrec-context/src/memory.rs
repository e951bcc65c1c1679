//! How much memory there is to use.

use std::fmt;
use std::fs;
use std::path::Path;

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use crate::{Context, Interruption};

/// What the program takes before any work, and each thread beside it.
const PROCESS_BYTES: f64 = (11 << 20) as f64;
const THREAD_BYTES: f64 = (1 << 20) as f64;

/// Any machine has this much, and asking it takes longer than a job this small does.
const ALWAYS_AVAILABLE: f64 = (64 << 20) as f64;

impl Context {
    /// Keeps within this many bytes, in place of what the machine allows.
    pub fn with_max_memory(self, max_memory: Option<u64>) -> Self {
        Self { max_memory, ..self }
    }

    /// For work during which the caller holds this many more bytes.
    pub fn holding(&self, bytes: f64) -> Self {
        Self { held_memory: self.held_memory + bytes * self.sharers as f64, ..self.clone() }
    }

    /// Fails, with the estimate, unless there is room for this many more bytes.
    pub fn require_memory(&self, bytes: f64) -> Result<(), Interruption> {
        self.room_for(1, bytes).map(drop)
    }

    /// How many of `wanted` things of this size there is room for: at least one, or an error.
    pub fn room_for(&self, wanted: usize, bytes: f64) -> Result<usize, Interruption> {
        let held = PROCESS_BYTES + THREAD_BYTES * self.pool_size() as f64 + self.held_memory;
        let each = bytes * self.sharers as f64;
        let limit = match self.max_memory {
            None if held + wanted as f64 * each < ALWAYS_AVAILABLE => return Ok(wanted),
            limit => limit.unwrap_or_else(available_memory) as f64,
        };
        // Jobs side by side were started on an estimate: one goes on if it would fit alone.
        if held + bytes > limit {
            return Err(Interruption::OutOfMemory {
                needed: Bytes(held + bytes),
                limit: Bytes(limit),
            });
        }
        Ok((((limit - held) / each) as usize).clamp(1, wanted.max(1)))
    }
}

/// A size in memory. Estimates can exceed any integer type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bytes(pub f64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut size = self.0;
        for unit in ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"] {
            if size < 1024.0 {
                return write!(f, "{size:.*} {unit}", usize::from(size < 100.0 && size != self.0));
            }
            size /= 1024.0;
        }
        if self.0.is_finite() {
            write!(f, "{:.0e} bytes", self.0)
        } else {
            f.write_str("10^308 bytes or more")
        }
    }
}

/// The machine's memory, or the limit of this process's control group if that is lower.
pub fn available_memory() -> u64 {
    let system = System::new_with_specifics(
        RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram()),
    );
    let machine = Some(system.total_memory()).filter(|&total| total > 0).unwrap_or(u64::MAX);
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    machine.min(group_limit(&groups, Path::new("/sys/fs/cgroup")).unwrap_or(u64::MAX))
}

/// The lowest limit of a process's groups and their ancestors, in either version of cgroups.
/// Slurm and systemd set theirs on an ancestor.
fn group_limit(groups: &str, root: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, file) = match controllers {
            "" => ("", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read = |group: &Path| {
            fs::read_to_string(root.join(folder).join(group).join(file)).ok()?.trim().parse().ok()
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_limit_of_any_ancestor_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("job/memory.max", "500\n"),
            ("job/step/memory.max", "max\n"),
            ("memory/a/memory.limit_in_bytes", "70\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        assert_eq!(group_limit("0::/job/step\n", root.path()), Some(500));
        assert_eq!(group_limit("5:cpu:/job\n4:blkio,memory:/a/b\n", root.path()), Some(70));
        assert_eq!(group_limit("0::/other\n", root.path()), None);
    }
}
