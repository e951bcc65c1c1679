//! Runs a process, and measures its time and its peak resident memory.
//!
//! A child starts with its parent's high-water mark of memory. So the measured process is started
//! by a probe: a fresh copy of xtask, whose own three megabytes or so are the floor of a reading.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use wait_timeout::ChildExt;

use crate::process::{Streams, streams_of};
use crate::{serial, workspace};

/// The hidden task under which xtask acts as the probe.
pub const PROBE_TASK: &str = "probe";

/// What one run of a process cost.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: f64,
}

impl Cost {
    /// The peak memory, with its unit.
    pub fn memory(self) -> String {
        format!("{:.1} MB", self.peak_bytes / 1e6)
    }
}

/// Which time a [`Cost`] holds.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Clock {
    /// From start to end.
    Wall,
    /// That of all threads and child processes together.
    Processor,
    /// The wall time during which at most one thread can run. It is sampled, and needs Linux.
    Serial,
}

/// A process that has run to its end.
pub struct Run {
    pub cost: Cost,
    pub output: String,
    /// The standard error.
    pub messages: String,
}

/// Reads a time limit given in seconds.
pub fn parse_limit(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().filter(|seconds| (1e-3..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).context("expected seconds, from 0.001 to 1e9")
}

/// Runs a command that must succeed.
///
/// The program, arguments, environment and folder are the command's. Standard input is empty, and
/// standard output goes to a file, so that no reader competes for the cores.
pub fn run(command: &Command, clock: Clock) -> Result<Run> {
    probe(command, clock, None)?.context("the probe killed a process that had no time limit")
}

/// As [`run`] by the wall, but a process that reaches the time limit is killed, and gives `None`.
pub fn run_within(command: &Command, limit: Option<Duration>) -> Result<Option<Run>> {
    probe(command, Clock::Wall, limit)
}

fn probe(command: &Command, clock: Clock, limit: Option<Duration>) -> Result<Option<Run>> {
    let scratch = tempfile::tempdir()?;
    let output = scratch.path().join("output");
    let mut probe = Command::new(env::current_exe()?);
    probe.arg(PROBE_TASK).args(limit.map(|limit| format!("--limit={}", limit.as_secs_f64())));
    probe.args(clock.to_possible_value().map(|clock| format!("--clock={}", clock.get_name())));
    probe.arg(&output).arg("--");
    probe.arg(command.get_program()).args(command.get_args());
    for (key, value) in command.get_envs() {
        match value {
            Some(value) => probe.env(key, value),
            None => probe.env_remove(key),
        };
    }
    if let Some(folder) = command.get_current_dir() {
        probe.current_dir(folder);
    }
    let Streams { output: report, messages } =
        streams_of(&mut probe, 0).with_context(|| format!("running {command:?}"))?;
    let cost: Option<Cost> = serde_json::from_str(&report)?;
    cost.map(|cost| Ok(Run { cost, output: workspace::read(&output)?, messages })).transpose()
}

/// The arguments of the probe.
#[derive(clap::Args)]
pub struct Probe {
    /// The seconds after which the program is killed.
    #[arg(long, value_parser = parse_limit)]
    limit: Option<Duration>,
    #[arg(long)]
    clock: Clock,
    /// The file that takes the program's standard output.
    output: PathBuf,
    program: OsString,
    arguments: Vec<OsString>,
}

impl Probe {
    /// Prints the program's [`Cost`] as JSON, or `null` if it was killed.
    pub fn run(self) -> Result<()> {
        println!("{}", serde_json::to_string(&self.cost()?)?);
        Ok(())
    }

    /// The program must be this process's only child: the peak is that of all children.
    fn cost(&self) -> Result<Option<Cost>> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdout(fs::File::create(&self.output)?);
        let start = Instant::now();
        let mut child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
        if let Some(limit) = self.limit
            && child.wait_timeout(limit)?.is_none()
        {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        let serial = matches!(self.clock, Clock::Serial).then(|| serial::seconds(&mut child));
        let status = child.wait()?;
        let wall = start.elapsed().as_secs_f64();
        ensure!(status.success(), "{} ended with {status}", self.program.display());
        let Cost { seconds: processor, peak_bytes } = cost_of_children()?;
        let seconds = match (serial, self.clock) {
            (Some(serial), _) => serial?,
            (None, Clock::Processor) => processor,
            (None, _) => wall,
        };
        Ok(Some(Cost { seconds, peak_bytes }))
    }
}

/// By the processor's time.
#[cfg(unix)]
fn cost_of_children() -> Result<Cost> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;

    /// Bytes in the unit of `ru_maxrss`.
    const RSS_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let time = usage.user_time() + usage.system_time();
    Ok(Cost {
        seconds: time.num_microseconds() as f64 / 1e6,
        peak_bytes: usage.max_rss() as f64 * RSS_UNIT,
    })
}

#[cfg(not(unix))]
fn cost_of_children() -> Result<Cost> {
    anyhow::bail!("measuring the peak memory of a process needs Unix")
}
