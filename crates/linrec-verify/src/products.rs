//! The exact check by plain products, for a few very wide coefficients.
//!
//! The descent is quadratic in the width of the coefficients, and a product is not.

use dashu_int::IBig;
use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Integer, big};
use rayon::prelude::*;

use crate::Relation;

/// The descent takes all coefficients at once, and products take them one by one. So products win
/// where the widest has about this many bits for each of them.
const BITS_PER_COEFFICIENT: u64 = 1 << 14;

pub(crate) fn suits(relation: Relation<'_, Integer>) -> bool {
    let widest = relation.polynomial.iter().map(Integer::max_bits).max().unwrap_or(0);
    widest >= BITS_PER_COEFFICIENT * relation.polynomial.len() as u64
}

/// The least k at which the relation fails.
pub(crate) fn first_failure(
    relation: Relation<'_, Integer>,
    terms: &[Integer],
    context: &Context,
) -> Result<Option<usize>, Interruption> {
    let polynomial = in_binary(relation.polynomial);
    let degree = polynomial.len() - 1;
    // Only the terms of a run are held in binary, and each run shares `degree` with the next.
    let run = 4 * (degree + context.threads.count());
    for first in (0..terms.len().saturating_sub(degree)).step_by(run) {
        context.monitor.report(
            Stage::Checking,
            first as u64,
            Some((terms.len() - degree) as u64),
        )?;
        let held = in_binary(&terms[first..terms.len().min(first + run + degree)]);
        let fails = |(place, window): (usize, &[IBig])| {
            let sum: IBig = polynomial.iter().zip(window.iter().rev()).map(|(q, a)| q * a).sum();
            sum != relation.targets.get(first + place).map_or(IBig::ZERO, binary)
        };
        if let Some(place) = held.par_windows(degree + 1).enumerate().position_first(fails) {
            return Ok(Some(first + place + degree));
        }
    }
    Ok(None)
}

fn binary(integer: &Integer) -> IBig {
    big::to_signed_dashu(&integer.to_bigint())
}

fn in_binary(integers: &[Integer]) -> Vec<IBig> {
    integers.par_iter().map(binary).collect()
}
