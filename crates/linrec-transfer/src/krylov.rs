//! Wiedemann's method: the minimal polynomial of a vector, from a random projection of its orbit.

use linrec_context::Interruption;
use linrec_massey::Massey;
use linrec_matrix::ResidueVector;
use linrec_modular::{Kernel, LANES, Prime};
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
/// The degree needs no bound. `expected` is a count of steps before which not to look. `report` is told
/// of each product with the matrix.
pub(crate) fn minimal_polynomials(
    mut vector: ResidueVector<'_>,
    primes: &[Prime],
    kernel: Kernel,
    seed: u64,
    expected: usize,
    report: impl Fn() -> Result<(), Interruption>,
) -> Result<Vec<Vec<u64>>, Interruption> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let projection: Vec<u64> = vector.entries().iter().map(|_| rng.u64(..1 << 50)).collect();
    let mut solvers: Vec<Massey> = primes.iter().map(|&prime| Massey::new(kernel, prime)).collect();
    let mut sequences: [Vec<u64>; LANES] = Default::default();
    let mut wanted = expected.max(SPARE);
    loop {
        while sequences[0].len() < wanted {
            sequences
                .iter_mut()
                .zip(vector.dot(&projection))
                .for_each(|(sequence, term)| sequence.push(term));
            vector.step();
            report()?;
        }
        solvers
            .par_iter_mut()
            .zip(&sequences)
            .for_each(|(solver, sequence)| solver.advance(sequence));
        let needed =
            steps_for(solvers.iter().map(|solver| solver.lengths().current).max().unwrap_or(0));
        if needed <= wanted {
            return Ok(solvers.iter().map(Massey::coefficients).collect());
        }
        wanted = needed.max(wanted + wanted / 32);
    }
}
