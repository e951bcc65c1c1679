//! `linrec holonomic`.

use anyhow::Result;
use clap::Args;
use linrec::Error;

use crate::arguments::{FormatFlag, ModulusFlag};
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
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    long_run: LongRun,
}

impl Holonomic {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        setting.output.protect(self.source.path())?;
        setting.output.check_name(self.format.format, &setting.console);
        let (meter, format) = (setting.console.meter(None), self.format.format);
        let solver =
            self.long_run.configure(setting.solver(&meter, self.modulus.prime), None, setting);
        let found = solver.holonomic(
            &self.source.read(0, self.modulus.prime, self.long_run.max_memory, &meter)?,
            self.max_order,
            self.max_degree,
        );
        meter.finish("write");
        if let Err(Error::NoHolonomic(message)) = &found {
            if let Some(text) = format.no_holonomic(message) {
                setting.output.write(|out| out.write_all(text.as_bytes()))?;
            }
            setting.console.say(format_args!("{message}"));
            return Ok(Outcome::No);
        }
        let recurrence = found?;
        if let Some(n) = recurrence.exempt_indices().next() {
            setting.console.say(format_args!(
                "warning: every coefficient is zero at n = {n}, so any a({n}) would fit; check that term"
            ));
        }
        setting.output.write(|out| format.write_holonomic(&recurrence, out))?;
        Ok(Outcome::Answer)
    }
}
