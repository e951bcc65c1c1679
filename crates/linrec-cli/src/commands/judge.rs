//! `linrec judge`: the formats of the Library Checker's three problems on recurrences.

use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use linrec::{Number, Recurrence, Sequence, Solver};
use linrec_reader::decode;

use crate::input::{read_file, require_memory};
use crate::notation::checked_count;
use crate::{Outcome, Setting};

const MODULUS: u64 = 998_244_353;

/// A number that is read takes this much, with its text and its own two allocations.
const NUMBER_BYTES: f64 = 160.0;

/// Berlekamp–Massey, its check and the coefficients take this much more for each term.
const FIND_BYTES: f64 = 200.0;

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
        let task = read_file(&self.file, |source, size| {
            require_memory(size.unwrap_or(0) as f64, None)?;
            let mut text = String::new();
            decode(source)?.read_to_string(&mut text)?;
            Task::parse(self.problem, &text)
        })?;
        match task {
            Task::Find { terms } => {
                let coefficients = shortest(terms, &solver)?;
                meter.finish("write");
                setting.output.write(|out| {
                    writeln!(out, "{}", coefficients.len())?;
                    write_line(coefficients.into_iter().map(Ok), out)
                })?;
            }
            Task::Terms { recurrence, index, count } => {
                let terms =
                    solver.evaluator(&recurrence).modulo(MODULUS).consecutive(index, count)?;
                meter.finish("write");
                setting.output.write(|out| write_line(terms, out))?;
            }
        }
        Ok(Outcome::Answer)
    }
}

enum Task {
    Find { terms: Vec<Number> },
    Terms { recurrence: Recurrence, index: u64, count: u64 },
}

impl Task {
    fn parse(problem: Problem, text: &str) -> Result<Self> {
        let lines = (1..).zip(text.lines());
        let mut words = Words(
            lines.flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word))),
        );
        let length = words.size("the count of terms")?;
        // A false count is an error in the input, which holds at most a number in two bytes.
        let present = length.min(text.len() as u64 / 2) as f64;
        if let Problem::Find = problem {
            require_memory(present * (NUMBER_BYTES + FIND_BYTES), None)?;
            let terms = words.numbers(length, "terms")?;
            words.end()?;
            return Ok(Self::Find { terms });
        }
        require_memory(2.0 * present * NUMBER_BYTES, None)?;
        let index = words.size("the index")?;
        let count = match problem {
            Problem::Consecutive => checked_count(words.size("the count of results")?)?,
            _ => 1,
        };
        let terms = words.numbers(length, "terms")?;
        let coefficients = words.numbers(length, "coefficients")?;
        words.end()?;
        Ok(Self::Terms { recurrence: Recurrence::new(coefficients, terms)?, index, count })
    }
}

/// The coefficients of a shortest recurrence, with their trailing zeros.
fn shortest(terms: Vec<Number>, solver: &Solver) -> Result<Vec<Number>> {
    if terms.is_empty() {
        return Ok(Vec::new());
    }
    let recurrence = solver.find(&Sequence::new(terms))?.into_recurrence();
    let mut coefficients = recurrence.coefficients().to_vec();
    coefficients.resize(recurrence.complexity(), 0.into());
    Ok(coefficients)
}

/// Writes each number as it comes.
fn write_line(
    numbers: impl Iterator<Item = Result<Number, linrec::Error>>,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    let mut separator = "";
    for number in numbers {
        write!(out, "{separator}{}", number.map_err(io::Error::other)?)?;
        separator = " ";
    }
    writeln!(out)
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
