//! Horner's rule modulo primes.

use linrec_context::{Fingerprint, Payload};
use linrec_matrix::{Constants, Machine, ResidueVector};
use linrec_modular::{Block, Kernel, LANES, Moduli, Prime, Words};

use super::Horner;

/// A vector of residues, with a modulus for each lane.
pub(super) struct InLanes<'a> {
    pub(super) vector: ResidueVector<'a>,
    /// u and v.
    start: Constants,
    accept: Constants,
}

impl<'a> InLanes<'a> {
    pub(super) fn zero(machine: &'a Machine, moduli: Moduli, threads: usize) -> Self {
        Self {
            start: Constants::new(&moduli, &machine.automaton().start),
            accept: Constants::new(&moduli, &machine.automaton().accept),
            vector: ResidueVector::new(machine, moduli, &[], threads),
        }
    }

    /// w ← T·w + q·v. Returns uᵀ·w.
    pub(super) fn advance(&mut self, q: Words) -> Words {
        self.vector.step();
        self.vector.add_multiple(q, &self.accept);
        self.vector.dot_constants(&self.start)
    }
}

/// A vector of residues modulo one prime.
pub struct Modular<'a>(InLanes<'a>);

impl<'a> Modular<'a> {
    /// The zero vector of a machine.
    pub fn zero(machine: &'a Machine, prime: Prime, kernel: Kernel) -> Self {
        let moduli = Moduli::of_primes(kernel, &[prime]);
        Self(InLanes::zero(machine, moduli, rayon::current_num_threads()))
    }

    /// The vector itself.
    pub fn into_vector(self) -> ResidueVector<'a> {
        self.0.vector
    }
}

impl Horner for Modular<'_> {
    type Number = u64;

    fn advance(&mut self, coefficients: &[u64]) -> Vec<u64> {
        vec![self.0.advance([coefficients[0]; LANES])[0]]
    }

    fn is_zero(&self) -> bool {
        self.0.vector.entries().iter().all(|entry| *entry == Block::default())
    }

    fn cost(_: &u64) -> u64 {
        1
    }

    fn fingerprint(denominator: &[u64]) -> Fingerprint {
        Fingerprint::of(|add| add(denominator))
    }

    /// One list of the outputs, and one of the entries in all lanes.
    fn encode(&self, outputs: &[u64]) -> Payload {
        Payload::from_iter([outputs.to_vec(), self.0.vector.words()])
    }

    fn restore(&mut self, mut record: Payload, most: usize) -> Option<Vec<u64>> {
        let outputs = record.pop().filter(|outputs| outputs.len() <= most)?;
        let words = record.pop().filter(|_| record.remaining() == 0)?;
        self.0.vector.restore(&words)?;
        Some(outputs)
    }
}
