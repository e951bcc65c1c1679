//! Checks `linrec judge` on the Library Checker's inputs, and on generated ones of its largest sizes.

mod planted;
mod reference;

use std::io::{Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;

use self::planted::Planted;
use self::reference::PRIME;
use crate::linrec::Linrec;
use crate::process::output_of;
use crate::tally::Tally;
use crate::text::joined;
use crate::workspace;

const MOST_TERMS: u64 = 10_000;
const LARGEST_ORDER: u64 = 100_000;
const LARGEST_INDEX: u64 = 1_000_000_000_000_000_000;
const LARGEST_COUNT: u64 = 500_000;

/// The folder of each problem, and its name in `linrec judge`.
const PROBLEMS: [(&str, &str); 3] = [
    ("find_linear_recurrence", "find"),
    ("kth_term_of_linearly_recurrent_sequence", "kth"),
    ("consecutive_terms_of_linear_recurrent_sequence", "consecutive"),
];

/// The task `judge`.
pub fn run(folder: &Path) -> Result<()> {
    let linrec = Linrec::build()?;
    let mut tally = Tally::default();
    for (subfolder, problem) in PROBLEMS {
        let subfolder = folder.join(subfolder);
        let mut inputs = workspace::entries(&subfolder)?;
        inputs.retain(|path| path.extension().is_some_and(|extension| extension == "in"));
        ensure!(!inputs.is_empty(), "{} has no .in file", subfolder.display());
        for path in inputs {
            tally.record(&path.display().to_string(), check_file(&linrec, problem, &path));
        }
    }

    let mut random = Rng::with_seed(1);
    for (name, plant) in planted::KINDS {
        let terms = plant(MOST_TERMS / 2 - 1, &mut random).terms(0, MOST_TERMS);
        tally.record(&format!("find, {name}"), check_generated_find(&linrec, &terms));
        let planted = plant(LARGEST_ORDER, &mut random);
        tally
            .record(&format!("kth, {name}"), check_planted(&linrec, &planted, LARGEST_INDEX, None));
        let first = LARGEST_INDEX - LARGEST_COUNT - random.u64(..LARGEST_COUNT);
        let outcome = check_planted(&linrec, &planted, first, Some(LARGEST_COUNT));
        tally.record(&format!("consecutive, {name}"), outcome);
    }
    for (name, zeros) in [("random", 0), ("late start", 7_000), ("last term only", MOST_TERMS - 1)]
    {
        let terms = [vec![0; zeros as usize], planted::residues(MOST_TERMS - zeros, &mut random)];
        tally.record(&format!("find, {name}"), check_generated_find(&linrec, &terms.concat()));
    }
    tally.finish()
}

fn check_file(linrec: &Linrec, problem: &str, path: &Path) -> Result<()> {
    let input = workspace::read(path)?;
    let found = answer(linrec, problem, &input)?;
    let numbers = numbers(&input)?;
    let (order, first, count, lists) = match (problem, numbers.as_slice()) {
        ("find", [_, terms @ ..]) => return require_shortest(&found, terms),
        ("kth", [order, first, lists @ ..]) => (*order, *first, 1, lists),
        ("consecutive", [order, first, count, lists @ ..]) => (*order, *first, *count, lists),
        _ => bail!("the input's first line is incomplete"),
    };
    ensure!(lists.len() as u64 == 2 * order, "the input does not hold two lists of {order}");
    let (initial, coefficients) = lists.split_at(lists.len() / 2);
    require_terms(&found, &reference::terms(initial, coefficients, first, count.try_into()?))
}

fn check_generated_find(linrec: &Linrec, terms: &[u64]) -> Result<()> {
    let input = format!("{}\n{}\n", terms.len(), joined(terms, " "));
    require_shortest(&answer(linrec, "find", &input)?, terms)
}

/// The problem is `consecutive` if there is a count, and else `kth`.
fn check_planted(linrec: &Linrec, planted: &Planted, first: u64, count: Option<u64>) -> Result<()> {
    let order = planted.coefficients.len() as u64;
    let header = [order, first].into_iter().chain(count).collect();
    let lines = [&header, &planted.terms(0, order), &planted.coefficients];
    let input = lines.map(|line| joined(line, " ") + "\n").concat();
    let found = answer(linrec, if count.is_some() { "consecutive" } else { "kth" }, &input)?;
    require_terms(&found, &planted.terms(first, count.unwrap_or(1)))
}

fn answer(linrec: &Linrec, problem: &str, input: &str) -> Result<Vec<u64>> {
    let mut file = tempfile::tempfile()?;
    file.write_all(input.as_bytes())?;
    file.rewind()?;
    numbers(&output_of(linrec.command(["judge", problem]).stdin(file), 0)?)
}

fn numbers(text: &str) -> Result<Vec<u64>> {
    let parse = |word: &str| word.parse().with_context(|| format!("bad number {word:.60}"));
    text.split_whitespace().map(parse).collect()
}

/// Any recurrence of the least length is right, for there may be several.
fn require_shortest(answer: &[u64], terms: &[u64]) -> Result<()> {
    let (&length, coefficients) = answer.split_first().context("the answer is empty")?;
    let least = reference::complexity(terms);
    ensure!(length == least as u64, "the length is {length}, expected {least}");
    ensure!(coefficients.len() == least, "{} coefficients, expected {least}", coefficients.len());
    ensure!(coefficients.iter().all(|&value| value < PRIME), "a coefficient is not reduced");
    for position in least..terms.len() {
        ensure!(
            reference::next_term(&terms[..position], coefficients) == terms[position],
            "the recurrence fails at term {position}, counted from 0"
        );
    }
    Ok(())
}

fn require_terms(found: &[u64], expected: &[u64]) -> Result<()> {
    ensure!(found.len() == expected.len(), "{} terms, expected {}", found.len(), expected.len());
    for (position, (found, expected)) in found.iter().zip(expected).enumerate() {
        ensure!(found == expected, "term {position} of the answer is {found}, expected {expected}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recurrence_must_fit_and_be_shortest() {
        let terms = [7, 1, 2, 4, 8, 16];
        assert!(require_shortest(&[2, 2, 0], &terms).is_ok());
        for wrong in [&[][..], &[1, 2], &[2, 2], &[2, 2, 1], &[2, 2, PRIME], &[3, 2, 0, 0]] {
            assert!(require_shortest(wrong, &terms).is_err(), "{wrong:?}");
        }
    }
}
