//! What the machine, its control groups, Slurm and `ulimit` allow this process.

use std::path::Path;
use std::sync::OnceLock;
use std::{env, fs, thread};

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// A thread reserves 2 MiB for its stack, so these many bytes for each leave seven eighths of a
/// limited address space to the work.
const ADDRESS_SPACE_PER_THREAD: u64 = 16 << 20;

/// The least of the machine's memory and all limits on this process.
pub fn available_memory() -> u64 {
    resident_limit().min(address_space_limit().unwrap_or(u64::MAX))
}

/// The memory that the process may fill before it is slowed down or killed.
pub fn resident_limit() -> u64 {
    static LIMIT: OnceLock<u64> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let limits = [
            machine_memory(),
            group_limit(&groups, Path::new("/sys/fs/cgroup")),
            slurm_memory(positive_variable),
        ];
        limits.into_iter().flatten().min().unwrap_or(u64::MAX)
    })
}

/// The lower of `ulimit -v` and `ulimit -d`. Past it, an allocation fails.
#[cfg(unix)]
pub fn address_space_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|limit| getrlimit(limit).current).min()
}

/// Other systems have no such limit.
#[cfg(not(unix))]
pub fn address_space_limit() -> Option<u64> {
    None
}

/// The size of a pool that nobody has chosen: the cores that this process may use, or fewer if
/// Slurm or the address space says so.
pub fn default_threads() -> usize {
    let cores = || thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    let wanted = positive_variable("RAYON_NUM_THREADS").unwrap_or_else(cores);
    let limits = [
        positive_variable("SLURM_CPUS_PER_TASK"),
        address_space_limit().map(|bytes| bytes / ADDRESS_SPACE_PER_THREAD),
    ];
    limits.into_iter().flatten().fold(wanted, u64::min).max(1) as usize
}

/// The bytes that the process has filled, where the system has `/proc`. The pages of files are
/// left out, since the system can drop them.
pub fn resident_memory() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let value = |key| status.lines().find_map(|line| line.strip_prefix(key));
    let value = value("RssAnon:").or_else(|| value("VmRSS:"))?;
    let kibibytes: u64 = value.trim_end_matches("kB").trim().parse().ok()?;
    Some(kibibytes << 10)
}

fn machine_memory() -> Option<u64> {
    let ram = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    Some(System::new_with_specifics(ram).total_memory()).filter(|&total| total > 0)
}

/// Slurm writes 0 for "no limit".
fn positive_variable(name: &str) -> Option<u64> {
    env::var(name).ok()?.trim().parse().ok().filter(|&value| value > 0)
}

/// Slurm counts in mebibytes.
fn slurm_memory(variable: impl Fn(&str) -> Option<u64>) -> Option<u64> {
    let cpus = variable("SLURM_CPUS_PER_TASK").or_else(|| variable("SLURM_CPUS_ON_NODE"));
    let by_cpus = variable("SLURM_MEM_PER_CPU").map(|each| each.saturating_mul(cpus.unwrap_or(1)));
    let mebibytes = by_cpus.into_iter().chain(variable("SLURM_MEM_PER_NODE")).min()?;
    Some(mebibytes.saturating_mul(1 << 20))
}

/// The lowest limit of a process's groups and their ancestors, in either version of cgroups.
/// Slurm and systemd set theirs on an ancestor.
fn group_limit(groups: &str, root: &Path) -> Option<u64> {
    let mut limits = Vec::new();
    // Each line is `number:controllers:group`.
    for line in groups.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (mount, files) = if controllers.is_empty() {
            (root.to_owned(), &["memory.max", "memory.high"][..])
        } else if controllers.split(',').any(|name| name == "memory") {
            (root.join("memory"), &["memory.limit_in_bytes"][..])
        } else {
            continue;
        };
        for ancestor in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = mount.join(ancestor);
            limits.extend(files.iter().filter_map(|file| number_in(&folder.join(file))));
        }
    }
    limits.into_iter().min()
}

fn number_in(file: &Path) -> Option<u64> {
    fs::read_to_string(file).ok()?.trim().parse().ok()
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
            ("job/slow/memory.high", "300\n"),
            ("memory/a/memory.limit_in_bytes", "70\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        assert_eq!(group_limit("0::/job/step\n", root.path()), Some(500));
        assert_eq!(group_limit("0::/job/slow/task\n", root.path()), Some(300));
        assert_eq!(group_limit("5:cpu:/job\n4:blkio,memory:/a/b\n", root.path()), Some(70));
        assert_eq!(group_limit("0::/other\n", root.path()), None);
    }

    #[test]
    fn slurm_gives_memory_by_the_node_or_by_the_cpu() {
        let limit = |variables: &[(&str, u64)]| {
            let value = |name: &str| Some(variables.iter().find(|pair| pair.0 == name)?.1);
            slurm_memory(value).map(|bytes| bytes >> 20)
        };
        assert_eq!(limit(&[("SLURM_CPUS_PER_TASK", 4)]), None);
        assert_eq!(limit(&[("SLURM_MEM_PER_NODE", 900), ("SLURM_CPUS_PER_TASK", 4)]), Some(900));
        assert_eq!(limit(&[("SLURM_MEM_PER_CPU", 100)]), Some(100));
        assert_eq!(limit(&[("SLURM_MEM_PER_CPU", 100), ("SLURM_CPUS_ON_NODE", 8)]), Some(800));
        assert_eq!(limit(&[("SLURM_MEM_PER_CPU", 100), ("SLURM_CPUS_PER_TASK", 4)]), Some(400));
    }
}
