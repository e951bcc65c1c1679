//! Dixon's method: the order from the Hankel matrix's rank, its inverse modulo one word-size
//! prime, and p-adic lifting.

mod lifting;

use lifting::Lifting;
use linrec_context::{Context, Interruption, Monitor, Stage};
use linrec_integer::{big, cleared};
use linrec_modular::{Elimination, Kernel, Prime, primes};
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
        let lifting = Lifting::new(&terms[..2 * order], inverse, prime, context.kernel);
        match lift(examiner, lifting, context)? {
            Lifted::Fits(fit) => return Ok(fit),
            Lifted::TooShort { normal } => width = width.max(2 * normal),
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
        context.memory.require(square_bytes(width))?;
        let mut rows: Vec<Vec<u64>> =
            residues.windows(width.max(1)).take(width).map(<[u64]>::to_vec).collect();
        let pivots =
            eliminate(Elimination::Echelon, &mut rows, prime, context.kernel, &context.monitor)?;
        let normal = greatest_normal(&pivots);
        if normal < width || width == widest {
            return Ok(normal);
        }
        width *= GROWTH;
    }
}

/// The size of the largest leading square that is invertible: its rows have their pivots inside it.
fn greatest_normal(pivots: &[Option<usize>]) -> usize {
    let mut normal = 0;
    let mut columns = 0;
    for (rows, pivot) in (1..).zip(pivots.iter().map_while(|&pivot| pivot)) {
        columns = columns.max(pivot + 1);
        if columns == rows {
            normal = rows;
        }
    }
    normal
}

/// The memory of a square matrix of residues.
fn square_bytes(size: usize) -> f64 {
    size_of::<u64>() as f64 * (size as f64).powi(2)
}

/// The rows of the inverse of the leading Hankel matrix of a normal size.
fn inverse(
    residues: &[u64],
    size: usize,
    prime: Prime,
    context: &Context,
) -> Result<Vec<Vec<u64>>, Interruption> {
    // The matrix, the identity beside it, and the copy of the inverse.
    context.memory.require(3.0 * square_bytes(size))?;
    let row = |i: usize| {
        residues[i..i + size].iter().copied().chain((0..size).map(|j| u64::from(i == j))).collect()
    };
    let mut rows: Vec<Vec<u64>> = (0..size).map(row).collect();
    let pivots =
        eliminate(Elimination::Reduced, &mut rows, prime, context.kernel, &context.monitor)?;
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
    kernel: Kernel,
    monitor: &Monitor,
) -> Result<Vec<Option<usize>>, Interruption> {
    let total = rows.len() as u64;
    form.run(kernel, prime, rows, |done| monitor.report(Stage::Solving, done as u64, Some(total)))
}

/// Where the lifting modulo one prime ends.
enum Lifted {
    Fits(Fit),
    /// A longer length is normal: the matrix was too narrow, or the prime divides a determinant.
    TooShort {
        normal: usize,
    },
}

/// Lifts until the exact check accepts the solution.
///
/// Digits that are all zero suggest integers. Fractions give no sign, so they are tried whenever
/// the digits have grown by a quarter. Both wait ever longer, so that checks never dominate.
fn lift(
    examiner: Examiner<'_>,
    mut lifting: Lifting,
    context: &Context,
) -> Result<Lifted, Interruption> {
    let mut next_integers = 0;
    let mut next_fractions = 2;
    let mut step = 0;
    loop {
        step += 1;
        let changed = lifting.step();
        context.monitor.update(Stage::Solving, |progress| {
            progress.steps = step;
            progress.bits = lifting.modulus().bits();
            progress.total = None;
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
        let Some((numerators, denominator)) = candidate else { continue };
        match examiner.examine(&numerators, &denominator, context)? {
            Finding::Settled(fit) => return Ok(Lifted::Fits(fit)),
            Finding::Longer(normal) => return Ok(Lifted::TooShort { normal }),
            Finding::Wrong => {}
        }
    }
}
