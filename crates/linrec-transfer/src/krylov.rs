//! Wiedemann's method: the minimal polynomial of a vector, from a random projection of its orbit.

use linrec_context::{Context, Interruption};
use linrec_massey::Massey;
use linrec_matrix::ResidueVector;
use linrec_modular::Prime;
use rayon::prelude::*;

/// The orbit is followed until a recurrence has predicted this many projections. Stopping too
/// early, like an unlucky projection or prime, only gives a shorter one.
const SPARE: usize = 16;

/// The products that a minimal polynomial of this degree takes to find.
pub(crate) fn steps_for(degree: usize) -> usize {
    2 * degree + SPARE
}

/// For the prime of each lane, c₁ to c_L such that T^L·v = Σ c_j·T^(L−j)·v: almost certainly.
///
/// The degree needs no bound; `expected` is a count of steps before which not to look. `report`
/// is told of each product with the matrix. The context's record holds the vector, then each
/// prime's projections so far.
pub(crate) fn minimal_polynomials(
    mut vector: ResidueVector<'_>,
    primes: &[Prime],
    seed: u64,
    expected: usize,
    context: &Context,
    report: impl Fn() -> Result<(), Interruption>,
) -> Result<Vec<Vec<u64>>, Interruption> {
    let projection: Vec<u64> =
        (0..vector.entries().len() as u64).map(|index| random_word(seed, index)).collect();
    let saved = context.load(|lists| {
        let (words, sequences) = lists.split_first()?;
        (sequences.len() == primes.len()).then(|| vector.restore(words))??;
        Some(sequences.to_vec())
    });
    let mut sequences = saved.unwrap_or_else(|| vec![Vec::new(); primes.len()]);
    let mut solvers: Vec<Massey> =
        primes.iter().map(|&prime| Massey::new(context.kernel(), prime)).collect();
    let (mut wanted, mut saver) = (expected.max(SPARE), context.saver());
    loop {
        while sequences[0].len() < wanted {
            sequences
                .iter_mut()
                .zip(vector.dot(&projection))
                .for_each(|(sequence, term)| sequence.push(term));
            vector.step();
            saver.after_step(report(), || {
                [vector.words()].into_iter().chain(sequences.clone()).collect()
            })?;
        }
        solvers
            .par_iter_mut()
            .zip(&sequences)
            .for_each(|(solver, sequence)| solver.advance(sequence));
        let needed =
            steps_for(solvers.iter().map(|solver| solver.lengths().current).max().unwrap_or(0));
        if needed <= sequences[0].len() {
            return Ok(solvers.iter().map(Massey::coefficients).collect());
        }
        wanted = needed.max(sequences[0].len() * 33 / 32);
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
