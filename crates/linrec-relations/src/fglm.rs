//! Scalar-FGLM: the staircase is the column rank profile of a multi-Hankel matrix.

use linrec_context::{Context, Interruption};
use linrec_modular::{Elimination, Prime};
use linrec_verify::relations::{Basis, Grid, multi_hankel};

/// The columns hold every leading monomial that the table could confirm, and the rows every
/// staircase.
pub(crate) fn basis(
    grid: &Grid,
    prime: Prime,
    values: &[u64],
    context: &Context,
) -> Result<Option<Basis<u64>>, Interruption> {
    let divisors = |corner| -> Vec<_> {
        grid.ascending.iter().copied().filter(|&cell| grid.divides(cell, corner)).collect()
    };
    let columns = divisors(grid.corner(|length| length / 2));
    let shifts = divisors(grid.corner(|length| (length - 1) / 2));
    let mut rows = multi_hankel(grid, values, &shifts, &columns);
    let pivots = Elimination::Reduced
        .run(context.kernel, prime, &mut rows, |_| context.monitor.stop.proceed())?;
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
