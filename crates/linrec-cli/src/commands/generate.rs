//! `linrec generate`.

use anyhow::{Context, Result};
use clap::Args;
use linrec::Number;

use crate::flags::ModulusFlag;
use crate::input::require_memory;
use crate::member::MemberName;
use crate::{Outcome, Setting, notation};

/// Fewer exact terms than this end in one of a few megabytes, in any family that can be built.
const SURELY_WRITABLE: u64 = 1_000_000;

/// The first terms, whose growth tells the size of the last.
const SAMPLED_TERMS: usize = 16;

/// A term that is written exists at least in binary and in digits, which are 2.4 times as long.
const WRITTEN_BYTES_PER_BIT: f64 = 3.4 / 8.0;

/// Write the terms of a strip or a family as a b-file
#[derive(Args)]
#[command(after_help = "Example:
  linrec generate grid:8 --count 200 -o b.txt")]
pub struct Generate {
    /// A strip such as hamiltonian-cycles:king:5, or a family's member such as grid:12: see `linrec families`
    #[arg(value_name = "NAME")]
    name: MemberName,
    /// How many terms, from n = 1: 1000 or 10^3
    #[arg(long, value_name = "N")]
    count: String,
    #[command(flatten)]
    modulus: ModulusFlag,
}

impl Generate {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        setting.output.protect(self.name.path())?;
        let count = notation::count(&self.count)?;
        let meter = setting.console.meter(None);
        let solver = setting.solver(&meter, self.modulus.prime);
        let matrix = solver.build_member(&self.name.load(|line| meter.say(line))?)?;
        let mut terms = solver.on_progress(|_| {}).terms(&matrix)?;
        let mut sample = Vec::new();
        if self.modulus.prime.is_none() && count > SURELY_WRITABLE {
            sample = terms.by_ref().take(SAMPLED_TERMS).collect::<Result<_, _>>()?;
            require_room_for_last(&sample, count)?;
        }
        setting.write_b_file(1.into(), count, sample.into_iter().map(Ok).chain(terms), &meter)?;
        Ok(Outcome::Answer)
    }
}

fn require_room_for_last(sample: &[Number], count: u64) -> Result<()> {
    let widest = |terms: &[Number]| terms.iter().map(|term| term.numerator().max_bits()).max();
    let half = sample.len() / 2;
    let gained = widest(sample).unwrap_or(0) - widest(&sample[..half]).unwrap_or(0);
    let bits = gained as f64 / half as f64 * count as f64;
    require_memory(WRITTEN_BYTES_PER_BIT * bits, None).with_context(|| {
        format!("without --mod, the last term would have about {:.1e} digits", bits * 2f64.log10())
    })
}
