//! Where every word-size prime that linrec chooses comes from.
//!
//! One rule decides which to take. Where an exact check or a bound follows, an unlucky prime costs
//! only time, so the fixed list of [`primes`] serves: checkpoints and shards refer to its order,
//! which must never change. Where a verdict rests on the primes themselves, as a guesser's "none"
//! can, an input could be built to fit that list, so they are [`drawn_primes`].

use std::collections::HashSet;
use std::ops::Range;

use crate::Prime;

/// Each prime lies between 2^`PRIME_BITS` and twice that, so that every kernel handles it.
pub const PRIME_BITS: u64 = 49;

/// The primes k·2^`log_order` + 1, which have roots of unity of order 2^`log_order`.
#[derive(Clone, Copy)]
struct Progression {
    log_order: u64,
}

impl Progression {
    /// The k that give numbers of the right size.
    fn multipliers(self) -> Range<u64> {
        let lowest = 1 << (PRIME_BITS - self.log_order);
        lowest..2 * lowest
    }

    fn prime(self, multiplier: u64) -> Option<Prime> {
        Prime::new(multiplier << self.log_order | 1)
    }

    fn descending(self) -> impl Iterator<Item = Prime> + Clone + Send {
        self.multipliers().rev().filter_map(move |multiplier| self.prime(multiplier))
    }
}

/// The primes k·2^24 + 1, downwards: about two million, each with an NTT of its own.
pub fn primes() -> impl Iterator<Item = Prime> + Clone + Send {
    Progression { log_order: 24 }.descending()
}

/// Those of [`primes`] that have roots of unity for any transform that fits in memory.
pub fn deep_primes() -> impl Iterator<Item = Prime> {
    Progression { log_order: 36 }.descending()
}

/// Distinct primes, which a hash of the seed draws evenly from all 10^13 of their size.
pub fn drawn_primes(seed: String) -> impl Iterator<Item = Prime> {
    let odd_numbers = Progression { log_order: 1 };
    let Range { start, end } = odd_numbers.multipliers();
    let mut hash = blake3::Hasher::new().update(seed.as_bytes()).finalize_xof();
    let draw = move || {
        let mut word = [0; 8];
        hash.fill(&mut word);
        odd_numbers.prime(start + u64::from_le_bytes(word) % (end - start))
    };
    let mut seen = HashSet::new();
    std::iter::repeat_with(draw).flatten().filter(move |prime| seen.insert(prime.get()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_drawn(seed: &str) -> HashSet<u64> {
        drawn_primes(seed.to_owned()).take(50).map(|prime| prime.get()).collect()
    }

    #[test]
    fn the_seed_alone_decides_the_drawn_primes() {
        assert_eq!(first_drawn("a"), first_drawn("a"));
        assert!(first_drawn("a").is_disjoint(&first_drawn("b")));
        assert!(first_drawn("a").iter().all(|prime| u64::from(prime.ilog2()) == PRIME_BITS));
    }

    #[test]
    fn the_fixed_list_is_the_one_that_checkpoints_refer_to() {
        let candidates = (1..).map(|step| (1u64 << 50) - (step << 24) + 1);
        let expected = candidates.filter(|&candidate| primal::is_prime(candidate)).take(100);
        assert!(primes().take(100).map(|prime| prime.get()).eq(expected));
    }
}
