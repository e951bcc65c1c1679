//! The keys that a stable result adds to `linrec/1`.

use serde::{Deserialize, Serialize};

use super::number::Exact;
use super::{LoadError, parse};
use crate::{Agreement, SetAside};

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    #[serde(default)]
    primes_used: Vec<Exact>,
    #[serde(default)]
    unlucky_primes: Vec<Exact>,
    #[serde(default)]
    set_aside: Vec<StoredRun>,
}

#[derive(Serialize, Deserialize)]
struct StoredRun {
    name: String,
    prime: Exact,
    fails_at: i64,
    wrong_residues: usize,
}

impl From<&Agreement> for Stored {
    fn from(agreement: &Agreement) -> Self {
        let strings = |primes: &[u64]| primes.iter().copied().map(Exact::from).collect();
        let stored = |run: &SetAside| StoredRun {
            name: run.name.clone(),
            prime: run.prime.into(),
            fails_at: run.fails_at,
            wrong_residues: run.wrong_residues,
        };
        Self {
            primes_used: strings(&agreement.primes_used),
            unlucky_primes: strings(&agreement.unlucky_primes),
            set_aside: agreement.set_aside.iter().map(stored).collect(),
        }
    }
}

pub(super) fn read(text: &[u8]) -> Result<Agreement, LoadError> {
    let stored: Stored = parse(text)?;
    let words = |primes: Vec<Exact>| primes.into_iter().map(word).collect::<Result<_, _>>();
    let run = |StoredRun { name, prime, fails_at, wrong_residues }| {
        word(prime).map(|prime| SetAside { name, prime, fails_at, wrong_residues })
    };
    Ok(Agreement {
        primes_used: words(stored.primes_used)?,
        unlucky_primes: words(stored.unlucky_primes)?,
        set_aside: stored.set_aside.into_iter().map(run).collect::<Result<_, _>>()?,
    })
}

fn word(Exact(prime): Exact) -> Result<u64, LoadError> {
    let word = prime.to_integer().and_then(|value| value.try_into().ok());
    word.ok_or_else(|| {
        LoadError::Inconsistent("a prime of the residues is not below 2^64".to_owned())
    })
}
