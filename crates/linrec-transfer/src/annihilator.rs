//! A denominator that annihilates an automaton's accept vector, and its numerator.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use linrec_context::{Context, Interruption, Stage};
use linrec_matrix::{Machine, ResidueVector};
use linrec_modular::{Block, Convolver, LANES, Moduli, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem};
use linrec_verify::proof::{self, Fraction};
use num_bigint::BigInt;
use num_traits::One;

use crate::krylov::{Found, minimal_polynomials};

/// The minimal polynomial of the accept vector. The shape is its degree.
///
/// It divides the characteristic polynomial, so its coefficients are integers, and its degree
/// modulo a prime is never greater.
pub(crate) struct Annihilator<'a> {
    machine: &'a Machine,
    /// The bytes in which a product works.
    workspace: f64,
    threads: usize,
    /// The most steps that a batch has taken so far.
    steps: AtomicUsize,
}

impl<'a> Annihilator<'a> {
    pub(crate) fn new(machine: &'a Machine, context: &Context) -> Self {
        let workspace = (context.threads.install(|| machine.slots()) * size_of::<Block>()) as f64;
        Self { machine, workspace, threads: context.threads.count(), steps: AtomicUsize::new(0) }
    }
}

impl Problem for Annihilator<'_> {
    type Answer = Fraction<BigInt>;

    fn memory(&self, primes: usize) -> Memory {
        let states = self.machine.automaton().states() as f64;
        // A little over a word for each prime and state, and as much again while it is being saved.
        let vector = 20.0 * primes as f64 * states;
        let check = vector + self.workspace * self.threads.min(primes.div_ceil(LANES) + 1) as f64;
        Memory {
            held: 0.0,
            batch: self.workspace + 200.0 * states + 1000.0 * self.steps.load(Relaxed) as f64,
            check,
        }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let (primes, context) = (batch.primes(), batch.context());
        let vector = ResidueVector::new(
            self.machine,
            Moduli::of_primes(context.kernel, primes),
            &self.machine.automaton().accept,
        );
        let report =
            || batch.advance(1, Some(self.steps.load(Relaxed) as u64).filter(|&steps| steps > 0));
        let Found { polynomials, steps } = minimal_polynomials(
            vector,
            primes,
            primes[0].get(),
            self.steps.load(Relaxed),
            context,
            report,
        )?;
        self.steps.fetch_max(steps, Relaxed);
        let image = |(&prime, residues): (&Prime, Vec<u64>)| Image {
            prime,
            shape: vec![residues.len() as u64],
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
        Ok(proof::numerator(self.machine, &denominator, context)?
            .map(|numerator| [numerator, denominator]))
    }

    /// The primes of a batch share each addition, so a thread for each batch is best until there
    /// are more threads than batches are needed. The rest then work inside the products.
    fn threads_per_batch(&self) -> usize {
        // The lattice families need a batch for every 400 to 700 states.
        let batches = self.machine.automaton().states().div_ceil(400).max(1);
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
    context.memory.require((16 * machine.slots() + 1000 * machine.automaton().states()) as f64)?;
    let mut vector = ResidueVector::new(
        machine,
        Moduli::of_primes(kernel, &[prime]),
        &machine.automaton().accept,
    );
    let (mut denominator, mut round) = (vec![1], 0);
    loop {
        let part = context.within(|| format!("factor-{round}"));
        let record = &part.records;
        let search = || {
            let unfinished = part.within(|| "unfinished".to_owned());
            let report = || context.monitor.update(Stage::Solving, |progress| progress.steps += 1);
            let coefficients =
                minimal_polynomials(vector, &[prime], round, 0, &unfinished, report)?
                    .polynomials
                    .remove(0);
            record.save(|| vec![coefficients.clone()]);
            unfinished.records.discard();
            Ok::<_, Interruption>(coefficients)
        };
        let coefficients = record.load(|mut lists| lists.pop()).map_or_else(search, Ok)?;
        let factor: Vec<u64> =
            [1].into_iter().chain(coefficients.iter().map(|&c| prime.neg(c))).collect();
        denominator = Convolver::for_prime(kernel, prime, denominator.len() + factor.len())
            .multiply(&denominator, &factor);
        match proof::numerator_modulo(machine, prime, &denominator, context)? {
            Ok(numerator) => return Ok([numerator, denominator]),
            Err(rest) => (vector, round) = (rest, round + 1),
        }
    }
}
