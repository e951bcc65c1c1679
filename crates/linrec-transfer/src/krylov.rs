//! Wiedemann's method: the minimal polynomial of a vector, from random projections of its orbit.
//!
//! The first projection sees every state, which makes the answer almost certain. The others see a
//! few states and cost next to nothing, yet they cut the products from 2L to about 1.25·L.

use linrec_context::{Interruption, Payload, Records};
use linrec_massey::{Joint, SEQUENCES};
use linrec_matrix::ResidueVector;
use linrec_modular::{Block, Kernel, Prime};
use rayon::prelude::*;

/// The orbit is followed until a recurrence has predicted this many steps. Stopping too early,
/// like an unlucky projection or prime, only gives a shorter one.
const SPARE: usize = 16;

/// The states of each projection but the first.
const FEW_STATES: usize = 64;

/// Looking again after this share of the steps so far wastes 2% of them on average.
const LOOKS_PER_LENGTH: usize = 24;

/// A state takes a word of the projection, and three blocks while its vector is saved.
pub(crate) const STATE_BYTES: usize = size_of::<u64>() + 3 * size_of::<Block>();

/// A step's projections, a copy to save, and twice as much for Berlekamp–Massey.
pub(crate) const STEP_BYTES: usize = 4 * SEQUENCES * size_of::<Block>();

/// What the orbit of a vector has shown.
pub(crate) struct Found {
    /// For the prime of each lane, c₁ to c_L such that T^L·v = Σ c_j·T^(L−j)·v: almost certainly.
    pub(crate) polynomials: Vec<Vec<u64>>,
    /// The products with the matrix that would have been enough.
    pub(crate) steps: usize,
}

/// A vector v, T·v, T²·v, … modulo some primes, and the projections of those so far.
pub(crate) struct Orbit<'a> {
    vector: ResidueVector<'a>,
    primes: &'a [Prime],
    projections: Vec<Vec<u64>>,
    /// For the first prime one for each projection, then the same for the next prime.
    sequences: Vec<Vec<u64>>,
}

impl<'a> Orbit<'a> {
    /// The orbit of a vector, from its start or from where the record has it.
    pub(crate) fn resume(
        mut vector: ResidueVector<'a>,
        primes: &'a [Prime],
        seed: u64,
        record: &Records,
    ) -> Self {
        let sequences = record
            .load(|saved| Self::restore(&mut vector, primes.len(), saved))
            .unwrap_or_else(|| vec![Vec::new(); SEQUENCES * primes.len()]);
        let mut words = (0..).map(|index| random_word(seed, index));
        let projections = (0..sequences.len() / primes.len())
            .map(|index| if index == 0 { vector.entries().len() } else { FEW_STATES })
            .map(|states| words.by_ref().take(states).collect())
            .collect();
        Self { vector, primes, projections, sequences }
    }

    /// The vector, and then the sequences: one to four for each prime.
    fn encode(&self) -> Payload {
        std::iter::once(self.vector.words()).chain(self.sequences.clone()).collect()
    }

    fn restore(
        vector: &mut ResidueVector<'_>,
        primes: usize,
        mut saved: Payload,
    ) -> Option<Vec<Vec<u64>>> {
        let words = saved.pop()?;
        let sequences: Vec<Vec<u64>> = saved.into_iter().collect();
        let are_whole = (1..=SEQUENCES).any(|count| count * primes == sequences.len())
            && sequences.iter().all(|sequence| sequence.len() == sequences[0].len());
        if !are_whole {
            return None;
        }
        vector.restore(&words)?;
        Some(sequences)
    }

    fn steps(&self) -> usize {
        self.sequences[0].len()
    }

    fn step(&mut self) {
        for (index, projection) in self.projections.iter().enumerate() {
            let own = self.sequences[index..].iter_mut().step_by(self.projections.len());
            own.zip(self.vector.dot(projection)).for_each(|(sequence, term)| sequence.push(term));
        }
        self.vector.step();
    }

    /// The degree needs no bound; `expected` is a count of steps before which not to look.
    /// `report` is told of each product with the matrix.
    pub(crate) fn minimal_polynomials(
        mut self,
        expected: usize,
        kernel: Kernel,
        record: &Records,
        report: impl Fn() -> Result<(), Interruption>,
    ) -> Result<Found, Interruption> {
        let mut solvers: Vec<Joint> =
            self.primes.iter().map(|&prime| Joint::new(kernel, prime)).collect();
        let mut wanted = expected.max(SPARE);
        let mut saver = record.saver();
        loop {
            while self.steps() < wanted {
                self.step();
                saver.after_step(report(), || self.encode())?;
            }
            if let Some(found) = self.look(&mut solvers) {
                return Ok(found);
            }
            wanted = self.steps() + SPARE.max(self.steps() / LOOKS_PER_LENGTH);
        }
    }

    /// The polynomials, if the steps so far show them. The first prime scouts, so that the others
    /// take in their terms only once.
    fn look(&self, solvers: &mut [Joint]) -> Option<Found> {
        let count = self.projections.len();
        solvers[0].advance(&self.sequences[..count]);
        if solvers[0].spare() < SPARE {
            return None;
        }
        let finish = |(solver, sequences): (&mut Joint, &[Vec<u64>])| {
            solver.advance(sequences);
            solver.coefficients().filter(|_| solver.spare() >= SPARE)
        };
        let each_prime = solvers.par_iter_mut().zip(self.sequences.par_chunks(count));
        let polynomials = each_prime.map(finish).collect::<Option<_>>()?;
        let spare = solvers.iter().map(Joint::spare).min()?;
        Some(Found { polynomials, steps: self.steps() + SPARE - spare })
    }
}

/// A word below 2^50, by SplitMix64. Saved projections depend on it, so it must never change.
fn random_word(seed: u64, index: u64) -> u64 {
    let mix = |word: u64| {
        let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ word >> 31
    };
    mix(mix(seed).wrapping_add((index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15))) >> 14
}
