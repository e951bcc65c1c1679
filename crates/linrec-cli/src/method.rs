//! `--method`, and the primes of the Euclidean one.

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use linrec::{BigInt, Method, Solver, Trial};

use crate::console::Console;

/// A prime or an image that is longer than this is only described.
const LONGEST_SHOWN: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Name {
    /// Berlekamp-Massey modulo many primes: by far the fastest
    Multimodular,
    /// The extended Euclidean algorithm modulo one big prime
    Euclid,
    /// The Hankel matrix's inverse modulo one prime, and p-adic lifting
    Dixon,
    /// Null spaces of Hankel matrices, fraction-free, up to complexity 150
    Hankel,
}

#[derive(Args)]
#[command(next_help_heading = "The methods of Valova's paper")]
pub struct MethodFlags {
    /// The algorithm for a list of terms
    #[arg(long, value_enum, default_value = "multimodular")]
    method: Name,
    /// For euclid: start from this prime; after a failure, take the least prime above its square
    #[arg(
        long = "prime",
        value_name = "P",
        conflicts_with = "bits",
        allow_negative_numbers = true
    )]
    first_prime: Option<BigInt>,
    /// For euclid: try only the prime nearest to 2^B
    #[arg(long, value_name = "B", value_parser = clap::value_parser!(u64).range(1..))]
    bits: Option<u64>,
}

impl MethodFlags {
    pub fn configure(&self, solver: Solver, console: &Console) -> Result<Solver> {
        let method = match (self.method, &self.first_prime, self.bits) {
            (Name::Euclid, Some(prime), _) => Method::EuclidFrom(prime.clone()),
            (Name::Euclid, _, Some(bits)) => Method::EuclidBits(bits),
            (_, Some(_), _) | (_, _, Some(_)) => {
                bail!("--prime and --bits go with --method euclid only")
            }
            (Name::Euclid, ..) => Method::Euclid,
            (Name::Multimodular, ..) => Method::Multimodular,
            (Name::Dixon, ..) => Method::Dixon,
            (Name::Hankel, ..) => Method::Hankel,
        };
        let console = console.clone();
        Ok(solver
            .method(method)
            .on_trial(move |trial| console.say(format_args!("{}", describe(trial)))))
    }
}

fn describe(trial: &Trial) -> String {
    let short = |text: String| Some(text).filter(|text| text.len() <= LONGEST_SHOWN);
    let prime =
        short(trial.prime.to_string()).unwrap_or_else(|| format!("of {} bits", trial.prime.bits()));
    let residues: Vec<String> =
        trial.image.iter().take(LONGEST_SHOWN).map(BigInt::to_string).collect();
    let image = short(format!("({})", residues.join(", ")))
        .unwrap_or_else(|| format!("of length {}", trial.image.len()));
    format!(
        "prime {prime}: image {image}, {}",
        if trial.accepted { "accepted" } else { "rejected" }
    )
}
