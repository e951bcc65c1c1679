//! Checks `linrec find` on files of sequences with known answers.

mod fit;

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::Deserialize;

use crate::linrec::{Answer, Linrec};
use crate::process::output_of;
use crate::tally::Tally;
use crate::workspace;

#[derive(Deserialize)]
struct Case {
    /// The file, the line and the id, for the report of a failure.
    #[serde(skip)]
    place: String,
    id: Option<String>,
    #[serde(default)]
    offset: i64,
    modulus: Option<String>,
    terms: Vec<String>,
    expected: Expected,
}

/// The answer under `--allow-unconfirmed`.
#[derive(Deserialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
enum Expected {
    Confirmed { complexity: usize, coefficients: Vec<String> },
    Unconfirmed { complexity: usize, coefficients: Vec<String> },
    NotUnique { complexity: usize },
}

/// The task `corpus`.
pub fn run(files: &[PathBuf]) -> Result<()> {
    let mut cases = Vec::new();
    for file in files {
        cases.extend(read_cases(file)?);
    }
    let linrec = Linrec::build()?;
    let outcomes: Vec<_> = cases.par_iter().map(|case| case.check(&linrec)).collect();
    let mut tally = Tally::default();
    for (case, outcome) in cases.iter().zip(outcomes) {
        tally.record(&case.place, outcome);
    }
    tally.finish()
}

fn read_cases(file: &Path) -> Result<Vec<Case>> {
    let text = workspace::read(file)?;
    let mut cases = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let place = format!("{}, line {number}", file.display());
        let case: Case = serde_json::from_str(line).with_context(|| place.clone())?;
        let id = case.id.as_ref().map(|id| format!(" ({id})")).unwrap_or_default();
        cases.push(Case { place: place + &id, ..case });
    }
    ensure!(!cases.is_empty(), "{} has no cases", file.display());
    Ok(cases)
}

impl Case {
    fn check(&self, linrec: &Linrec) -> Result<()> {
        self.find(linrec, &["--allow-unconfirmed"], 0)
            .and_then(|answer| self.check_recurrence(&answer))
            .context("with --allow-unconfirmed")?;
        if matches!(self.expected, Expected::Confirmed { .. }) {
            self.check_recurrence(&self.find(linrec, &[], 0)?)
        } else {
            self.find(linrec, &[], 1)?.require("status", "none")
        }
    }

    fn find(&self, linrec: &Linrec, flags: &[&str], exit_code: i32) -> Result<Answer> {
        let mut terms = tempfile::tempfile()?;
        writeln!(terms, "{}", self.terms.join("\n"))?;
        terms.rewind()?;
        let mut command = linrec.command(["find", "-", "--format", "json"]);
        command.arg(format!("--offset={}", self.offset)).args(flags).stdin(terms);
        if let Some(modulus) = &self.modulus {
            command.args(["--mod", modulus]);
        }
        Answer::parse(&output_of(&mut command, exit_code)?)
    }

    fn check_recurrence(&self, answer: &Answer) -> Result<()> {
        let (status, complexity, unique) = match &self.expected {
            Expected::Confirmed { complexity, coefficients } => {
                ("confirmed", *complexity, Some(coefficients))
            }
            Expected::Unconfirmed { complexity, coefficients } => {
                ("unconfirmed", *complexity, Some(coefficients))
            }
            Expected::NotUnique { complexity } => ("not-unique", *complexity, None),
        };
        answer.require("status", status)?;
        answer.require("offset", self.offset)?;
        answer.require("valid_from", self.offset + i64::try_from(complexity)?)?;
        answer.require("terms_checked", self.terms.len())?;
        let coefficients: Vec<String> = answer.get("coefficients")?;
        answer.require("order", coefficients.len())?;
        match unique {
            Some(expected) => answer.require("coefficients", expected),
            None => fit::check(&self.terms, &coefficients, complexity, self.modulus.as_deref()),
        }
    }
}
