//! A denominator that annihilates an automaton's accept vector, and its numerator.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use linrec_context::{Context, Interruption, Threads};
use linrec_matrix::{ExactVector, Machine, ResidueVector, Rows};
use linrec_modular::{Block, Fraction, LANES, Moduli, Prime};
use linrec_multimodular::{
    Batch, Candidate, Image, Memory, Problem, Rank, Shard, contribute, solve,
};
use num_bigint::BigInt;
use num_traits::One;

use crate::krylov::{Found, Orbit, STATE_BYTES, STEP_BYTES};
use crate::prover::Prover;
use crate::stored;

/// An exact entry takes a word and a quarter for each prime, and as much again while it is saved.
const ENTRY_BYTES_PER_PRIME: usize = 2 * 10;

/// The lattice families need a batch of primes for every 400 to 700 states.
const STATES_PER_BATCH: usize = 400;

/// The minimal polynomial of the accept vector. The rank is its degree.
///
/// It divides the characteristic polynomial, so its coefficients are integers, and its degree
/// modulo a prime is never greater.
pub(crate) struct Annihilator<'a> {
    machine: &'a Machine,
    prover: Prover<'a>,
    /// The bytes in which a product works.
    workspace: usize,
    threads: usize,
    threads_per_batch: usize,
    /// The most steps that a batch has taken so far.
    steps: AtomicUsize,
}

impl<'a> Annihilator<'a> {
    pub(crate) fn new(machine: &'a Machine, pool: &Threads) -> Self {
        let threads = pool.count();
        // The primes of a batch share each addition, so a thread for each batch is best until
        // there are more threads than batches are needed. The rest then work inside the products.
        let batches = machine.automaton().states().div_ceil(STATES_PER_BATCH).max(1);
        let threads_per_batch = pool.install(|| machine.parallelism(threads / batches));
        let workspace = pool.install(|| machine.slots(threads_per_batch)) * size_of::<Block>();
        Self {
            machine,
            prover: Prover::new(machine),
            workspace,
            threads,
            threads_per_batch,
            steps: AtomicUsize::new(0),
        }
    }

    /// Computes a shard's batches into the checkpoint. If the denominator is known then, it goes on
    /// to its share of the proof.
    pub(crate) fn contribute(self, shard: Shard, context: &Context) -> Result<(), Interruption> {
        if shard.count() == 1 {
            return solve(&self, context).map(drop);
        }
        let problem = Self { prover: Prover::of_shard(self.machine, context), ..self };
        let Some(mut images) = contribute(&problem, shard, context)? else { return Ok(()) };
        context.threads.install(|| {
            match images.candidate(One::one()).as_ref().and_then(denominator) {
                Some(denominator) => problem.prover.contribute(&denominator, shard, context),
                None => Ok(()),
            }
        })
    }
}

/// 1 − Σ c_j·xʲ, if the c_j are integers.
fn denominator(candidate: &Candidate) -> Option<Vec<BigInt>> {
    let negated = candidate.numerators.iter().map(|coefficient| -coefficient);
    candidate.denominator.is_one().then(|| [BigInt::one()].into_iter().chain(negated).collect())
}

impl Problem for Annihilator<'_> {
    type Answer = Fraction<BigInt>;

    fn memory(&self, primes: usize) -> Memory {
        let states = self.machine.automaton().states();
        // The proof works on a plane of the vector for each batch, and one more for the carries.
        let workspaces = self.threads.min(primes.div_ceil(LANES) + 1);
        let vector = (ENTRY_BYTES_PER_PRIME * states) as f64 * primes as f64;
        let rows: usize = self.machine.automaton().factors.iter().map(Rows::count).sum();
        let orbit = STATE_BYTES * states + STEP_BYTES * self.steps.load(Relaxed);
        Memory {
            held: 0.0,
            batch: (self.workspace + orbit) as f64,
            check: vector + (self.workspace * workspaces + ExactVector::CARRY_BYTES * rows) as f64,
        }
    }

    fn disk(&self, length: usize, primes: usize) -> f64 {
        let automaton = self.machine.automaton();
        // The old record stays until the new one is whole.
        let exact = (ENTRY_BYTES_PER_PRIME * (automaton.states() + length)) as f64 * primes as f64;
        stored::disk_bytes(automaton) + exact + self.prover.snapshot_bytes(length, primes)
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let primes = batch.primes();
        let Context { kernel, records, .. } = batch.context();
        let moduli = Moduli::of_primes(*kernel, primes);
        let accept = &self.machine.automaton().accept;
        let vector = ResidueVector::new(self.machine, moduli, accept, self.threads_per_batch);
        let known_steps = || Some(self.steps.load(Relaxed) as u64).filter(|&steps| steps > 0);
        let Found { polynomials, steps } = Orbit::resume(vector, primes, primes[0].get(), records)
            .minimal_polynomials(self.steps.load(Relaxed), *kernel, records, || {
                batch.advance(1, known_steps())
            })?;
        self.steps.fetch_max(steps, Relaxed);
        let image = |(&prime, residues): (&Prime, Vec<u64>)| Image {
            prime,
            rank: Rank::of_length(residues.len()),
            residues,
        };
        Ok(primes.iter().zip(polynomials).map(image).collect())
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        let Some(denominator) = denominator(candidate) else { return Ok(None) };
        let numerator = self.prover.numerator(&denominator, context)?;
        Ok(numerator.map(|numerator| Fraction { numerator, denominator }))
    }

    fn threads_per_batch(&self) -> usize {
        self.threads_per_batch
    }
}
