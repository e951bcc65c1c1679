//! Horner's rule modulo a prime.

use linrec_context::{Fingerprint, Payload};
use linrec_integer::big;
use linrec_matrix::{Machine, ResidueVector};
use linrec_modular::{Kernel, Moduli, Prime};
use num_bigint::BigInt;

use super::Horner;

/// A vector of residues, the same in each lane.
pub struct Modular<'a> {
    vector: ResidueVector<'a>,
    /// u and v.
    start: Vec<u64>,
    accept: Vec<u64>,
}

impl<'a> Modular<'a> {
    /// The zero vector of a machine.
    pub fn zero(machine: &'a Machine, prime: Prime, kernel: Kernel) -> Self {
        let residues =
            |vector: &[BigInt]| vector.iter().map(|entry| big::residue(entry, *prime)).collect();
        Self {
            vector: ResidueVector::new(machine, Moduli::of_primes(kernel, &[prime]), &[]),
            start: residues(&machine.automaton().start),
            accept: residues(&machine.automaton().accept),
        }
    }

    /// The vector itself.
    pub fn into_vector(self) -> ResidueVector<'a> {
        self.vector
    }
}

impl Horner for Modular<'_> {
    type Number = u64;

    fn advance(&mut self, &q: &u64) {
        self.vector.step();
        self.vector.add_multiple(q, &self.accept);
    }

    fn output(&self) -> u64 {
        self.vector.dot(&self.start)[0]
    }

    fn is_zero(&self) -> bool {
        self.vector.entries().iter().all(|entry| entry.0[0] == 0)
    }

    fn cost(_: &u64) -> u64 {
        1
    }

    fn fingerprint(denominator: &[u64]) -> Fingerprint {
        Fingerprint::of(|add| add(denominator))
    }

    /// One list of the outputs, and one of the entries in all lanes.
    fn encode(&self, outputs: &[u64]) -> Payload {
        Payload::from_iter([outputs.to_vec(), self.vector.words()])
    }

    fn restore(&mut self, mut record: Payload, most: usize) -> Option<Vec<u64>> {
        let outputs = record.pop().filter(|outputs| outputs.len() <= most)?;
        let words = record.pop().filter(|_| record.remaining() == 0)?;
        self.vector.restore(&words)?;
        Some(outputs)
    }
}
