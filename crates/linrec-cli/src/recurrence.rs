//! The arguments of the commands that use a recurrence: the recurrence itself, and big integers.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use linrec::{BigInt, Evaluator, Number, Recurrence, Solver};
use linrec_formats::Report;
use linrec_integer::big;
use linrec_reader::{decode, parse_list};

use crate::input::{Stored, read_file, read_result};

/// A power may have this many bits: more than 10^(10^8) has.
const MAX_POWER_BITS: u64 = 1 << 29;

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
    pub fn read(&self) -> Result<Stored> {
        if let Some(path) = &self.result {
            return read_result(path);
        }
        let list = |list: &Option<String>, flag: &'static str| {
            parse_list(list.as_deref().unwrap_or_default()).context(flag)
        };
        let (coefficients, initial) =
            (list(&self.coefficients, "--coefficients")?, list(&self.initial, "--initial")?);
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
        Ok(Stored::Constant(Box::new(Report {
            recurrence,
            status: None,
            terms_checked: None,
            origin: None,
            growth: None,
        })))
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

/// `1000`, `10^18`, `10^(10^7)`, `2^61-1`, or `@FILE` for a file that holds one of those.
pub fn integer(text: &str, flag: &'static str) -> Result<BigInt> {
    let Some(path) = text.strip_prefix('@') else { return sum(text).context(flag) };
    read_file(Path::new(path), |source, _| {
        let mut text = String::new();
        decode(source)?.read_to_string(&mut text)?;
        sum(&text.replace("\\\r\n", "").replace("\\\n", ""))
    })
    .context(flag)
}

fn sum(text: &str) -> Result<BigInt> {
    let text = text.trim();
    let (size, negative) = text.strip_prefix('-').map_or((text, false), |size| (size, true));
    let (head, tail) =
        size.split_at(size.rfind(['+', '-']).filter(|&sign| sign > 0).unwrap_or(size.len()));
    let head = if negative { -power(head)? } else { power(head)? };
    Ok(if tail.is_empty() { head } else { head + whole(&tail.replace(' ', ""))? })
}

/// A tower of powers, from the top down.
fn power(text: &str) -> Result<BigInt> {
    let (tower, open) = (text.trim().trim_end_matches(')'), text.matches("^(").count());
    ensure!(text.trim().len() - tower.len() == open, "the brackets do not match");
    let tower = tower.replace("^(", "^");
    let mut numbers = tower.rsplit('^').map(whole);
    let top = numbers.next().context("there is no number")??;
    numbers.try_fold(top, |exponent, base| {
        let base = base?;
        match usize::try_from(exponent)
            .ok()
            .filter(|&exponent| (exponent as u64).saturating_mul(base.bits()) <= MAX_POWER_BITS)
        {
            Some(exponent) => {
                Ok(big::from_signed_dashu(&big::to_signed_dashu(&base).pow(exponent)))
            }
            None => {
                bail!("a power must have an exponent from 0 up, and at most {MAX_POWER_BITS} bits")
            }
        }
    })
}

fn whole(text: &str) -> Result<BigInt> {
    let value = text.trim().parse::<Number>().ok().and_then(|number| number.to_integer());
    value.with_context(|| {
        format!(
            "{:?} is not a whole number; write 1000, 10^18, 10^9+7 or @FILE",
            format!("{text:.40}")
        )
    })
}
