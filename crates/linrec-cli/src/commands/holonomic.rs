//! `linrec holonomic`.

use anyhow::Result;
use clap::Args;
use linrec::Question;

use crate::flags::{FormatFlag, ModulusFlag};
use crate::input::TermSource;
use crate::long_run::LongRun;
use crate::{Outcome, Setting};

/// Find a recurrence with polynomial coefficients, and check it exactly
#[derive(Args)]
#[command(after_help = "Example:
  linrec holonomic --terms 1,1,2,5,14,42,132,429,1430,4862")]
pub struct Holonomic {
    #[command(flatten)]
    source: TermSource,
    /// Search orders up to R [default: what the terms support, within some seconds]
    #[arg(long, value_name = "R")]
    max_order: Option<usize>,
    /// Search degrees up to D [default: what the terms support]
    #[arg(long, value_name = "D")]
    max_degree: Option<usize>,
    #[command(flatten)]
    modulus: ModulusFlag,
    /// If none is confirmed, give a recurrence that has at least one equation to spare
    #[arg(long)]
    allow_unconfirmed: bool,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    long_run: LongRun,
}

impl Holonomic {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        setting.output.protect(self.source.path())?;
        setting.output.check_name(self.format.format, &setting.console);
        let meter = setting.console.meter(None);
        let solver =
            self.long_run.configure(setting.solver(&meter, self.modulus.prime), None, setting);
        let solver = solver.allow_unconfirmed(self.allow_unconfirmed);
        let sequence = self.source.read(0, self.modulus.prime, self.long_run.max_memory, &meter)?;
        let answer = solver.search(Question::Holonomic {
            sequence: &sequence,
            max_order: self.max_order,
            max_degree: self.max_degree,
        })?;
        setting.conclude(&answer, self.format.format, &meter)
    }
}
