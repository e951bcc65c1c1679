//! Horner's rule in exact integers.

use linrec_context::{Fingerprint, Payload};
use linrec_integer::big;
use linrec_matrix::{ExactVector, Machine};
use linrec_modular::Kernel;
use num_bigint::BigInt;

use super::Horner;

/// About the bits of one plane of a vector's limbs, which is the least that a step works on.
const PLANE_BITS: u64 = 400;

/// A vector of integers.
pub struct Exact<'a> {
    vector: ExactVector<'a>,
    states: usize,
}

impl<'a> Exact<'a> {
    /// The zero vector of a machine.
    pub fn zero(machine: &'a Machine, kernel: Kernel) -> Self {
        Self { vector: ExactVector::zero(machine, kernel), states: machine.automaton().states() }
    }
}

impl Horner for Exact<'_> {
    type Number = BigInt;

    fn advance(&mut self, coefficients: &[BigInt]) -> Vec<BigInt> {
        self.vector.advance(coefficients)
    }

    fn is_zero(&self) -> bool {
        self.vector.is_zero()
    }

    /// The vector is about as wide as the coefficient.
    fn cost(q: &BigInt) -> u64 {
        PLANE_BITS + q.bits()
    }

    fn fingerprint(denominator: &[BigInt]) -> Fingerprint {
        Fingerprint::of(|add| denominator.iter().for_each(|q| add(&big::to_signed_words(q))))
    }

    fn encode(&self, outputs: &[BigInt]) -> Payload {
        encode(outputs, &self.vector.entries())
    }

    fn restore(&mut self, record: Payload, most: usize) -> Option<Vec<BigInt>> {
        let steps = record.remaining().checked_sub(self.states).filter(|&steps| steps <= most)?;
        let numbers = record.into_iter().map(|words| big::from_signed_words(&words));
        let mut outputs: Vec<BigInt> = numbers.collect::<Option<_>>()?;
        self.vector.set_entries(outputs.split_off(steps));
        Some(outputs)
    }
}

/// A list for each output, and then one for each entry of the vector.
pub(super) fn encode(outputs: &[BigInt], entries: &[BigInt]) -> Payload {
    outputs.iter().chain(entries).map(big::to_signed_words).collect()
}
