//! The flags of jobs that may run all night.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use linrec::{Shard, Solver};

use crate::Setting;

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
pub struct LongRun {
    /// Save the work in DIR. Running the same command again resumes
    #[arg(long, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// The time between saves inside a long batch or proof [default: 20]
    #[arg(long, value_name = "SECONDS", requires = "checkpoint", value_parser = seconds)]
    checkpoint_interval: Option<Duration>,
    /// Stay under SIZE, such as 500M or 16G [default: what the machine, its cgroup and Slurm allow]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<u64>,
}

impl LongRun {
    /// A job among several gets a subfolder of the checkpoint.
    pub fn configure(
        &self,
        mut solver: Solver,
        subfolder: Option<&Path>,
        setting: &Setting,
    ) -> Solver {
        if let Some(bytes) = self.max_memory {
            setting.memory_guard.limit_to(bytes);
            solver = solver.max_memory(bytes);
        }
        let Some(folder) = &self.checkpoint else {
            setting.signals.advise("; with --checkpoint DIR, a run can resume".to_owned());
            return solver;
        };
        setting.signals.advise(format!(
            "\nThe work is saved in {}. To resume, run the same command again.",
            folder.display()
        ));
        if let Some(interval) = self.checkpoint_interval {
            solver = solver.checkpoint_interval(interval);
        }
        solver.checkpoint(subfolder.map_or(folder.clone(), |subfolder| folder.join(subfolder)))
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 20 or 0.5".to_owned())
}

/// Every unit is a power of 1024, as in Slurm: `2G`, `2GB` and `2GiB` are the same.
pub fn size(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == prefix);
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or_else(|| "expected a size, such as 500M or 1.5G".to_owned())
}

pub fn shard(text: &str) -> Result<Shard, String> {
    let shard = text
        .split_once('/')
        .and_then(|(index, count)| Shard::new(index.parse().ok()?, count.parse().ok()?));
    shard.ok_or_else(|| "expected I/K with 0 <= I < K <= 10000, such as 0/4".to_owned())
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_take_any_usual_unit() {
        for (text, bytes) in [
            ("4096", 4096),
            ("500M", 500 << 20),
            ("1.5g", 3 << 29),
            ("2 GiB", 2 << 30),
            ("1TB", 1 << 40),
        ] {
            assert_eq!(size(text), Ok(bytes));
        }
        assert!(["", "G", "0", "-1G", "5X", "1e9"].into_iter().all(|text| size(text).is_err()));
    }
}
