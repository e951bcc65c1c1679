//! The command line, with the options of every command.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory, FromArgMatches, Parser};
use linrec::Kernel;

use crate::commands::Command;

/// Finds the exact minimal linear recurrence of a sequence of huge integers.
#[derive(Parser)]
#[command(name = "linrec", after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

const AFTER_HELP: &str = "\
Exit status: 0 for an answer, 1 for a clean \"no\", 2 for bad usage or input.
LINREC_KERNEL=scalar|avx2|avx512|neon overrides the choice of instruction set.";

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// Write the result to FILE, which appears whole or not at all
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    pub output: Option<PathBuf>,
    /// Use N threads [default: the cores that this process may use]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096), display_order = 101)]
    pub threads: Option<u16>,
    /// Print no progress and no messages, only errors
    #[arg(short, long, global = true, display_order = 102)]
    pub quiet: bool,
}

/// Parses the command line, or exits with help, the version or a usage error.
pub fn parse() -> Result<Arguments> {
    let kernel = Kernel::detect().context("LINREC_KERNEL")?;
    let command =
        Arguments::command().version(format!("{} (kernel: {kernel})", env!("CARGO_PKG_VERSION")));
    Ok(Arguments::from_arg_matches(&command.get_matches())?)
}
