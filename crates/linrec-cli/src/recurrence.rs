//! The arguments of the commands that use a recurrence.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, ValueEnum};
use linrec::{Answer, Evaluator, Number, Recurrence, Solver};
use linrec_reader::parse_list;

use crate::input::read_result;
use crate::notation::integer;

#[derive(Args)]
pub struct RecurrenceSource {
    /// A result that was stored with --format json
    #[arg(value_name = "RESULT.json", required_unless_present = "coefficients", conflicts_with_all = ["coefficients", "initial", "constant", "offset"])]
    result: Option<PathBuf>,
    #[command(flatten)]
    given: GivenRecurrence,
    /// The index of the first term [default: 0]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    offset: Option<i64>,
}

impl RecurrenceSource {
    pub fn path(&self) -> Option<&Path> {
        self.result.as_deref()
    }

    pub fn read(&self) -> Result<Answer> {
        match &self.result {
            Some(path) => read_result(path),
            None => self.given.read(self.offset.unwrap_or(0)),
        }
    }
}

#[derive(Args)]
pub struct GivenRecurrence {
    /// In place of a result: c1,c2,... for a(n) = c1*a(n-1) + c2*a(n-2) + ...
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, requires = "initial")]
    coefficients: Option<String>,
    /// The first terms. More of them than coefficients make an exceptional start
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, requires = "coefficients")]
    initial: Option<String>,
    /// A constant that the recurrence adds to each term
    #[arg(long, value_name = "B", allow_hyphen_values = true, requires = "coefficients")]
    constant: Option<Number>,
}

impl GivenRecurrence {
    pub fn is_present(&self) -> bool {
        self.coefficients.is_some()
    }

    /// A constant is taken in by differencing, which adds 1 to the order.
    pub fn read(&self, offset: i64) -> Result<Answer> {
        let list = |list: &Option<String>, flag: &'static str| {
            parse_list(list.as_deref().unwrap_or_default()).context(flag)
        };
        let coefficients = list(&self.coefficients, "--coefficients")?;
        let initial = list(&self.initial, "--initial")?;
        ensure!(
            initial.len() >= coefficients.len(),
            "{} coefficients need as many initial terms, not {}",
            coefficients.len(),
            initial.len()
        );
        let mut recurrence = Recurrence::new(coefficients, initial)?.with_offset(offset)?;
        if let Some(constant) = &self.constant {
            recurrence = recurrence.with_constant(constant);
        }
        Ok(recurrence.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// Stepping for a near index, and polynomials for a far one
    Auto,
    /// The power of the companion matrix
    Matrix,
}

#[derive(Args)]
pub struct EvaluationFlags {
    /// Give the residue modulo M, any number from 1 up
    #[arg(long = "mod", value_name = "M", allow_hyphen_values = true)]
    modulus: Option<String>,
    /// The algorithm
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Print the time of each stage to standard error
    #[arg(long)]
    pub timings: bool,
}

impl EvaluationFlags {
    pub fn evaluator<'a>(&self, solver: &'a Solver, answer: &'a Answer) -> Result<Evaluator<'a>> {
        let mut evaluator = solver.evaluate(answer)?;
        if let Some(modulus) = &self.modulus {
            evaluator = evaluator.modulo(integer(modulus, "--mod")?);
        }
        if self.method == Method::Matrix {
            evaluator = evaluator.by_matrix_power();
        }
        Ok(evaluator)
    }

    /// Names the flag that helps where an exact value is too large.
    pub fn with_hint(&self, answer: &Answer, error: anyhow::Error) -> anyhow::Error {
        let is_exact = self.modulus.is_none() && answer.modulus().is_none();
        match error.downcast_ref() {
            Some(linrec::Error::TooLarge(limit)) if is_exact => {
                anyhow!("{limit} (--mod M gives residues in place of exact values)")
            }
            _ => error,
        }
    }
}
