//! `linrec verify`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use linrec::{Error, Verdict};

use crate::input::{TermSource, constant, read_result};
use crate::{Outcome, Setting};

/// Check a stored result exactly against every term of a sequence
#[derive(Args)]
#[command(after_help = "Example:
  linrec verify result.json b006865.txt")]
pub struct Verify {
    /// A result from `linrec find --format json`
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
    #[command(flatten)]
    source: TermSource,
}

impl Verify {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let Setting { output, console, .. } = setting;
        output.protect([self.result.as_path()].into_iter().chain(self.source.path()))?;
        let meter = console.meter(None);
        let recurrence = constant(read_result(&self.result)?)
            .with_context(|| self.result.display().to_string())?
            .recurrence;
        let sequence = self.source.read(recurrence.offset(), recurrence.modulus(), None, &meter)?;
        let verdict = match setting.solver(&meter, None).verify(&recurrence, &sequence) {
            Err(error @ Error::DifferentOffsets { .. }) => {
                bail!("{error}; if these are the same terms, add --offset {}", recurrence.offset())
            }
            verdict => verdict?,
        };

        meter.finish("write");
        let count = sequence.terms().len();
        let modulo =
            recurrence.modulus().map(|prime| format!(" modulo {prime}")).unwrap_or_default();
        let (outcome, line) = match verdict {
            Verdict::Holds => {
                (Outcome::Answer, format!("verified: all {count} terms agree{modulo}"))
            }
            Verdict::FailsAt(index) => {
                let part = if index < recurrence.valid_from() {
                    "the result's initial term"
                } else {
                    "what the recurrence gives"
                };
                (Outcome::No, format!("failed at index {index}: a({index}) is not {part}{modulo}"))
            }
        };
        output.write(|out| writeln!(out, "{line}"))?;
        if verdict == Verdict::Holds && count <= recurrence.complexity() {
            console.say(format_args!(
                "warning: the terms end before the recurrence starts, at index {}",
                recurrence.valid_from()
            ));
        }
        Ok(outcome)
    }
}
