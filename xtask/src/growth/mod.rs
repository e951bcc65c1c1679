//! Checks `linrec show --growth` against PARI.

mod decimal;

use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use self::decimal::Enclosure;
use crate::fixture::Fixture;
use crate::linrec::{Answer, Linrec};
use crate::process::output_of;
use crate::tally::Tally;
use crate::text::joined;
use crate::{pari, series};

const DIGITS: i32 = 50;

/// Up to this order, PARI finds all the roots in about a second.
const LARGEST_SMALL_ORDER: usize = 130;
const LARGE_FIXTURES: [&str; 3] = ["grid-12", "cylinder-14", "kings-10"];

/// The key `growth` of the JSON, where a root dominates.
#[derive(Deserialize)]
struct Growth {
    root: String,
    multiplicity: usize,
    amplitude: Option<String>,
}

/// The task `growth`.
pub fn run() -> Result<()> {
    let linrec = Linrec::build()?;
    let mut tally = Tally::default();
    for sequence in [
        Fixture::small("(-2)^n", &[1], &[1, 2]),
        Fixture::small("2^n + (-2)^n", &[2], &[1, 0, -4]),
        Fixture::small("n*2^n", &[0, 2], &[1, -4, 4]),
        Fixture::small("period 3", &[1, 2, 4], &[1, 0, 0, -1]),
    ] {
        let Fixture { numerator, denominator, .. } = &sequence;
        let initial = series::quotient(numerator, denominator, sequence.complexity());
        let mut command = show(&linrec);
        command.args(["--coefficients", &sequence.coefficients().join(",")]);
        command.args(["--initial", &joined(&initial, ",")]);
        tally.record(&sequence.name, check_small(&mut command, &sequence));
    }
    for fixture in Fixture::select(&[])?.iter().filter(|it| it.order <= LARGEST_SMALL_ORDER) {
        tally
            .record(&fixture.name, check_small(show(&linrec).arg(fixture.result_file()?), fixture));
    }
    for name in LARGE_FIXTURES {
        let fixture = Fixture::load(name)?;
        tally.record(name, check_large(show(&linrec).arg(fixture.result_file()?), &fixture));
    }
    tally.finish()
}

fn show(linrec: &Linrec) -> Command {
    linrec.command(["show", "--growth", &DIGITS.to_string(), "--format", "json"])
}

/// PARI decides from all the roots whether one dominates.
fn check_small(show: &mut Command, sequence: &Fixture) -> Result<()> {
    let expected = reference("growth", sequence, "")?;
    if expected.trim() != "none" {
        return require_same(&dominant_growth(show)?, &expected);
    }
    let growth = Answer::parse(&output_of(show, 1)?)?.part("growth");
    growth.require("dominant", false)?;
    growth.require("root", ())?;
    ensure!(!growth.get::<String>("reason")?.is_empty(), "the reason is empty");
    Ok(())
}

/// PARI confirms a root within the rounding, with none further right, and refines it.
fn check_large(show: &mut Command, sequence: &Fixture) -> Result<()> {
    let found = dominant_growth(show)?;
    let Enclosure { low, high } = Enclosure::parse(&found.root, DIGITS)?;
    require_same(&found, &reference("growth_within", sequence, &format!(", {low}, {high}"))?)
}

fn dominant_growth(show: &mut Command) -> Result<Growth> {
    let answer = Answer::parse(&output_of(show, 0)?)?;
    answer.part("growth").require("dominant", true)?;
    answer.get("growth")
}

/// What a function of `reference.gp` prints.
fn reference(function: &str, sequence: &Fixture, more_arguments: &str) -> Result<String> {
    let [top, bottom] = [&sequence.numerator, &sequence.denominator].map(|it| pari::polynomial(it));
    let call = format!("{function}({top}, {bottom}, {}{more_arguments})", sequence.offset);
    let scratch = tempfile::tempdir()?;
    let file = scratch.path().join("call.gp");
    output_of(&mut pari::command("xtask/src/growth/reference.gp", &call, &file)?, 0).context("PARI")
}

fn require_same(found: &Growth, reference: &str) -> Result<()> {
    let mut lines = reference.lines();
    require_rounded(Some(&found.root), lines.next()).context("the root")?;
    let expected: usize = lines.next().context("PARI gave no multiplicity")?.parse()?;
    let multiplicity = found.multiplicity;
    ensure!(multiplicity == expected, "the multiplicity is {multiplicity}, expected {expected}");
    require_rounded(found.amplitude.as_deref(), lines.next()).context("the amplitude")
}

/// Both must be absent, or else the decimal must be the fraction, rounded.
fn require_rounded(decimal: Option<&str>, fraction: Option<&str>) -> Result<()> {
    let is_right = match (decimal, fraction) {
        (Some(decimal), Some(fraction)) => {
            Enclosure::parse(decimal, DIGITS)?.contains(&fraction.parse()?)
        }
        _ => decimal == fraction,
    };
    ensure!(is_right, "got {}, PARI has {}", decimal.unwrap_or("null"), fraction.unwrap_or("none"));
    Ok(())
}
