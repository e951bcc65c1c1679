//! The dominant root of a recurrence, to digits that are certain.

mod graeffe;
mod interval;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use graeffe::Outcome;
use interval::Interval;
use linrec_context::Context;
use linrec_integer::big;

use crate::ring::Integers;
use crate::series::Series;
use crate::{Definition, Failure};

/// The search gives up when its polynomial would take more bits than this, and its precision would
/// also pass [`MAX_WIDENING`] times the widest coefficient.
const MAX_WORKING_BITS: usize = 1 << 28;
/// The first squarings can lose a few times the bits of the widest coefficient, however plainly
/// one root dominates.
const MAX_WIDENING: usize = 8;

/// How a sequence grows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// One root λ of the minimal recurrence is larger in size than all others. It is real.
    #[non_exhaustive]
    Dominant {
        /// λ in decimal, rounded to the nearest with the digits asked for.
        root: String,
        /// Its multiplicity m: a(n) grows like n^(m−1)·λⁿ.
        multiplicity: usize,
        /// For a simple root, C in a(n) ~ C·λⁿ, rounded likewise.
        amplitude: Option<String>,
    },
    /// Several roots share the largest size, or their sizes agree to more than 50 digits beyond
    /// those asked for.
    NoDominantRoot,
    /// All terms from some index on are zero, so there is no root.
    EventuallyZero,
}

/// The growth of a sequence whose first term has index `offset`, to this many significant digits.
/// The calling thread must not belong to the context's pool.
pub fn growth(
    definition: Definition<'_>,
    offset: i64,
    digits: usize,
    context: &Context,
) -> Result<Growth, Failure> {
    let ring = Integers::new(definition, None, context);
    let series = context.install(|| Series::new(&ring, definition))?.in_lowest_terms(context)?;
    if series.order() == 0 {
        return Ok(Growth::EventuallyZero);
    }
    // −Q′/Q = Σ mᵢ·λᵢ / (1 − λᵢ·x) has each root once, and its amplitudes tell the multiplicities.
    let negated =
        derivative(&series.denominator).into_iter().map(|coefficient| -coefficient).collect();
    let distinct = Series { numerator: negated, denominator: series.denominator.clone() }
        .in_lowest_terms(context)?;
    let polynomial = &distinct.denominator;
    // In a polynomial of xᵍ, each root has g − 1 others of its size.
    let period = (0..)
        .zip(polynomial)
        .filter(|(_, s)| !s.is_zero())
        .fold(0u8.into(), |period, (degree, _): (usize, _)| big::gcd(&period, &degree.into()));
    if period > 1u8.into() {
        return Ok(Growth::NoDominantRoot);
    }

    let widest = polynomial.iter().map(IBig::bit_len).max().unwrap_or(0);
    let max_squarings = 200 + 4 * digits + (4 * widest).min(4000);
    let (mut accuracy, mut precision) = (4 * digits + 128, 4 * digits + 512);
    let max_precision = (MAX_WORKING_BITS / polynomial.len()).max(MAX_WIDENING * widest);
    while precision <= max_precision {
        let outcome = match &polynomial[..] {
            [_, linear] => {
                let size = Interval::exact(
                    if *linear < IBig::ZERO { -linear } else { linear.clone() },
                    accuracy,
                );
                Outcome::Dominant { size, beyond: Interval::exact(2, accuracy) }
            }
            _ => context.install(|| {
                graeffe::dominant(polynomial, accuracy, precision, max_squarings, &ring, context)
            })?,
        };
        match outcome {
            Outcome::Tied => return Ok(Growth::NoDominantRoot),
            Outcome::Imprecise => precision *= 2,
            Outcome::Dominant { size, beyond } => {
                match describe(&size, &beyond, [&series, &distinct], &ring, offset, digits) {
                    Some(growth) => return Ok(growth),
                    // The squarings lose no more than before, so the precision only keeps its lead.
                    None => (accuracy, precision) = (2 * accuracy, precision + accuracy),
                }
            }
        }
    }
    Err(Failure::TooLarge(
        "the largest roots could not be told apart within the limit on precision".to_owned(),
    ))
}

fn derivative(polynomial: &[IBig]) -> Vec<IBig> {
    polynomial
        .iter()
        .enumerate()
        .skip(1)
        .map(|(degree, coefficient)| coefficient * degree)
        .collect()
}

/// The digits, if the intervals are narrow enough to decide them.
fn describe(
    size: &Interval,
    beyond: &Interval,
    [series, distinct]: [&Series<IBig>; 2],
    ring: &Integers,
    offset: i64,
    digits: usize,
) -> Option<Growth> {
    // S(0) = 1, and S changes sign before `beyond` exactly when its one root so near is positive.
    let root = if beyond.evaluate(&distinct.denominator).is_positive()? {
        size.neg()
    } else {
        size.clone()
    };
    let pole = root.recip()?;
    let residue = |series: &Series<IBig>| {
        Some(
            pole.evaluate(&series.numerator)
                .mul(&pole.evaluate(&derivative(&series.denominator)).recip()?)
                .neg(),
        )
    };
    let (multiplicity, other_end) = residue(distinct)?.rounded();
    let multiplicity = usize::try_from(&multiplicity).ok().filter(|_| multiplicity == other_end)?;

    let over = |value: &Interval, scale| {
        Some(value.mul(&value.constant(big::to_signed_dashu(scale)).recip()?))
    };
    let true_root = over(&root, &ring.step_scale)?;
    let amplitude = || {
        over(&residue(series)?.mul(&root), &ring.start_scale)?
            .mul(&true_root.pow(-i128::from(offset))?)
            .decimal(digits)
    };
    let amplitude = if multiplicity == 1 { Some(amplitude()?) } else { None };
    Some(Growth::Dominant { root: true_root.decimal(digits)?, multiplicity, amplitude })
}
