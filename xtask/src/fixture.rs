//! The generating functions of `fixtures/families`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use dashu_int::IBig;
use serde::{Deserialize, Deserializer, de};

use crate::linrec::Answer;
use crate::workspace;

const FOLDER: &str = "fixtures/families";

/// Spells `grid:12` as `grid-12`.
pub fn canonical_name(name: &str) -> String {
    name.replace(':', "-")
}

/// A sequence with Σ a(offset + k)·xᵏ = numerator / denominator, in lowest terms.
#[derive(Deserialize)]
pub struct Fixture {
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub path: PathBuf,
    pub order: usize,
    pub offset: usize,
    pub valid_from: usize,
    #[serde(deserialize_with = "integers")]
    pub numerator: Vec<IBig>,
    #[serde(deserialize_with = "integers")]
    pub denominator: Vec<IBig>,
}

fn integers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<IBig>, D::Error> {
    let texts = Vec::<String>::deserialize(deserializer)?;
    texts.iter().map(|text| text.parse().map_err(de::Error::custom)).collect()
}

impl Fixture {
    /// A sequence from the index 0 that has no file. The denominator must start with 1.
    pub fn new(name: &str, numerator: Vec<IBig>, denominator: Vec<IBig>) -> Self {
        let name = name.to_owned();
        let path = PathBuf::new();
        let order = denominator.len() - 1;
        let valid_from = order.max(numerator.len());
        Self { name, path, order, offset: 0, valid_from, numerator, denominator }
    }

    /// As [`Self::new`], from small coefficients.
    pub fn small(name: &str, numerator: &[i32], denominator: &[i32]) -> Self {
        let widen = |values: &[i32]| values.iter().copied().map(IBig::from).collect();
        Self::new(name, widen(numerator), widen(denominator))
    }

    /// The sequence of a result with a numerator, renumbered from the index 0.
    pub fn of_result(name: &str, json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Stored {
            #[serde(deserialize_with = "integers")]
            numerator: Vec<IBig>,
            #[serde(deserialize_with = "integers")]
            coefficients: Vec<IBig>,
        }
        let Stored { numerator, coefficients } = serde_json::from_str(json)?;
        let denominator = [IBig::ONE].into_iter().chain(coefficients.into_iter().map(|c| -c));
        Ok(Self::new(name, numerator, denominator.collect()))
    }

    /// The fixture called `grid-12` or `grid:12`.
    pub fn load(name: &str) -> Result<Self> {
        let path = workspace::path(&format!("{FOLDER}/{}.json", canonical_name(name)));
        ensure!(path.is_file(), "no fixture is called {name}: see {FOLDER}");
        Self::read(&path)
    }

    /// The named fixtures, or all of them if there is no name.
    pub fn select(names: &[String]) -> Result<Vec<Self>> {
        if names.is_empty() {
            let paths = workspace::entries(&workspace::path(FOLDER))?;
            return paths.iter().map(|path| Self::read(path)).collect();
        }
        names.iter().map(|name| Self::load(name)).collect()
    }

    fn read(path: &Path) -> Result<Self> {
        let place = path.display();
        let fixture: Self = serde_json::from_str(&workspace::read(path)?)
            .with_context(|| format!("{place} is not a generating function"))?;
        ensure!(
            fixture.denominator.first() == Some(&IBig::ONE),
            "{place}: the denominator must start with 1"
        );
        ensure!(
            fixture.denominator.len() == fixture.order + 1
                && fixture.valid_from == fixture.offset + fixture.complexity(),
            "{place}: order and valid_from do not match the degrees"
        );
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, path: path.to_owned(), ..fixture })
    }

    /// The length L of the shortest recurrence that holds from the first term on.
    pub fn complexity(&self) -> usize {
        self.order.max(self.numerator.len())
    }

    /// The name that `--family` takes, such as `grid:12`.
    pub fn member(&self) -> String {
        self.name.replace('-', ":")
    }

    /// Fails unless the JSON is a proved result with this generating function.
    pub fn require_proved(&self, json: &str) -> Result<()> {
        let answer = Answer::parse(json)?;
        answer.require("status", "proved")?;
        answer.require("valid_from", self.valid_from)?;
        answer.require("coefficients", self.coefficients())?;
        answer.require("numerator", self.decimal_numerator())
    }

    /// Writes the recurrence to `target/jobs` as a result that linrec reads, and returns the path.
    pub fn result_file(&self) -> Result<PathBuf> {
        let path = workspace::path(&format!("target/jobs/{}.json", self.name));
        let result = serde_json::json!({
            "format": "linrec/1",
            "offset": self.offset,
            "coefficients": self.coefficients(),
            "numerator": self.decimal_numerator(),
        });
        workspace::write(&path, &result.to_string())?;
        Ok(path)
    }

    fn decimal_numerator(&self) -> Vec<String> {
        self.numerator.iter().map(IBig::to_string).collect()
    }

    /// The c of a(k) = Σ cⱼ·a(k − j), in decimal.
    pub fn coefficients(&self) -> Vec<String> {
        self.denominator[1..].iter().map(|coefficient| (-coefficient).to_string()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rows_have_the_orders_that_the_paper_prints() {
        let orders = crate::paper::NAMES.map(|name| Fixture::load(name).unwrap().order);
        assert_eq!(orders[..6], [18, 66, 104, 346, 671, 2086]);
        assert_eq!(orders[6..13], [20, 51, 74, 246, 303, 1320, 1514]);
        assert_eq!(orders[13..18], [28, 84, 257, 856, 2785]);
        assert_eq!(orders[18..], [17, 31, 75, 124, 307, 548, 1318]);
    }
}
