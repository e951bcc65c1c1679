//! `linrec generate`.

use std::io;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use linrec::Family;

use crate::arguments::ModulusFlag;
use crate::{Outcome, Setting};

/// A slow term is passed on at once; quick ones are gathered for this long.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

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
        let Setting { output, console, .. } = setting;
        let meter = console.meter(None);
        let solver = setting.solver(&meter, self.modulus.prime);
        let matrix = solver.build(self.family)?;
        let terms = solver.on_progress(|_| {}).terms(&matrix)?;
        if output.is_terminal() {
            meter.finish("write");
        }
        output.write(|out| {
            let mut flushed = Instant::now();
            for (index, term) in (1..=self.count).zip(terms) {
                writeln!(out, "{index} {}", term.map_err(io::Error::other)?)?;
                meter.count("compute", index, self.count, "terms");
                if flushed.elapsed() >= FLUSH_INTERVAL {
                    out.flush()?;
                    flushed = Instant::now();
                }
            }
            Ok(())
        })?;
        Ok(Outcome::Answer)
    }
}
