//! `linrec find`.

use anyhow::Result;
use clap::Args;
use linrec::{Answer, Error, Shard};

use crate::console::Console;
use crate::flags::{FormatFlag, ModulusFlag};
use crate::job::Job;
use crate::long_run::{LongRun, shard};
use crate::method::MethodFlags;
use crate::{Outcome, Setting};

/// Find the minimal recurrence of terms and check it exactly, or of a transfer matrix and prove it
#[derive(Args)]
#[command(after_help = "Examples:
  linrec find b006865.txt --format json -o result.json
  linrec find --terms 1,1,2,3,5,8,13,21
  linrec find --family hamiltonian-cycles:king:5
  linrec find --family two-factors:@graph.txt
  linrec find --residues 2147483647=run1.txt 2147483629=run2.txt 2147483587=run3.txt
  linrec find --matrix T.mtx --start u.mtx --accept v.mtx")]
pub struct Find {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    modulus: ModulusFlag,
    /// Give a shortest recurrence even if no spare term supports it
    #[arg(long)]
    allow_unconfirmed: bool,
    #[command(flatten)]
    format: FormatFlag,
    /// Print the time of each stage to standard error
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    long_run: LongRun,
    /// Only compute shard I of K into the checkpoint, counted from 0. A plain run then combines them. For a matrix, a second round of the same shards divides the proof
    #[arg(long, value_name = "I/K", value_parser = shard, requires = "checkpoint", conflicts_with = "prime")]
    shard: Option<Shard>,
    #[command(flatten)]
    method: MethodFlags,
}

impl Find {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let Setting { output, console, .. } = setting;
        output.protect(self.job.paths())?;
        output.check_name(self.format.format, console);
        let meter = console.meter(None);
        let solver =
            setting.solver(&meter, self.modulus.prime).allow_unconfirmed(self.allow_unconfirmed);
        let solver =
            self.method.configure(self.long_run.configure(solver, None, setting), console)?;
        let input = self.job.load(&solver, self.modulus.prime, self.long_run.max_memory, &meter)?;
        if let Some(shard) = self.shard {
            input.compute_shard(&solver, shard)?;
            meter.log_disk();
            console.log(format_args!("shard {shard} is done"));
            return Ok(Outcome::Answer);
        }
        let outcome = match solver.search(input.question()) {
            Ok(answer) => {
                let outcome = setting.conclude(&answer, self.format.format, &meter)?;
                say_what_follows(&answer, console);
                outcome
            }
            Err(error @ Error::PrimeTooSmall(_)) => {
                meter.finish("write");
                console.say(format_args!("{error}; give more --bits, or leave them out"));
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

/// What a stable result from residues calls for.
fn say_what_follows(answer: &Answer, console: &Console) {
    let (Answer::Constant(found), Some(agreement)) = (answer, answer.agreement()) else { return };
    let offset = found.recurrence.offset();
    if agreement.set_aside.iter().any(|run| run.fails_at < offset) {
        console.say(format_args!(
            "the result starts at index {offset}. Earlier terms may be right, as an exceptional \
             start, but too few primes have them"
        ));
    }
    for prime in &agreement.unlucky_primes {
        console.say(format_args!(
            "the prime {prime} is unlucky: it agrees, but has a shorter recurrence, so it was set \
             aside while building"
        ));
    }
    console.say(format_args!(
        "no exact term was seen. Check the result, as stored by --format json, against even a few: \
         linrec verify result.json FILE"
    ));
}
