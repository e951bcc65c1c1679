//! Where a trail has its snapshots, and how many primes that takes.

use std::ops::Range;

use linrec_matrix::Automaton;
use linrec_modular::{Block, LANES, Prime, primes};
use num_bigint::{BigInt, BigUint};

use super::growth::{Growth, LEG};

/// A stretch may grow by this share of the coefficients' bits. A greater one takes more primes,
/// and a lesser one more snapshots.
const GROWTH_SHARE: u64 = 8;

/// Stretches grow further than that where there would be more than this many, to spare the disk.
const MOST_STRETCHES: usize = 64;

/// The bits by which w may be wider than q·v. Rounding up to a batch adds 200 on average. A wider w
/// only leaves the verdict to the exact proof.
const SLACK: u64 = 64;

/// Shards that make their own must agree on it, and so must releases: it names the records.
#[derive(Clone, Debug)]
pub struct Plan {
    states: usize,
    steps: usize,
    pub(super) steps_per_stretch: usize,
    /// Eight for each batch. Their product is M.
    pub(super) primes: Vec<Prime>,
    pub(super) modulus: BigUint,
    /// The entries of q·v are below M/2^`margin`. If a snapshot's are too, then all entries and
    /// outputs of the next stretch are below M/2.
    pub(super) margin: u64,
}

impl Plan {
    /// For a denominator of this many coefficients and bits, if there are primes enough.
    pub(super) fn new(
        automaton: &Automaton,
        growth: Growth,
        steps: usize,
        bits: u64,
    ) -> Option<Self> {
        let legs = (bits / GROWTH_SHARE / growth.bits) as usize;
        let legs = legs.max(steps.div_ceil(LEG * MOST_STRETCHES)).min(steps.div_ceil(LEG));
        let start: BigUint = automaton.start.iter().map(BigInt::magnitude).sum();
        let margin = legs as u64 * growth.bits + start.bits() + 1;
        let accept_bits = automaton.accept.iter().map(BigInt::bits).max().unwrap_or(0);

        let mut supply = primes();
        let mut primes = Vec::new();
        let mut modulus = BigUint::from(1u8);
        while modulus.bits() <= bits + accept_bits + SLACK + margin || primes.len() % LANES != 0 {
            let prime = supply.next()?;
            modulus *= prime.get();
            primes.push(prime);
        }
        let states = automaton.states();
        Some(Self { states, steps, steps_per_stretch: legs * LEG, primes, modulus, margin })
    }

    /// The batches of eight primes, each of which runs the rule alone.
    pub fn batches(&self) -> usize {
        self.primes.len() / LANES
    }

    /// What all its records take.
    pub fn disk_bytes(&self) -> f64 {
        let blocks = self.stretches() as f64 * self.states as f64 + self.steps as f64;
        blocks * (self.batches() * size_of::<Block>()) as f64
    }

    /// What [`Trail::follow`](super::Trail::follow) holds: two snapshots, and the outputs twice.
    pub fn memory_bytes(&self) -> f64 {
        2.0 * (self.states + self.steps) as f64 * (self.batches() * size_of::<Block>()) as f64
    }

    pub(super) fn stretches(&self) -> usize {
        self.steps.div_ceil(self.steps_per_stretch)
    }

    pub(super) fn steps_of(&self, stretch: usize) -> Range<usize> {
        let first = stretch * self.steps_per_stretch;
        first..self.steps.min(first + self.steps_per_stretch)
    }

    pub(super) fn primes_of(&self, batch: usize) -> &[Prime] {
        &self.primes[batch * LANES..][..LANES]
    }
}
