//! Runs a process, and measures its wall time and its peak resident memory.
//!
//! A child starts with its parent's high-water mark of memory. So the measured process is started
//! by a probe: a fresh copy of xtask, whose own three megabytes or so are the floor of a reading.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use serde::{Deserialize, Serialize};

use crate::process::output_of;
use crate::workspace;

/// The hidden task under which xtask acts as the probe.
pub const PROBE_TASK: &str = "probe";

/// Bytes in the unit of `ru_maxrss`.
const RSS_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

/// What one run of a process cost.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: f64,
}

/// Runs a command that must succeed, and returns its cost and its standard output.
///
/// The program, arguments, environment and folder are the command's. Standard input is empty, and
/// standard output goes to a file, so that no reader competes for the cores.
pub fn run(command: &Command) -> Result<(Cost, String)> {
    let scratch = tempfile::tempdir()?;
    let output = scratch.path().join("output");
    let mut probe = Command::new(env::current_exe()?);
    probe.arg(PROBE_TASK).arg(&output).arg("--");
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
    let report = output_of(&mut probe, 0).with_context(|| format!("running {command:?}"))?;
    Ok((serde_json::from_str(&report)?, workspace::read(&output)?))
}

/// The arguments of the probe.
#[derive(clap::Args)]
pub struct Probe {
    /// The file that takes the program's standard output.
    output: PathBuf,
    program: OsString,
    arguments: Vec<OsString>,
}

impl Probe {
    /// Runs the program as this process's only child, and prints its [`Cost`] as JSON.
    pub fn run(self) -> Result<()> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdout(fs::File::create(&self.output)?);
        let start = Instant::now();
        let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
        let seconds = start.elapsed().as_secs_f64();
        ensure!(status.success(), "{} ended with {status}", self.program.display());
        let peak_bytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() as f64 * RSS_UNIT;
        println!("{}", serde_json::to_string(&Cost { seconds, peak_bytes })?);
        Ok(())
    }
}
