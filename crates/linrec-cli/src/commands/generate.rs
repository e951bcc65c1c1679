//! `linrec generate`.

use std::io;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use linrec::{Family, Solver};

use crate::Outcome;
use crate::arguments::prime;
use crate::console::Console;
use crate::output::Output;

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
    /// Write the residues modulo a prime below 2^64
    #[arg(long = "mod", value_name = "PRIME", value_parser = prime, allow_negative_numbers = true)]
    modulus: Option<u64>,
}

impl Generate {
    pub fn run(self, output: &Output, console: &Console) -> Result<Outcome> {
        let meter = console.meter();
        let solver = self.modulus.into_iter().fold(Solver::new(), Solver::modulus);
        let matrix = solver.clone().on_progress(meter.callback()).build(self.family)?;
        let terms = solver.terms(&matrix)?;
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
