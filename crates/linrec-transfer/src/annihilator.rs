//! For each automaton, a denominator that annihilates its accept vector, and its numerator.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use linrec_context::{Context, Interruption, Stage};
use linrec_matrix::{Machine, ResidueVector};
use linrec_modular::{Convolver, Moduli, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Problem};
use linrec_verify::proof::{self, Fraction};
use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;

use crate::krylov::{minimal_polynomials, steps_for};

/// The minimal polynomials of the accept vectors, one after another. The shape is their degrees.
///
/// Each divides a characteristic polynomial, so its coefficients are integers, and its degree
/// modulo a prime is never greater.
pub(crate) struct Annihilators<'a> {
    machines: &'a [Machine],
    /// The steps that each machine took in the batches so far, or 0.
    steps: Vec<AtomicUsize>,
}

impl<'a> Annihilators<'a> {
    pub(crate) fn new(machines: &'a [Machine]) -> Self {
        Self { machines, steps: machines.iter().map(|_| AtomicUsize::new(0)).collect() }
    }

    fn steps_per_batch(&self) -> Option<u64> {
        self.steps
            .iter()
            .map(|steps| Some(steps.load(Relaxed) as u64).filter(|&steps| steps > 0))
            .sum()
    }
}

impl Problem for Annihilators<'_> {
    type Answer = Vec<Fraction<BigInt>>;

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let (primes, kernel) = (batch.primes(), batch.context().kernel());
        let solve = |(machine, steps): (&Machine, &AtomicUsize)| {
            let vector = ResidueVector::new(
                machine,
                Moduli::of_primes(kernel, primes),
                &machine.automaton().accept,
            );
            let report = || batch.advance(1, self.steps_per_batch());
            let polynomials = minimal_polynomials(
                vector,
                primes,
                kernel,
                primes[0].get(),
                steps.load(Relaxed),
                report,
            )?;
            steps
                .fetch_max(steps_for(polynomials.iter().map(Vec::len).max().unwrap_or(0)), Relaxed);
            Ok(polynomials)
        };
        let by_machine: Vec<Vec<Vec<u64>>> = self
            .machines
            .par_iter()
            .zip(&self.steps)
            .with_max_len(1)
            .map(solve)
            .collect::<Result<_, _>>()?;
        let image = |(lane, &prime): (usize, &Prime)| Image {
            prime,
            shape: by_machine.iter().map(|polynomials| polynomials[lane].len() as u64).collect(),
            residues: by_machine
                .iter()
                .flat_map(|polynomials| &polynomials[lane])
                .copied()
                .collect(),
        };
        Ok(primes.iter().enumerate().map(image).collect())
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        if !candidate.denominator.is_one() {
            return Ok(None);
        }
        let mut coefficients = candidate.numerators.iter();
        let denominator = |&degree: &u64| {
            [BigInt::one()]
                .into_iter()
                .chain(coefficients.by_ref().take(degree as usize).map(|c| -c))
                .collect()
        };
        let denominators: Vec<Vec<BigInt>> = candidate.shape.iter().map(denominator).collect();

        let costs = self
            .machines
            .iter()
            .zip(&denominators)
            .flat_map(|(machine, all)| all.iter().map(|q| proof::step_cost(machine, q)));
        context.report(Stage::Proving, 0, Some(costs.sum()))?;
        let prove = |(machine, denominator): (&Machine, Vec<BigInt>)| {
            Ok(proof::numerator(machine, &denominator, context)?
                .map(|numerator| [numerator, denominator]))
        };
        self.machines.par_iter().zip(denominators).with_max_len(1).map(prove).collect()
    }

    /// The primes of a batch share each addition, so only separate machines are separate tasks.
    fn threads_per_batch(&self) -> usize {
        let operations = || self.machines.iter().map(Machine::operations);
        (operations().sum::<usize>() / operations().max().unwrap_or(0).max(1)).max(1)
    }
}

/// Each machine's generating function modulo any prime, proved.
///
/// Modulo a small prime a projection often misses a factor. The vector that the proof then leaves
/// has exactly the missing factors, so the search goes on from there.
pub(crate) fn fractions_modulo(
    machines: &[Machine],
    prime: Prime,
    context: &Context,
) -> Result<Vec<Fraction<u64>>, Interruption> {
    let kernel = context.kernel();
    let fraction = |machine: &Machine| {
        let mut vector = ResidueVector::new(
            machine,
            Moduli::of_primes(kernel, &[prime]),
            &machine.automaton().accept,
        );
        let (mut denominator, mut seed) = (vec![1], 0);
        loop {
            let report = || context.update(Stage::Solving, |progress| progress.steps += 1);
            let coefficients =
                minimal_polynomials(vector, &[prime], kernel, seed, 0, report)?.remove(0);
            let factor: Vec<u64> =
                [1].into_iter().chain(coefficients.iter().map(|&c| prime.neg(c))).collect();
            denominator = Convolver::for_prime(kernel, prime, denominator.len() + factor.len())
                .multiply(&denominator, &factor);
            match proof::numerator_modulo(machine, prime, &denominator, context)? {
                Ok(numerator) => return Ok([numerator, denominator]),
                Err(rest) => (vector, seed) = (rest, seed + 1),
            }
        }
    };
    machines.par_iter().with_max_len(1).map(fraction).collect()
}
