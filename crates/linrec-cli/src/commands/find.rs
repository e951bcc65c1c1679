//! `linrec find`.

use anyhow::Result;
use clap::Args;
use linrec::{Error, Solver};

use crate::Outcome;
use crate::arguments::{FormatFlag, prime};
use crate::console::Console;
use crate::job::Job;
use crate::output::Output;

/// Find the minimal recurrence of terms and check it exactly, or of a transfer matrix and prove it
#[derive(Args)]
#[command(after_help = "Examples:
  linrec find b006865.txt --format json -o result.json
  linrec find --terms 1,1,2,3,5,8,13,21
  linrec find --family grid:12
  linrec find --matrix T.mtx --start u.mtx --accept v.mtx")]
pub struct Find {
    #[command(flatten)]
    job: Job,
    /// Find the recurrence of the residues modulo a prime below 2^64
    #[arg(long = "mod", value_name = "PRIME", value_parser = prime, allow_negative_numbers = true)]
    modulus: Option<u64>,
    /// Give a shortest recurrence even if no spare term supports it
    #[arg(long)]
    allow_unconfirmed: bool,
    #[command(flatten)]
    format: FormatFlag,
    /// Print the time of each stage to standard error
    #[arg(long)]
    timings: bool,
}

impl Find {
    pub fn run(self, output: &Output, console: &Console) -> Result<Outcome> {
        output.protect(self.job.paths())?;
        let meter = console.meter();
        let mut solver =
            Solver::new().allow_unconfirmed(self.allow_unconfirmed).on_progress(meter.callback());
        if let Some(prime) = self.modulus {
            solver = solver.modulus(prime);
        }
        let found = self.job.load(&solver, &meter)?.solve(&solver);

        meter.finish("write");
        let format = output.fitting(self.format.format);
        let outcome = match found {
            Ok(solution) => {
                let caution = solution.caution();
                output.write(|out| format.write(&solution.into(), out))?;
                if let Some(caution) = caution {
                    console.say(format_args!("warning: {caution}"));
                }
                Outcome::Answer
            }
            Err(Error::NoRecurrence(none)) => {
                if let Some(text) = format.none(&none, self.modulus) {
                    output.write(|out| out.write_all(text.as_bytes()))?;
                }
                console.say(format_args!("{none}"));
                Outcome::No
            }
            Err(error) => return Err(error.into()),
        };
        if self.timings {
            meter.print_timings();
        }
        Ok(outcome)
    }
}
