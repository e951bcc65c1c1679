//! The command line, and the flags that several commands share.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, FromArgMatches, Parser};
use linrec::Kernel;
use linrec_formats::Format;

use crate::commands::Command;
use crate::notation::integer;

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
LINREC_KERNEL=scalar|avx2|avx512 overrides the choice of instruction set.";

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

#[derive(Args)]
pub struct FormatFlag {
    /// How to write the result
    #[arg(long, default_value = "text", value_parser = format_names())]
    pub format: Format,
}

fn format_names() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMED.iter().map(|(name, _)| name))
        .try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
pub struct ModulusFlag {
    /// Work with the residues modulo a prime below 2^64, such as 998244353 or 10^9+7
    #[arg(long = "mod", value_name = "PRIME", value_parser = prime, allow_negative_numbers = true)]
    pub prime: Option<u64>,
}

fn prime(text: &str) -> Result<u64, String> {
    let value = integer(text, "--mod").map_err(|error| error.root_cause().to_string())?;
    let value = value.try_into().map_err(|_| "the modulus must be a prime below 2^64")?;
    if linrec::is_prime(value) {
        Ok(value)
    } else {
        Err(linrec::Error::CompositeModulus(value).to_string())
    }
}

/// Parses the command line, or exits with help, the version or a usage error.
pub fn parse() -> Result<Arguments> {
    let kernel = Kernel::detect().context("LINREC_KERNEL")?;
    let command =
        Arguments::command().version(format!("{} (kernel: {kernel})", env!("CARGO_PKG_VERSION")));
    Ok(Arguments::from_arg_matches(&command.get_matches())?)
}
