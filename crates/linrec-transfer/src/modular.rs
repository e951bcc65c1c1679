//! A machine's generating function modulo one prime.

use linrec_context::{Context, Interruption, Payload, Stage};
use linrec_matrix::{Machine, ResidueVector};
use linrec_modular::{Convolver, Fraction, LANES, Moduli, Prime};
use linrec_verify::proof::{Modular, Proof, prove};

use crate::krylov::{Orbit, STATE_BYTES, STEP_BYTES};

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
    let threads = context.threads.count();
    let slots = 2 * size_of::<u64>() * machine.slots(threads);
    let orbit = (2 * STATE_BYTES + STEP_BYTES / LANES) * states;
    context.memory.require((slots + orbit) as f64)?;

    let moduli = Moduli::of_primes(kernel, &[prime]);
    let mut vector = ResidueVector::new(machine, moduli, &machine.automaton().accept, threads);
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
