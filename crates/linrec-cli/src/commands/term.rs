//! `linrec term` and `linrec sum`.

use anyhow::Result;
use clap::Args;
use linrec::{Evaluator, Number};

use crate::console::Meter;
use crate::notation::{count, integer};
use crate::recurrence::{EvaluationFlags, RecurrenceSource};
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
    /// Write this many consecutive terms, as a b-file: 1000 or 10^3
    #[arg(long, value_name = "K")]
    count: Option<String>,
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
            let Some(count) = self.count.as_deref().map(count).transpose()? else {
                return write_value(&evaluator.term(index)?, meter, setting);
            };
            let terms = evaluator.consecutive(index.clone(), count)?;
            setting.write_b_file(index, count, terms, meter)
        })
    }
}

impl Sum {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        evaluate(&self.recurrence, &self.flags, setting, |evaluator, meter| {
            let from = integer(&self.from, "--from")?;
            let to = integer(&self.to, "--to")?;
            write_value(&evaluator.sum(from, to)?, meter, setting)
        })
    }
}

fn evaluate(
    source: &RecurrenceSource,
    flags: &EvaluationFlags,
    setting: &Setting,
    work: impl FnOnce(&Evaluator<'_>, &Meter) -> Result<()>,
) -> Result<Outcome> {
    setting.output.protect(source.path())?;
    let meter = setting.console.meter(None);
    let answer = source.read()?;
    meter.enter("compute");
    let solver = setting.solver(&meter, None);
    let evaluator = flags.evaluator(&solver, &answer)?;
    work(&evaluator, &meter).map_err(|error| flags.with_hint(&answer, error))?;
    if flags.timings {
        meter.print_timings();
    }
    Ok(Outcome::Answer)
}

fn write_value(value: &Number, meter: &Meter, setting: &Setting) -> Result<()> {
    meter.finish("write");
    setting.output.write(|out| writeln!(out, "{value}"))
}
