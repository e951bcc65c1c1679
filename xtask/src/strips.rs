//! Checks strips against counts that others have published.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::linrec::{Answer, Linrec};
use crate::process::output_of;
use crate::tally::Tally;
use crate::workspace;

/// A row that takes longer than this is named.
const NOTABLE_SECONDS: f64 = 2.0;

/// The arguments of the task `strips`.
#[derive(clap::Args)]
pub struct Options {
    /// One sequence a line: {"name", "edges", "first_n", "step", "counts", "wide"}.
    #[arg(value_name = "FILE.jsonl")]
    file: PathBuf,
    /// Only the rows whose names contain one of these.
    names: Vec<String>,
    /// Check the wide rows, by `generate`, in place of the others, by their proved recurrences.
    #[arg(long)]
    wide: bool,
}

#[derive(Deserialize)]
struct Row {
    name: String,
    /// The graph of `@FILE`.
    edges: Option<Vec<[serde_json::Value; 2]>>,
    first_n: usize,
    step: usize,
    counts: Vec<String>,
    wide: bool,
}

/// The task `strips`.
pub fn run(options: &Options) -> Result<()> {
    let linrec = Linrec::build()?;
    let folder = tempfile::tempdir()?;
    let mut tally = Tally::default();
    for (number, line) in (1..).zip(workspace::read(&options.file)?.lines()) {
        let row: Row = serde_json::from_str(line).with_context(|| format!("line {number}"))?;
        let is_named = options.names.iter().any(|name| row.name.contains(name));
        if row.wide == options.wide && (is_named || options.names.is_empty()) {
            let name = format!("line {number}, {}", row.name);
            let start = Instant::now();
            tally.record(&name, row.check(&linrec, folder.path()));
            let seconds = start.elapsed().as_secs_f64();
            if seconds > NOTABLE_SECONDS {
                println!("{name}: {seconds:.1} s");
            }
        }
    }
    tally.finish()
}

impl Row {
    fn check(&self, linrec: &Linrec, folder: &Path) -> Result<()> {
        let terms = self.terms(linrec, folder)?;
        let lines: Vec<&str> = terms.lines().collect();
        for (n, count) in (self.first_n..).step_by(self.step).zip(&self.counts) {
            let line = lines.get(n - 1).unwrap_or(&"nothing");
            ensure!(*line == format!("{n} {count}"), "got {line:.80}, expected {n} {count:.80}");
        }
        Ok(())
    }

    /// A b-file from n = 1 to the last count.
    fn terms(&self, linrec: &Linrec, folder: &Path) -> Result<String> {
        let run = |arguments: &[&str]| {
            output_of(linrec.command(arguments.iter().copied()).current_dir(folder), 0)
        };
        if let Some(edges) = &self.edges {
            let lines: Vec<String> = edges.iter().map(|[a, b]| format!("{a} {b}\n")).collect();
            workspace::write(&folder.join("FILE"), &lines.concat())?;
        }
        let last = (self.first_n + self.step * self.counts.len().saturating_sub(1)).to_string();
        if self.wide {
            return run(&["generate", &self.name, "--count", &last]);
        }
        let result = run(&["find", "--family", &self.name, "--format", "json"])?;
        Answer::parse(&result)?.require("status", "proved")?;
        workspace::write(&folder.join("result.json"), &result)?;
        run(&["term", "result.json", "--index", "1", "--count", &last])
    }
}
