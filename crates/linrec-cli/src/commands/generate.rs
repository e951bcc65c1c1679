//! `linrec generate`.

use anyhow::Result;
use clap::Args;
use linrec::Family;

use crate::arguments::ModulusFlag;
use crate::{Outcome, Setting};

/// Write the terms of a built-in sequence as a b-file
#[derive(Args)]
#[command(after_help = "Example:
  linrec generate grid:8 --count 200 -o b.txt")]
pub struct Generate {
    /// grid, cylinder, torus or kings, and a width, as in grid:12
    #[arg(value_name = "NAME:M")]
    family: Family,
    /// How many terms, from n = 1
    #[arg(long, value_name = "N")]
    count: u64,
    #[command(flatten)]
    modulus: ModulusFlag,
}

impl Generate {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let meter = setting.console.meter(None);
        let solver = setting.solver(&meter, self.modulus.prime);
        let matrix = solver.build(self.family)?;
        let terms = solver.on_progress(|_| {}).terms(&matrix)?;
        setting.write_b_file(1.into(), self.count, terms, &meter)?;
        Ok(Outcome::Answer)
    }
}
