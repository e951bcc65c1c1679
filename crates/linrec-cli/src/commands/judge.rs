//! `linrec judge`: the formats of the Library Checker's three problems on recurrences.

use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use linrec::{Number, Recurrence, Sequence};
use linrec_reader::decode;

use crate::input::read_file;
use crate::{Outcome, Setting};

const MODULUS: u64 = 998_244_353;

#[derive(Clone, Copy, ValueEnum)]
enum Problem {
    /// N, then N terms: gives L, then c1 to cL
    Find,
    /// d and k, then d terms, then d coefficients: gives a(k)
    Kth,
    /// d, k and M, then the same: gives M terms from a(k)
    Consecutive,
}

/// Solve a Library Checker problem, modulo 998244353
#[derive(Args)]
#[command(after_help = "Example:
  echo 2 10  0 1  1 1 | linrec judge kth")]
pub struct Judge {
    problem: Problem,
    /// The input
    #[arg(default_value = "-")]
    file: PathBuf,
}

impl Judge {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        setting.output.protect([self.file.as_path()])?;
        let meter = setting.console.meter(None);
        let solver = setting.solver(&meter, Some(MODULUS)).allow_unconfirmed(true);
        let lines: Vec<Vec<Number>> = read_file(&self.file, |source, _| {
            let mut text = String::new();
            decode(source)?.read_to_string(&mut text)?;
            let mut words =
                Words((1..).zip(text.lines()).flat_map(|(line, text)| {
                    text.split_whitespace().map(move |word| (line, word))
                }));
            let count = words.size("the count of terms")?;
            if let Problem::Find = self.problem {
                let terms = words.numbers(count, "terms")?;
                words.end()?;
                let recurrence = if count == 0 {
                    Recurrence::new(&terms, &terms)?
                } else {
                    solver.find(&Sequence::new(terms))?.into_recurrence()
                };
                let mut coefficients = recurrence.coefficients().to_vec();
                coefficients.resize(recurrence.complexity(), 0.into());
                return Ok(vec![vec![coefficients.len().into()], coefficients]);
            }
            let index = words.size("the index")?;
            let wanted = if let Problem::Consecutive = self.problem {
                Some(words.size("the count of results")?)
            } else {
                None
            };
            let (terms, coefficients) =
                (words.numbers(count, "terms")?, words.numbers(count, "coefficients")?);
            words.end()?;
            let recurrence = Recurrence::new(coefficients, terms)?;
            let evaluator = solver.evaluator(&recurrence).modulo(MODULUS);
            Ok(vec![match wanted {
                Some(wanted) => (0..wanted)
                    .zip(evaluator.terms(index)?)
                    .map(|(_, term)| term)
                    .collect::<Result<_, _>>()?,
                None => vec![evaluator.term(index)?],
            }])
        })?;
        meter.finish("write");
        let text =
            |line: &Vec<Number>| line.iter().map(Number::to_string).collect::<Vec<_>>().join(" ");
        setting
            .output
            .write(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", text(line))))?;
        Ok(Outcome::Answer)
    }
}

/// The words of the input, with their lines.
struct Words<I>(I);

impl<'a, I: Iterator<Item = (usize, &'a str)>> Words<I> {
    fn next<T: std::str::FromStr>(&mut self, what: impl Fn() -> String) -> Result<T> {
        let (line, word) =
            self.0.next().with_context(|| format!("the input ends before {}", what()))?;
        word.parse().ok().with_context(|| {
            format!("line {line}: {:?} cannot be {}", format!("{word:.40}"), what())
        })
    }

    fn size(&mut self, what: &str) -> Result<u64> {
        self.next(|| what.to_owned())
    }

    fn numbers(&mut self, count: u64, what: &str) -> Result<Vec<Number>> {
        (1..=count)
            .map(|place| self.next(|| format!("number {place} of the {count} {what}")))
            .collect()
    }

    fn end(mut self) -> Result<()> {
        match self.0.next() {
            Some((line, _)) => {
                bail!("line {line}: there are more numbers than the first line announces")
            }
            None => Ok(()),
        }
    }
}
