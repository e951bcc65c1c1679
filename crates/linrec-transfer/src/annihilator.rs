//! A denominator that annihilates an automaton's accept vector, and its numerator.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use linrec_context::{Context, Interruption, Payload, Stage, Threads};
use linrec_massey::SEQUENCES;
use linrec_matrix::{Machine, ResidueVector};
use linrec_modular::{Block, Convolver, Fraction, LANES, Moduli, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Rank};
use linrec_verify::proof::{Exact, Modular, Proof, prove};
use num_bigint::BigInt;
use num_traits::One;

use crate::krylov::{Found, Orbit};

/// An exact entry takes a word and a quarter for each prime, and as much again while it is saved.
const ENTRY_BYTES_PER_PRIME: usize = 2 * 10;

/// A state takes a word of the projection, and three blocks while its vector is saved.
const STATE_BYTES: usize = size_of::<u64>() + 3 * size_of::<Block>();

/// A step's projections, a copy to save, and twice as much for Berlekamp–Massey.
const STEP_BYTES: usize = 4 * SEQUENCES * size_of::<Block>();

/// The lattice families need a batch of primes for every 400 to 700 states.
const STATES_PER_BATCH: usize = 400;

/// The minimal polynomial of the accept vector. The rank is its degree.
///
/// It divides the characteristic polynomial, so its coefficients are integers, and its degree
/// modulo a prime is never greater.
pub(crate) struct Annihilator<'a> {
    machine: &'a Machine,
    /// The bytes in which a product works.
    workspace: usize,
    threads: usize,
    /// The most steps that a batch has taken so far.
    steps: AtomicUsize,
}

impl<'a> Annihilator<'a> {
    pub(crate) fn new(machine: &'a Machine, threads: &Threads) -> Self {
        let workspace = threads.install(|| machine.slots()) * size_of::<Block>();
        Self { machine, workspace, threads: threads.count(), steps: AtomicUsize::new(0) }
    }
}

impl Problem for Annihilator<'_> {
    type Answer = Fraction<BigInt>;

    fn memory(&self, primes: usize) -> Memory {
        let states = self.machine.automaton().states();
        // The proof works on a plane of the vector for each batch, and one more for the carries.
        let workspaces = self.threads.min(primes.div_ceil(LANES) + 1);
        let vector = (ENTRY_BYTES_PER_PRIME * states) as f64 * primes as f64;
        let orbit = STATE_BYTES * states + STEP_BYTES * self.steps.load(Relaxed);
        Memory {
            held: 0.0,
            batch: (self.workspace + orbit) as f64,
            check: vector + (self.workspace * workspaces) as f64,
        }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let primes = batch.primes();
        let Context { kernel, records, .. } = batch.context();
        let moduli = Moduli::of_primes(*kernel, primes);
        let vector = ResidueVector::new(self.machine, moduli, &self.machine.automaton().accept);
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
        if !candidate.denominator.is_one() {
            return Ok(None);
        }
        let denominator: Vec<BigInt> =
            [BigInt::one()].into_iter().chain(candidate.numerators.iter().map(|c| -c)).collect();
        let zero = Exact::zero(self.machine, context.kernel);
        Ok(match prove(zero, &denominator, &context.records, &context.monitor)? {
            Proof::Holds { numerator } => Some(Fraction { numerator, denominator }),
            Proof::Leaves { .. } => None,
        })
    }

    /// The primes of a batch share each addition, so a thread for each batch is best until there
    /// are more threads than batches are needed. The rest then work inside the products.
    fn threads_per_batch(&self) -> usize {
        let batches = self.machine.automaton().states().div_ceil(STATES_PER_BATCH).max(1);
        (self.threads / batches).clamp(1, self.machine.parallelism())
    }
}

/// A machine's generating function modulo any prime, proved.
///
/// Modulo a small prime a projection often misses a factor. The vector that the proof then leaves
/// has exactly the missing factors, so the search goes on from there.
pub(crate) fn fraction_modulo(
    machine: &Machine,
    prime: Prime,
    context: &Context,
) -> Result<Fraction<u64>, Interruption> {
    let kernel = context.kernel;
    let states = machine.automaton().states();
    // The search and the proof each have a vector, with slots of one word. Only one lane of a
    // step counts, but the vectors' entries fill all.
    let slots = 2 * size_of::<u64>() * machine.slots();
    let orbit = (2 * STATE_BYTES + STEP_BYTES / LANES) * states;
    context.memory.require((slots + orbit) as f64)?;

    let moduli = Moduli::of_primes(kernel, &[prime]);
    let mut vector = ResidueVector::new(machine, moduli, &machine.automaton().accept);
    let mut denominator = vec![1];
    let mut round = 0;
    loop {
        let factor = factor_modulo(vector, prime, round, context)?;
        let convolver = Convolver::for_prime(kernel, prime, denominator.len() + factor.len());
        denominator = convolver.multiply(&denominator, &factor);
        let zero = Modular::zero(machine, prime, kernel);
        match prove(zero, &denominator, &context.records, &context.monitor)? {
            Proof::Holds { numerator } => return Ok(Fraction { numerator, denominator }),
            Proof::Leaves { remainder } => vector = remainder.into_vector(),
        }
        round += 1;
    }
}

/// What one round's projections show of a vector's denominator. Its record holds c₁ to c_L.
fn factor_modulo(
    vector: ResidueVector<'_>,
    prime: Prime,
    round: u64,
    context: &Context,
) -> Result<Vec<u64>, Interruption> {
    let record = context.records.within(|| format!("factor-{round}"));
    let coefficients = match record.load(|mut saved| saved.pop()) {
        Some(coefficients) => coefficients,
        None => {
            let unfinished = record.within(|| "unfinished".to_owned());
            let report = || context.monitor.update(Stage::Solving, |progress| progress.steps += 1);
            let primes = [prime];
            let orbit = Orbit::resume(vector, &primes, round, &unfinished);
            let mut found = orbit.minimal_polynomials(0, context.kernel, &unfinished, report)?;
            let coefficients = found.polynomials.remove(0);
            record.save(|| Payload::from_iter([coefficients.clone()]));
            unfinished.discard();
            coefficients
        }
    };
    Ok(linrec_massey::denominator(&coefficients, prime))
}
