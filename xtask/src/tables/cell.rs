//! One cell of a table: one method, run once on one row.

use std::time::Duration;
use std::{fmt, fs};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::fixture::Fixture;
use crate::linrec::{KERNEL_VARIABLE, Linrec};
use crate::machine::Machine;
use crate::measure::{self, Cost, Run};
use crate::{expand, families};

/// A method of `linrec find`.
pub struct Method {
    /// The value of `--method`.
    pub name: &'static str,
    /// The heading of its column, which is the paper's if the paper has the method.
    pub title: &'static str,
}

/// The columns that are measured here.
pub const METHODS: [Method; 3] = [
    Method { name: "dixon", title: "Dixon" },
    Method { name: "euclid", title: "Euclid" },
    Method { name: "multimodular", title: "multi-modular" },
];

/// How a run ended.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cell {
    /// The answer is the fixture's.
    Solved(Cost),
    /// The process reached the time limit.
    Killed { seconds: f64 },
    /// The process failed, or its answer is wrong.
    Failed,
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved(cost) => {
                let decimals = if cost.seconds < 10.0 { 3 } else { 1 };
                write!(formatter, "{:.decimals$} s, {}", cost.seconds, cost.memory())
            }
            Self::Killed { seconds } => write!(formatter, "killed at {seconds} s"),
            Self::Failed => write!(formatter, "**failed**"),
        }
    }
}

/// What all cells share.
pub struct Setting {
    pub linrec: Linrec,
    pub machine: Machine,
    pub threads: usize,
    pub limit: Duration,
}

impl Setting {
    /// The machine, the binary and the thread count, in words.
    pub fn describe(&self) -> Result<String> {
        Ok(format!("{}; {}; `--threads {}`", self.machine, self.linrec.version()?, self.threads))
    }

    /// A digest of all that a row's cells depend on, the time limit aside.
    pub fn fingerprint(&self, fixture: &Fixture) -> Result<String> {
        let mut hasher = blake3::Hasher::new();
        for path in [self.linrec.path(), &fixture.path, &expand::terms_file(fixture)?] {
            fs::File::open(path)
                .and_then(|file| hasher.update_reader(file).map(drop))
                .with_context(|| format!("cannot read {}", path.display()))?;
        }
        Ok(hasher.update(self.describe()?.as_bytes()).finalize().to_hex()[..16].to_owned())
    }

    /// Runs the method on the fixture's terms. A wrong answer is an error.
    pub fn measure(&self, fixture: &Fixture, method: &Method) -> Result<Cell> {
        let mut command = self.linrec.command(["find"]);
        command
            .arg(expand::terms_file(fixture)?)
            .args(["--method", method.name, "--format", "json", "--quiet"])
            .args(["--threads", &self.threads.to_string()])
            .env_remove(KERNEL_VARIABLE);
        let Some(Run { cost, output: json, .. }) = measure::run_within(&command, Some(self.limit))?
        else {
            return Ok(Cell::Killed { seconds: self.limit.as_secs_f64() });
        };
        families::require_confirmed(fixture, &json).context("wrong answer")?;
        Ok(Cell::Solved(cost))
    }
}
