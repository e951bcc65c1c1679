//! The suite of `linrec term`: each side reports the time of its computation alone.

use std::iter;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, bail};
use dashu_int::IBig;

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::fixture::Fixture;
use crate::text::joined;
use crate::{pari, workspace};

const FFT_PRIME: u32 = 998_244_353;
const PLAIN_PRIME: u32 = 1_000_000_007;

pub const TERM: Suite = Suite {
    name: "term",
    title: "`term` on two threads against NTL (index 10^18), PARI (Fibonacci at 10^(10^7)) and \
            FLINT (exact, index 20000), the computation alone",
    contenders: ["linrec", "peer"],
    inputs: &["order-100000", "grid-12-modular", "fibonacci", "grid-12-exact"],
    needs: None,
    duel,
};

fn duel(setting: &Setting, input: &str) -> Result<Duel> {
    let (sequence, job, speedup) = match input {
        "order-100000" => (random(100_000), Job::Far { exponent: 18, prime: FFT_PRIME }, 5.0),
        "grid-12-modular" => {
            (Fixture::load("grid-12")?, Job::Far { exponent: 18, prime: PLAIN_PRIME }, 3.0)
        }
        "fibonacci" => {
            let fibonacci = Fixture::small("fibonacci", &[0, 1], &[1, -1, -1]);
            (fibonacci, Job::Huge { exponent: 10_000_000, prime: PLAIN_PRIME }, 3.0)
        }
        "grid-12-exact" => (Fixture::load("grid-12")?, Job::Exact { index: 20_000 }, 3.0),
        _ => bail!("no job is called {input}"),
    };
    let [ours, rival] =
        Contender::agreeing([job.linrec(setting, &sequence)?, job.peer(&sequence)?])
            .map(Contender::self_timed);
    Ok(Duel { ours, rival, target: Some(Target::speedup(speedup)) })
}

/// Which term is wanted. Each kind has its own peer.
#[derive(Clone, Copy)]
enum Job {
    /// At 10^`exponent`, where the order decides the cost.
    Far { exponent: usize, prime: u32 },
    /// At 10^`exponent`, where the length of the index decides the cost.
    Huge { exponent: usize, prime: u32 },
    /// Over the integers.
    Exact { index: usize },
}

impl Job {
    fn linrec(self, setting: &Setting, sequence: &Fixture) -> Result<Command> {
        let mut command = setting.linrec.command(["term", "--timings", "--threads", "2"]);
        command.arg(sequence.result_file()?).env_remove(KERNEL_VARIABLE);
        match self {
            Self::Far { exponent, prime } | Self::Huge { exponent, prime } => {
                command.args(["--index", &format!("10^{exponent}"), "--mod", &prime.to_string()])
            }
            Self::Exact { index } => command.args(["--index", &index.to_string()]),
        };
        Ok(command)
    }

    fn peer(self, sequence: &Fixture) -> Result<Command> {
        let Fixture { numerator, denominator, offset, .. } = sequence;
        match self {
            Self::Far { exponent, prime } => {
                let file = job_file(sequence, "ntl");
                let [top, bottom] = [numerator, denominator].map(|values| joined(values, " "));
                workspace::write(&file, &format!("[{top}] [{bottom}]\n"))?;
                let position = IBig::from(10).pow(exponent) - offset;
                let mut command = Command::new(peers::folder()?.join("power"));
                command.arg(file).args([position.to_string(), prime.to_string()]);
                Ok(command)
            }
            Self::Huge { exponent, prime } => {
                let top = pari::polynomial(numerator);
                let bottom = pari::polynomial(denominator);
                let call =
                    format!("term({top}, {bottom}, () -> 10^{exponent} - {offset}, {prime})");
                pari::command("benches/peers/power.gp", &call, &job_file(sequence, "gp"))
            }
            Self::Exact { index } => {
                let mut command = peers::python("bostan_mori.py")?;
                command.arg(sequence.result_file()?).arg(index.to_string());
                Ok(command)
            }
        }
    }
}

fn job_file(sequence: &Fixture, extension: &str) -> PathBuf {
    workspace::path(&format!("target/jobs/{}.{extension}", sequence.name))
}

/// A dense recurrence whose coefficients are residues modulo [`FFT_PRIME`].
fn random(order: usize) -> Fixture {
    let mut random = fastrand::Rng::with_seed(1);
    let mut residues = iter::repeat_with(|| IBig::from(random.u32(1..FFT_PRIME)));
    let numerator = residues.by_ref().take(order).collect();
    let denominator = iter::once(IBig::ONE).chain(residues.take(order).map(|c| -c)).collect();
    Fixture::new(&format!("order-{order}"), numerator, denominator)
}
