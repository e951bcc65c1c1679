//! Primes that depend on the input, so that no input can be built to fit them.

use std::collections::HashSet;

use linrec_context::Fingerprint;
use linrec_modular::{PRIME_BITS, Prime};

/// Distinct primes, which a hash of the seed draws evenly from all 10^13 of 50 bits.
pub(crate) fn drawn_primes(seed: String) -> impl Iterator<Item = Prime> {
    let odd_number = move |draw: u64| {
        let [word, ..] = Fingerprint::of_text(&format!("{seed} {draw}")).words();
        (1 << PRIME_BITS) | (word % (1 << PRIME_BITS)) | 1
    };
    let mut seen = HashSet::new();
    (0..).map(odd_number).filter_map(Prime::new).filter(move |prime| seen.insert(prime.get()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seed_alone_decides_the_primes() {
        let draw = |seed: &str| -> HashSet<u64> {
            drawn_primes(seed.to_owned()).take(50).map(|prime| prime.get()).collect()
        };
        assert_eq!(draw("a"), draw("a"));
        assert!(draw("a").is_disjoint(&draw("b")));
        assert!(draw("a").iter().all(|prime| u64::from(prime.ilog2()) == PRIME_BITS));
    }
}
