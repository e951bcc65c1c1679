//! From the residues of a numerator to the numerator.

use linrec_context::{Context, Interruption, Monitor, Records};
use linrec_integer::{Integer, big, reduce};
use linrec_matrix::Machine;
use linrec_modular::{LANES, Moduli, Prime, drawn_primes};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::Trail;
use crate::proof::{Exact, Horner, Modular, Proof, prove};

/// The outputs of a trail whose exact rule is known to end at zero. They are below M/2 in size.
pub struct Outputs<'a> {
    pub(super) trail: &'a Trail<'a>,
    /// For each prime, the residue of each output.
    pub(super) rows: Vec<Vec<u64>>,
}

impl Outputs<'_> {
    /// The primes.
    pub fn primes(&self) -> &[Prime] {
        &self.trail.plan.primes
    }

    /// For each prime, the residue of each coefficient of the numerator.
    pub fn rows(&self) -> Vec<&[u64]> {
        self.rows.iter().map(Vec::as_slice).collect()
    }

    /// Whether these are the outputs, which completes the proof. If so, the record of an exact proof
    /// takes the place of the trail's.
    pub fn confirm(&self, numerator: &[BigInt], context: &Context) -> Result<bool, Interruption> {
        let Trail { machine, denominator, .. } = self.trail;
        let holds = self.are_residues_of(numerator, context)
            && holds_modulo_a_new_prime(machine, denominator, numerator, context)?;
        if holds {
            self.trail.conclude(numerator);
        }
        Ok(holds)
    }

    pub(super) fn are_residues_of(&self, numerator: &[BigInt], context: &Context) -> bool {
        let half = &self.trail.plan.modulus >> 1;
        let integers: Vec<Integer> = numerator.par_iter().map(Integer::from).collect();
        let integers: Vec<&Integer> = integers.iter().collect();
        let agrees = |(primes, rows): (&[Prime], &[Vec<u64>])| {
            reduce(&Moduli::of_primes(context.kernel, primes), &integers) == rows
        };
        numerator.iter().all(|coefficient| *coefficient.magnitude() <= half)
            && self.primes().par_chunks(LANES).zip(self.rows.par_chunks(LANES)).all(agrees)
    }
}

/// The proof does not need this. It guards against what the proof trusts: a node that computed or
/// stored its stretch wrongly, under a checksum that holds.
fn holds_modulo_a_new_prime(
    machine: &Machine,
    denominator: &[BigInt],
    numerator: &[BigInt],
    context: &Context,
) -> Result<bool, Interruption> {
    let seed = format!("{}{}", Exact::fingerprint(denominator), Exact::fingerprint(numerator));
    let prime = drawn_primes(seed).next().expect("they never end");
    let residues = |polynomial: &[BigInt]| -> Vec<u64> {
        polynomial.par_iter().map(|coefficient| big::residue(coefficient, *prime)).collect()
    };
    let zero = Modular::zero(machine, prime, context.kernel);
    let silent = Monitor::new(None, context.monitor.stop.clone());
    Ok(match prove(zero, &residues(denominator), &Records::default(), &silent)? {
        Proof::Holds { numerator: outputs } => outputs == residues(numerator),
        Proof::Leaves { .. } => false,
    })
}
