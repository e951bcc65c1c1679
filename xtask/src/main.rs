//! Development tasks, run as `cargo xtask`. They see `linrec` only as a process.

mod bench;
mod corpus;
mod counts;
mod expand;
mod families;
mod fixture;
mod growth;
mod judge;
mod linrec;
mod machine;
mod measure;
mod paper;
mod pari;
mod pictures;
mod process;
mod serial;
mod series;
mod strips;
mod tables;
mod tally;
mod text;
mod workspace;

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Result, ensure};
use clap::Parser;

use crate::fixture::Fixture;

/// Development tasks for linrec.
///
/// They build the release binary, unless the variable `LINREC_BINARY` names a ready one.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write the terms of fixtures to target/terms/NAME.txt, and print the paths.
    Expand {
        /// Such as grid-12 or grid:12; all of them by default.
        names: Vec<String>,
    },
    /// Check that `linrec find` recovers each fixture, and that `linrec verify` accepts the result.
    Families {
        /// Such as grid-12 or grid:12; all of them by default.
        names: Vec<String>,
    },
    /// Check that `linrec find --family` proves each fixture.
    Proofs {
        /// Such as grid-12 or grid:12; all of them by default.
        names: Vec<String>,
    },
    /// Check `linrec generate` against published counts.
    Counts(counts::Options),
    /// Check strips against published counts.
    Strips(strips::Options),
    /// Draw the manual's pictures of the graphs and the structures.
    Pictures,
    /// Check `linrec find` on sequences with known answers.
    Corpus {
        /// One case a line: {"terms", "offset", "modulus", "expected": {"status", "complexity",
        /// "coefficients"}}.
        #[arg(required = true, value_name = "FILE.jsonl")]
        files: Vec<PathBuf>,
    },
    /// Check `linrec judge` on the Library Checker's inputs, and at its largest sizes.
    Judge {
        /// Holds a folder of .in files for each problem, named as in the Library Checker.
        folder: PathBuf,
    },
    /// Check `linrec show --growth` against PARI/GP.
    Growth,
    /// Install linrec outside the checkout in each way that users do, and run it.
    Install {
        /// Any of cargo-git, crates, wheel and pip-git; all of them by default.
        ways: Vec<String>,
    },
    /// Time linrec against its peers, and print Markdown tables.
    Bench(bench::Options),
    /// Rerun the four timing tables of Valova's paper, and write Markdown, CSV and a plot.
    Tables(tables::Options),
    #[command(hide = true, name = measure::PROBE_TASK)]
    Probe(measure::Probe),
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Expand { names } => expand::run(&Fixture::select(&names)?),
        Task::Families { names } => families::run(&Fixture::select(&names)?, families::from_terms),
        Task::Proofs { names } => families::run(&Fixture::select(&names)?, families::from_matrix),
        Task::Counts(options) => counts::run(&options),
        Task::Strips(options) => strips::run(&options),
        Task::Pictures => pictures::run(),
        Task::Corpus { files } => corpus::run(&files),
        Task::Judge { folder } => judge::run(&folder),
        Task::Growth => growth::run(),
        Task::Install { ways } => {
            let script = workspace::path("scripts/test-install");
            let status = Command::new("bash").arg(script).args(ways).status()?;
            ensure!(status.success(), "scripts/test-install ended with {status}");
            Ok(())
        }
        Task::Bench(options) => bench::run(&options),
        Task::Tables(options) => tables::run(&options),
        Task::Probe(probe) => probe.run(),
    }
}
