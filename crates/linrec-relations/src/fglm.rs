//! Scalar-FGLM: the staircase is the column rank profile of a multi-Hankel matrix.

use linrec_context::{Interruption, Stop};
use linrec_modular::{Elimination, Kernel, Prime};
use linrec_verify::relations::{Basis, Grid, Monomial, multi_hankel};

/// The columns hold every leading monomial that the table could confirm, and the rows every
/// staircase.
pub(crate) fn basis(
    grid: &Grid,
    prime: Prime,
    values: &[u64],
    kernel: Kernel,
    stop: &Stop,
) -> Result<Option<Basis<u64>>, Interruption> {
    let columns = divisors(grid, grid.corner(|length| length / 2));
    let shifts = divisors(grid, grid.corner(|length| (length - 1) / 2));
    let mut rows = multi_hankel(grid, values, &shifts, &columns);
    let pivots = Elimination::Reduced.run(kernel, prime, &mut rows, |_| stop.proceed())?;
    let mut rows: Vec<_> =
        pivots.into_iter().zip(rows).filter_map(|(pivot, row)| Some((pivot?, row))).collect();
    rows.sort_by_key(|&(pivot, _)| pivot);
    let staircase: Vec<_> = rows.iter().map(|&(pivot, _)| columns[pivot]).collect();
    let Some(leads) = grid.leads(&staircase) else { return Ok(None) };
    let mut coefficients = Vec::new();
    for lead in leads {
        let Some(column) = columns.iter().position(|&m| m == lead) else { return Ok(None) };
        coefficients.extend(rows.iter().map(|(_, row)| prime.neg(row[column])));
    }
    Ok(Some(Basis { staircase, coefficients }))
}

/// The cells that divide a monomial, ascending.
fn divisors(grid: &Grid, corner: Monomial) -> Vec<Monomial> {
    grid.ascending.iter().copied().filter(|&cell| grid.divides(cell, corner)).collect()
}

/// The memory of the matrix, which has no more rows than columns.
pub(crate) fn matrix_bytes(grid: &Grid) -> f64 {
    let columns: usize = grid.shape().iter().map(|length| length / 2 + 1).product();
    size_of::<u64>() as f64 * (columns as f64).powi(2)
}
