//! The arguments of the commands that use a recurrence.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use linrec::{Answer, BigInt, Evaluator, Number, Recurrence, Solver};
use linrec_reader::parse_list;

use crate::input::read_result;
use crate::notation::integer;

#[derive(Args)]
pub struct RecurrenceSource {
    /// A result from `linrec find --format json`; for term and show, also from `linrec holonomic`
    #[arg(value_name = "RESULT.json", required_unless_present = "coefficients", conflicts_with_all = ["coefficients", "initial", "constant", "offset"])]
    result: Option<PathBuf>,
    /// In place of a result: c1,c2,... for a(n) = c1*a(n-1) + c2*a(n-2) + ...
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, requires = "initial")]
    coefficients: Option<String>,
    /// The first terms. More of them than coefficients make an exceptional start
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    initial: Option<String>,
    /// A constant that the recurrence adds to each term
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    constant: Option<Number>,
    /// The index of the first term [default: 0]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    offset: Option<i64>,
}

impl RecurrenceSource {
    pub fn path(&self) -> Option<&Path> {
        self.result.as_deref()
    }

    /// A constant is taken in by differencing, which adds 1 to the order.
    pub fn read(&self) -> Result<Answer> {
        if let Some(path) = &self.result {
            return read_result(path);
        }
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
        let mut recurrence =
            Recurrence::new(coefficients, initial)?.with_offset(self.offset.unwrap_or(0))?;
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
    pub fn modulus(&self) -> Result<Option<BigInt>> {
        self.modulus.as_deref().map(|text| integer(text, "--mod")).transpose()
    }

    pub fn evaluator<'a>(
        &self,
        solver: &'a Solver,
        recurrence: &'a Recurrence,
    ) -> Result<Evaluator<'a>> {
        let evaluator =
            self.modulus()?.into_iter().fold(solver.evaluator(recurrence), Evaluator::modulo);
        Ok(if self.method == Method::Matrix { evaluator.by_matrix_power() } else { evaluator })
    }
}

/// Names the flag that the library's advice to use a modulus means.
pub fn with_hint(error: linrec::Error) -> anyhow::Error {
    match error {
        linrec::Error::TooLarge(limit) if limit.ends_with("modulus") => {
            anyhow::anyhow!("{limit}, with --mod M")
        }
        error => error.into(),
    }
}
