//! A run of terms as one polynomial matrix, found from the matrices of its two halves.

use linrec_modular::Convolver;

use crate::matrix::{Matrix, Polynomial};

/// The matrix of the run whose residuals these are, one for each row. `leaf` is called in order
/// for runs of at most `crossover` terms.
pub(crate) fn solve<const ROWS: usize>(
    convolver: &Convolver,
    residuals: [&[u64]; ROWS],
    crossover: usize,
    leaf: &mut impl FnMut([&[u64]; ROWS]) -> Matrix<ROWS, ROWS>,
) -> Matrix<ROWS, ROWS> {
    let steps = residuals[0].len();
    if steps <= crossover {
        return leaf(residuals);
    }
    let half = crossover * steps.div_ceil(crossover).next_power_of_two() / 2;
    let first = solve(convolver, residuals.map(|residual| &residual[..half]), crossover, leaf);
    // The rows take turns to grow, so transforms of this size usually serve the last product too.
    let size = Convolver::size_for(first.length() + (steps - half).div_ceil(ROWS));
    let spectra = first.transform(convolver, size);
    let rest: [Polynomial; ROWS] = spectra.middle_product(convolver, residuals, half);
    let second = solve(convolver, rest.each_ref().map(Vec::as_slice), crossover, leaf);
    second.times(convolver, &first, spectra)
}
