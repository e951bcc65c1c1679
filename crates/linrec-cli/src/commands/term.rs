//! `linrec term` and `linrec sum`.

use anyhow::Result;
use clap::Args;
use linrec::{Evaluator, Number};

use crate::console::Meter;
use crate::recurrence::{EvaluationFlags, RecurrenceSource, integer, with_hint};
use crate::{Outcome, Setting};

/// Compute a far term of a recurrence, exactly or modulo any number
#[derive(Args)]
#[command(after_help = "Examples:
  linrec term result.json --index 10^18 --mod 10^9+7
  linrec term --coefficients 1,1 --initial 0,1 --index 100 --count 5")]
pub struct Term {
    #[command(flatten)]
    recurrence: RecurrenceSource,
    /// The index: 1000, 10^18, 10^10000000 or @FILE
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    index: String,
    /// Write this many consecutive terms, as a b-file
    #[arg(long, value_name = "K")]
    count: Option<u64>,
    #[command(flatten)]
    flags: EvaluationFlags,
}

/// Add up the terms of a recurrence between two indices
#[derive(Args)]
#[command(after_help = "Example:
  linrec sum result.json --from 1 --to 10^18 --mod 2^64")]
pub struct Sum {
    #[command(flatten)]
    recurrence: RecurrenceSource,
    /// The first index
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    from: String,
    /// The last index, which is included
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    to: String,
    #[command(flatten)]
    flags: EvaluationFlags,
}

impl Term {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        evaluate(&self.recurrence, &self.flags, setting, |evaluator, meter| {
            let index = integer(&self.index, "--index")?;
            match self.count {
                None => write_value(&evaluator.term(index).map_err(with_hint)?, meter, setting),
                Some(count) => setting.write_b_file(
                    index.clone(),
                    count,
                    evaluator.terms(index).map_err(with_hint)?,
                    meter,
                ),
            }
        })
    }
}

impl Sum {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        evaluate(&self.recurrence, &self.flags, setting, |evaluator, meter| {
            let sum = evaluator.sum(integer(&self.from, "--from")?, integer(&self.to, "--to")?);
            write_value(&sum.map_err(with_hint)?, meter, setting)
        })
    }
}

fn evaluate(
    source: &RecurrenceSource,
    flags: &EvaluationFlags,
    setting: &Setting,
    work: impl FnOnce(Evaluator<'_>, &Meter) -> Result<()>,
) -> Result<Outcome> {
    setting.output.protect(source.path())?;
    let meter = setting.console.meter(None);
    let (recurrence, solver) = (source.read()?.recurrence, setting.solver(&meter, None));
    meter.enter("compute");
    work(flags.evaluator(&solver, &recurrence)?, &meter)?;
    if flags.timings {
        meter.print_timings();
    }
    Ok(Outcome::Answer)
}

fn write_value(value: &Number, meter: &Meter, setting: &Setting) -> Result<()> {
    meter.finish("write");
    setting.output.write(|out| writeln!(out, "{value}"))
}
