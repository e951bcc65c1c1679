//! Turns fixtures into b-files, cached in `target/terms`.

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use crate::fixture::Fixture;
use crate::{series, workspace};

/// Terms beyond the 2L that determine the recurrence.
const SPARE_TERMS: usize = 20;

/// The task `expand`.
pub fn run(fixtures: &[Fixture]) -> Result<()> {
    for fixture in fixtures {
        println!("{}", terms_file(fixture)?.display());
    }
    Ok(())
}

/// How many terms the fixture's b-file has.
pub fn term_count(fixture: &Fixture) -> usize {
    2 * fixture.complexity() + SPARE_TERMS
}

/// The path of the fixture's b-file, which is written first if it is missing or stale.
pub fn terms_file(fixture: &Fixture) -> Result<PathBuf> {
    let path = workspace::path(&format!("target/terms/{}.txt", fixture.name));
    if !workspace::is_fresh(&path, &fixture.path) {
        workspace::write(&path, &b_file(fixture))?;
    }
    Ok(path)
}

fn b_file(fixture: &Fixture) -> String {
    series::quotient(&fixture.numerator, &fixture.denominator, term_count(fixture))
        .par_iter()
        .enumerate()
        .map(|(position, term)| format!("{} {term}\n", fixture.offset + position))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_b_file_is_the_expansion_of_its_fixture() {
        let stored = workspace::read(&workspace::path("fixtures/grid-8.txt")).unwrap();
        let terms: String =
            stored.split_inclusive('\n').filter(|line| !line.starts_with('#')).collect();
        assert_eq!(terms, b_file(&Fixture::load("grid:8").unwrap()));
    }
}
