//! Wiedemann's method: the minimal polynomial of a vector, from random projections of its orbit.
//!
//! The first projection sees every state, which makes the answer almost certain. The others see a
//! few states and cost next to nothing, yet they cut the products from 2L to about 1.25·L.

use linrec_context::{Context, Interruption};
use linrec_massey::{Joint, SEQUENCES};
use linrec_matrix::ResidueVector;
use linrec_modular::Prime;
use rayon::prelude::*;

/// The orbit is followed until a recurrence has predicted this many steps. Stopping too early,
/// like an unlucky projection or prime, only gives a shorter one.
const SPARE: usize = 16;

/// The states of each projection but the first.
const FEW_STATES: usize = 64;

/// What the orbit of a vector has shown.
pub(crate) struct Found {
    /// For the prime of each lane, c₁ to c_L such that T^L·v = Σ c_j·T^(L−j)·v: almost certainly.
    pub(crate) polynomials: Vec<Vec<u64>>,
    /// The products with the matrix that would have been enough.
    pub(crate) steps: usize,
}

/// The degree needs no bound; `expected` is a count of steps before which not to look. `report`
/// is told of each product with the matrix. The context's record holds the vector, then each
/// prime's projections so far: one to four for each.
pub(crate) fn minimal_polynomials(
    mut vector: ResidueVector<'_>,
    primes: &[Prime],
    seed: u64,
    expected: usize,
    context: &Context,
    report: impl Fn() -> Result<(), Interruption>,
) -> Result<Found, Interruption> {
    let saved = context.records.load(|lists| {
        let (words, sequences) = lists.split_first()?;
        let fits = (1..=SEQUENCES).any(|count| count * primes.len() == sequences.len())
            && sequences.iter().all(|sequence| sequence.len() == sequences[0].len());
        fits.then(|| vector.restore(words))??;
        Some(sequences.to_vec())
    });
    let mut sequences = saved.unwrap_or_else(|| vec![Vec::new(); SEQUENCES * primes.len()]);
    let count = sequences.len() / primes.len();
    let mut words = (0..).map(|index| random_word(seed, index));
    let projections: Vec<Vec<u64>> = (0..count)
        .map(|index| if index == 0 { vector.entries().len() } else { FEW_STATES })
        .map(|states| words.by_ref().take(states).collect())
        .collect();

    let mut solvers: Vec<Joint> =
        primes.iter().map(|&prime| Joint::new(context.kernel, prime)).collect();
    let (mut wanted, mut saver) = (expected.max(SPARE), context.records.saver());
    loop {
        while sequences[0].len() < wanted {
            for (index, projection) in projections.iter().enumerate() {
                let own = sequences[index..].iter_mut().step_by(count);
                own.zip(vector.dot(projection)).for_each(|(sequence, term)| sequence.push(term));
            }
            vector.step();
            saver.after_step(report(), || {
                [vector.words()].into_iter().chain(sequences.clone()).collect()
            })?;
        }
        // The first prime scouts, so that the others take in their terms only once.
        let steps = sequences[0].len();
        solvers[0].advance(&sequences[..count]);
        if solvers[0].spare() >= SPARE {
            let finish = |(solver, sequences): (&mut Joint, &[Vec<u64>])| {
                solver.advance(sequences);
                solver.coefficients().filter(|_| solver.spare() >= SPARE)
            };
            if let Some(polynomials) =
                solvers.par_iter_mut().zip(sequences.par_chunks(count)).map(finish).collect()
            {
                let spare = solvers.iter().map(Joint::spare).min().unwrap_or(SPARE);
                return Ok(Found { polynomials, steps: steps + SPARE - spare });
            }
        }
        wanted = steps + SPARE.max(steps / 24);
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
