//! Checks that `linrec` recovers every fixture from its terms and from its name.

use std::fs;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::fixture::Fixture;
use crate::linrec::{Answer, Linrec};
use crate::process::output_of;
use crate::tally::Tally;
use crate::{expand, workspace};

/// The tasks `families` and `proofs`.
pub fn run(fixtures: &[Fixture], check: fn(&Linrec, &Fixture) -> Result<()>) -> Result<()> {
    let linrec = Linrec::build()?;
    let mut tally = Tally::default();
    for fixture in fixtures {
        tally.record(&fixture.name, check(&linrec, fixture));
    }
    tally.finish()
}

/// `find --family` must prove the fixture.
pub fn from_matrix(linrec: &Linrec, fixture: &Fixture) -> Result<()> {
    fixture.require_proved(&output_of(
        &mut linrec.command(["find", "--family", &fixture.member(), "--format", "json"]),
        0,
    )?)
}

/// `find` must confirm the fixture from its terms, and `verify` must agree.
pub fn from_terms(linrec: &Linrec, fixture: &Fixture) -> Result<()> {
    let terms = expand::terms_file(fixture)?;
    let json = output_of(linrec.command(["find"]).arg(&terms).args(["--format", "json"]), 0)
        .context("find")?;
    require_confirmed(fixture, &json)?;

    let result = NamedTempFile::with_suffix(".json")?;
    fs::write(&result, json)?;
    output_of(linrec.command(["verify"]).arg(result.path()).arg(&terms), 0).context("verify")?;
    Ok(())
}

/// Fails unless the JSON is the fixture's recurrence, confirmed on the whole of its b-file.
pub fn require_confirmed(fixture: &Fixture, json: &str) -> Result<()> {
    let answer = Answer::parse(json)?;
    answer.require("status", "confirmed")?;
    answer.require("order", fixture.order)?;
    answer.require("valid_from", fixture.valid_from)?;
    answer.require("coefficients", fixture.coefficients())?;
    answer.require("terms_checked", expand::term_count(fixture))?;
    let b_file = workspace::read(&expand::terms_file(fixture)?)?;
    let terms = b_file.lines().filter_map(|line| Some(line.split_once(' ')?.1));
    answer.require("initial_terms", terms.take(fixture.complexity()).collect::<Vec<_>>())
}
