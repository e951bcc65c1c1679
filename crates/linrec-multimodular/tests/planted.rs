//! The loop on a planted list, with primes that are unlucky on purpose.

use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use linrec_context::{Budget, CheckpointOptions, Context, Fingerprint, Interruption};
use linrec_modular::{Kernel, LANES, Prime, primes};
use linrec_multimodular::{
    Batch, Candidate, Image, Memory, Problem, Rank, Shard, contribute, solve,
};
use num_bigint::BigInt;

struct Planted {
    numbers: Vec<BigInt>,
    unlucky: Vec<Prime>,
    disk: f64,
    /// The primes that have been asked for.
    asked: Mutex<Vec<u64>>,
}

impl Planted {
    fn new(numbers: Vec<BigInt>, unlucky: usize) -> Self {
        Self {
            numbers,
            unlucky: primes().take(unlucky).collect(),
            disk: 0.0,
            asked: Mutex::default(),
        }
    }

    fn powers(unlucky: usize) -> Self {
        Self::new((1..20).map(|k| BigInt::from(3).pow(100 * k)).collect(), unlucky)
    }

    fn image(&self, prime: Prime) -> Image {
        self.asked.lock().unwrap().push(prime.get());
        let lost = usize::from(self.unlucky.contains(&prime));
        let residue = |number: &BigInt| u64::try_from(number % prime.get()).unwrap();
        let residues: Vec<u64> = self.numbers[lost..].iter().map(residue).collect();
        Image { prime, rank: Rank::of_length(residues.len()), residues }
    }
}

impl Problem for Planted {
    type Answer = Vec<BigInt>;

    fn memory(&self, primes: usize) -> Memory {
        Memory { held: 0.0, batch: 1e6, check: 1e6 * primes as f64 }
    }

    fn disk(&self, _: usize, _: usize) -> f64 {
        self.disk
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        Ok(batch.primes().iter().map(|&prime| self.image(prime)).collect())
    }

    fn check(
        &self,
        candidate: &Candidate,
        _: &Context,
    ) -> Result<Option<Vec<BigInt>>, Interruption> {
        Ok(Some(candidate.numerators.clone()).filter(|numbers| *numbers == self.numbers))
    }
}

fn context(threads: usize) -> Context {
    Context::new(Kernel::PORTABLE, Some(threads)).unwrap()
}

fn saving<T>(
    folder: &Path,
    work: impl FnOnce(&Context) -> Result<T, Interruption>,
) -> Result<T, Interruption> {
    let options = CheckpointOptions { folder: folder.into(), interval: Duration::MAX, warn: None };
    context(1).with_checkpoint(options, Fingerprint::of_text("planted"), "planted", work)
}

#[test]
fn unlucky_primes_are_set_aside_on_any_threads() {
    for threads in [1, 2, 3 * LANES] {
        for unlucky in [0, 1, LANES, 100] {
            let problem = Planted::powers(unlucky);
            assert_eq!(solve(&problem, &context(threads)).unwrap(), problem.numbers);
        }
    }
}

#[test]
fn a_number_that_only_looks_stable_is_not_the_answer() {
    let product: BigInt = primes().take(5 * LANES).map(|prime| BigInt::from(prime.get())).product();
    let problem = Planted::new(vec![product + 1], 0);
    assert_eq!(solve(&problem, &context(2)).unwrap(), problem.numbers);
}

#[test]
fn no_prime_of_a_shard_is_computed_again() {
    let folder = tempfile::tempdir().unwrap();
    let problem = Planted::powers(0);
    let shard = Shard::new(1, 3).unwrap();
    saving(folder.path(), |context| contribute(&problem, shard, context)).unwrap();
    let of_shard = std::mem::take(&mut *problem.asked.lock().unwrap());
    let order: Vec<u64> = primes().take(1000).map(|prime| prime.get()).collect();
    let batch_of = |prime| order.iter().position(|known| known == prime).unwrap() / LANES;
    assert!(!of_shard.is_empty() && of_shard.iter().all(|prime| batch_of(prime) % 3 == 1));

    assert_eq!(saving(folder.path(), |context| solve(&problem, context)).unwrap(), problem.numbers);
    assert!(problem.asked.lock().unwrap().iter().all(|prime| !of_shard.contains(prime)));
}

#[test]
fn a_check_that_will_not_fit_ends_the_search() {
    let context = Context { memory: Budget::new(Some(40 << 20), 1), ..context(1) };
    let outcome = solve(&Planted::powers(0), &context);
    assert!(matches!(outcome, Err(Interruption::OutOfMemory { .. })));
}

#[cfg(unix)]
#[test]
fn a_lack_of_disk_ends_a_shard_after_its_first_batch() {
    let folder = tempfile::tempdir().unwrap();
    let problem = Planted { disk: 2f64.powi(59), ..Planted::powers(0) };
    let shard = Shard::new(0, 2).unwrap();
    let outcome = saving(folder.path(), |context| contribute(&problem, shard, context));
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains("needs about 512 PiB of disk, and has room for"), "{message}");
    assert_eq!(problem.asked.lock().unwrap().len(), LANES);
}
