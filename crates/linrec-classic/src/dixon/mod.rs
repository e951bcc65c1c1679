//! Dixon's method: the order from the Hankel matrix's rank, its inverse modulo one word-size
//! prime, and p-adic lifting.

mod lifting;

use lifting::Lifting;
use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{big, cleared};
use linrec_modular::{Elimination, Prime, primes};
use linrec_reconstruct::{over_common_denominator, simplest_fraction};
use linrec_verify::{Examiner, Finding, Fit};
use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;

/// The Hankel matrix starts this wide, and grows by the factor while it has full rank.
const FIRST_WIDTH: usize = 64;
const GROWTH: usize = 8;

/// Cubic in the order, with memory quadratic in it.
pub fn fit(examiner: Examiner<'_>, context: &Context) -> Result<Fit, Interruption> {
    let terms = cleared(examiner.terms);
    let mut width = FIRST_WIDTH;
    for prime in primes() {
        context.monitor.update(Stage::Solving, |progress| progress.primes += 1)?;
        let residues: Vec<u64> = terms.par_iter().map(|term| big::residue(term, *prime)).collect();
        let order = order(&residues, prime, width, context)?;
        if let Some(fit) = examiner.settled_by(order) {
            return Ok(fit);
        }
        let inverse = inverse(&residues, order, prime, context)?;
        match solve(
            examiner,
            Lifting::new(&terms[..2 * order], inverse, prime, context.kernel),
            context,
        )? {
            Ok(fit) => return Ok(fit),
            // The matrix was too narrow, or the prime divides a determinant.
            Err(longer) => width = width.max(2 * longer),
        }
    }
    Err(Interruption::OutOfPrimes)
}

/// The greatest normal length modulo the prime, within a Hankel matrix that does not have full
/// rank. That is its rank, unless a recurrence breaks inside it.
pub(crate) fn order(
    residues: &[u64],
    prime: Prime,
    mut width: usize,
    context: &Context,
) -> Result<usize, Interruption> {
    let widest = residues.len().div_ceil(2);
    loop {
        width = width.min(widest);
        context.memory.require(8.0 * (width as f64).powi(2))?;
        let mut rows: Vec<Vec<u64>> =
            residues.windows(width.max(1)).take(width).map(<[u64]>::to_vec).collect();
        let pivots = eliminate(Elimination::Echelon, &mut rows, prime, context)?;
        // A leading square is invertible when its rows have their pivots inside it.
        let reaches = pivots.iter().scan(0, |reach, pivot| {
            *reach = (*reach).max((*pivot)? + 1);
            Some(*reach)
        });
        let normal = (1..)
            .zip(reaches)
            .filter(|(size, reach)| size == reach)
            .last()
            .map_or(0, |(size, _)| size);
        if normal < width || width == widest {
            return Ok(normal);
        }
        width *= GROWTH;
    }
}

/// The rows of the inverse of the leading Hankel matrix of a normal size.
fn inverse(
    residues: &[u64],
    size: usize,
    prime: Prime,
    context: &Context,
) -> Result<Vec<Vec<u64>>, Interruption> {
    context.memory.require(24.0 * (size as f64).powi(2))?;
    let row = |i: usize| {
        residues[i..i + size].iter().copied().chain((0..size).map(|j| u64::from(i == j))).collect()
    };
    let mut rows: Vec<Vec<u64>> = (0..size).map(row).collect();
    let pivots = eliminate(Elimination::Reduced, &mut rows, prime, context)?;
    let mut inverse = vec![Vec::new(); size];
    for (row, pivot) in rows.into_iter().zip(pivots) {
        inverse[pivot.expect("the matrix is invertible")] = row[size..].to_vec();
    }
    Ok(inverse)
}

fn eliminate(
    form: Elimination,
    rows: &mut [Vec<u64>],
    prime: Prime,
    context: &Context,
) -> Result<Vec<Option<usize>>, Interruption> {
    let total = rows.len() as u64;
    form.run(context.kernel, prime, rows, |done| {
        context.monitor.report(Stage::Solving, done as u64, Some(total))
    })
}

/// Lifts until the exact check accepts the solution. The error is a longer normal length.
fn solve(
    examiner: Examiner<'_>,
    mut lifting: Lifting,
    context: &Context,
) -> Result<Result<Fit, usize>, Interruption> {
    let (mut next_integers, mut next_fractions) = (0, 2);
    for step in 1u64.. {
        let changed = lifting.step();
        context.monitor.update(Stage::Solving, |progress| {
            (progress.steps, progress.bits, progress.total) = (step, lifting.modulus().bits(), None)
        })?;
        let candidate = if !changed && step >= next_integers {
            next_integers = 2 * step;
            Some((lifting.coefficients(), BigInt::one()))
        } else if step >= next_fractions {
            next_fractions = step + step / 4;
            over_common_denominator(&lifting.coefficients(), lifting.modulus(), simplest_fraction)
        } else {
            None
        };
        match candidate
            .map(|(numerators, denominator)| examiner.examine(&numerators, &denominator, context))
            .transpose()?
        {
            Some(Finding::Settled(fit)) => return Ok(Ok(fit)),
            Some(Finding::Longer(length)) => return Ok(Err(length)),
            Some(Finding::Wrong) | None => {}
        }
    }
    Err(Interruption::OutOfPrimes)
}
