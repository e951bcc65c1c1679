//! The sources of `--residues`.

use std::path::PathBuf;

use anyhow::Result;
use linrec::{ResidueFile, Residues};

use crate::console::Meter;
use crate::flags::prime;
use crate::input::TermSource;

/// Hundreds of files that are odd in one way need no line each.
const MOST_LINES: usize = 10;

/// `PRIME=FILE`, or else the name of a table.
pub fn source(word: &str) -> Result<ResidueFile, String> {
    let table = PathBuf::from(word);
    match word.split_once('=').filter(|_| !table.exists()) {
        Some((modulus, path)) => {
            Ok(ResidueFile::Terms { prime: prime(modulus)?, path: path.into() })
        }
        None => Ok(ResidueFile::Table(table)),
    }
}

/// Reads the files, with the flags for terms, and says how.
pub fn read_residues(
    files: &[ResidueFile],
    flags: &TermSource,
    max_memory: Option<u64>,
    meter: &Meter,
) -> Result<Residues> {
    let read = Residues::read_with(files, flags.offset, &flags.options(max_memory))?;
    say_some(&read.descriptions, "", meter);
    say_some(read.residues.warnings(), "warning: ", meter);
    Ok(read.residues)
}

fn say_some(lines: &[String], prefix: &str, meter: &Meter) {
    for line in lines.iter().take(MOST_LINES) {
        meter.say(&format!("{prefix}{line}"));
    }
    if lines.len() > MOST_LINES {
        meter.say(&format!("{prefix}and {} more such", lines.len() - MOST_LINES));
    }
}
