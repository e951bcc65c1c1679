//! Checks `linrec generate` against counts that others have published.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::linrec::Linrec;
use crate::process::output_of;
use crate::tally::Tally;
use crate::workspace;

/// The widest member of each family that takes a few seconds.
const WIDEST: [(&str, u32); 4] = [("grid", 14), ("cylinder", 16), ("torus", 8), ("kings", 12)];

/// The arguments of the task `counts`.
#[derive(clap::Args)]
pub struct Options {
    /// A header, then rows of family, m, n and count. For a grid, n is the true length.
    #[arg(value_name = "FILE.tsv")]
    file: PathBuf,
    /// Also take members that are wider than the quick ones by up to this much.
    #[arg(long, default_value = "0")]
    wider: u32,
}

/// A published term.
struct Count<'a> {
    index: usize,
    value: &'a str,
}

/// The task `counts`.
pub fn run(options: &Options) -> Result<()> {
    let text = workspace::read(&options.file)?;
    let mut members: BTreeMap<String, Vec<Count>> = BTreeMap::new();
    for line in text.lines().skip(1) {
        let fields: Result<[&str; 4], _> = line.split('\t').collect::<Vec<_>>().try_into();
        let [family, width, length, count] =
            fields.ok().with_context(|| format!("not four fields: {line}"))?;
        let width: u32 = width.parse()?;
        let length: usize = length.parse()?;
        let columns_per_term = if family == "grid" && width % 2 == 1 { 2 } else { 1 };
        let is_quick =
            WIDEST.iter().any(|&(name, widest)| name == family && width <= widest + options.wider);
        if is_quick && length > 0 && length.is_multiple_of(columns_per_term) {
            members
                .entry(format!("{family}:{width}"))
                .or_default()
                .push(Count { index: length / columns_per_term, value: count });
        }
    }

    let linrec = Linrec::build()?;
    let mut tally = Tally::default();
    for (member, counts) in &members {
        tally.record(member, check(&linrec, member, counts));
    }
    tally.finish()
}

fn check(linrec: &Linrec, member: &str, counts: &[Count]) -> Result<()> {
    let last = counts.iter().map(|count| count.index).max().unwrap_or(0);
    let output =
        output_of(&mut linrec.command(["generate", member, "--count", &last.to_string()]), 0)?;
    for &Count { index, value } in counts {
        let line = output.lines().nth(index - 1).unwrap_or_default();
        ensure!(line == format!("{index} {value}"), "got {line:.80}, expected {index} {value:.80}");
    }
    Ok(())
}
