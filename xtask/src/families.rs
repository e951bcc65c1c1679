//! Checks that `linrec` recovers every fixture from its terms.

use std::fs;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::expand;
use crate::fixture::Fixture;
use crate::linrec::{Answer, Linrec};
use crate::process::output_of;
use crate::tally::Tally;

/// The task `families`.
pub fn run(fixtures: &[Fixture]) -> Result<()> {
    let linrec = Linrec::build()?;
    let mut tally = Tally::default();
    for fixture in fixtures {
        tally.record(&fixture.name, check(&linrec, fixture));
    }
    tally.finish()
}

fn check(linrec: &Linrec, fixture: &Fixture) -> Result<()> {
    let terms = expand::terms_file(fixture)?;
    let json = output_of(linrec.command(["find"]).arg(&terms).args(["--format", "json"]), 0)
        .context("find")?;
    let answer = Answer::parse(&json)?;
    answer.require("status", "confirmed")?;
    answer.require("order", fixture.order)?;
    answer.require("valid_from", fixture.valid_from)?;
    answer.require("coefficients", fixture.coefficients())?;
    answer.require("terms_checked", expand::term_count(fixture))?;

    let result = NamedTempFile::with_suffix(".json")?;
    fs::write(&result, json)?;
    output_of(linrec.command(["verify"]).arg(result.path()).arg(&terms), 0).context("verify")?;
    Ok(())
}
