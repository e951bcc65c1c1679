//! Four ways to reach a far position of a series.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use linrec_context::{Context, Interruption, Stage};
use rayon::prelude::*;

use crate::ring::{Ring, pairs};
use crate::series::{Expansion, Series};

/// Reports about a thousand times over the bits of an index.
fn report(context: &Context, done: usize, bits: usize) -> Result<(), Interruption> {
    let stride = (bits >> 10).next_power_of_two();
    if done & (stride - 1) == 0 {
        context.monitor.report(Stage::Computing, done as u64, Some(bits as u64))
    } else {
        Ok(())
    }
}

/// One term after another, in O(L·N).
pub(crate) fn step<R: Ring>(
    expansion: &mut Expansion<R>,
    position: &UBig,
    context: &Context,
) -> Result<(), Interruption> {
    let mut left = position.clone();
    while !left.is_zero() {
        context.monitor.stop.proceed()?;
        let count = usize::try_from(&left).unwrap_or(usize::MAX).min(expansion.block());
        expansion.step(count);
        left -= count;
    }
    Ok(())
}

/// One coefficient, in O(L·log L·log N).
///
/// P(x)/Q(x) = P(x)·Q(−x) / V(x²), so the even or the odd half of that numerator over V holds the
/// coefficient at half the position.
pub(crate) fn bostan_mori<R: Ring>(
    ring: &R,
    series: Series<R::Element>,
    position: &UBig,
    context: &Context,
) -> Result<R::Element, Interruption> {
    let Series { mut numerator, mut denominator } = series;
    let mut mirrored = Vec::new();
    let mut spare = Vec::new();
    let bits = position.bit_len();
    for bit in 0..bits {
        report(context, bit, bits)?;
        // Nothing beyond the position that remains can matter.
        let length = if bits - bit < 48 {
            usize::try_from(position >> (bit + 1)).map_or(usize::MAX, |rest| rest + 1)
        } else {
            usize::MAX
        };
        let odd = usize::from(position.bit(bit));
        if denominator.len() > R::SCHOOLBOOK {
            Series { numerator, denominator } = halve(ring, &numerator, &denominator, odd, length)?;
            continue;
        }
        // A short recurrence may take millions of steps, so these allocate nothing.
        mirrored.clear();
        mirrored.extend(
            denominator
                .iter()
                .enumerate()
                .map(|(degree, q)| if degree % 2 == 1 { ring.neg(q) } else { q.clone() }),
        );
        for (polynomial, parity) in [(&mut numerator, odd), (&mut denominator, 0)] {
            let count = length.min((polynomial.len() + mirrored.len() - parity) / 2);
            spare.clear();
            spare.extend(
                (0..count)
                    .map(|degree| ring.dot(pairs(polynomial, &mirrored, 2 * degree + parity))),
            );
            std::mem::swap(polynomial, &mut spare);
        }
    }
    Ok(numerator.into_iter().next().unwrap_or_default())
}

/// Half of P(x)·Q(−x), and V, each from the even and odd parts and cut to `length`.
/// With no numerator this is Graeffe's step, which squares the roots.
pub(crate) fn halve<R: Ring>(
    ring: &R,
    numerator: &[R::Element],
    denominator: &[R::Element],
    odd: usize,
    length: usize,
) -> Result<Series<R::Element>, Interruption> {
    let part = |polynomial: &[R::Element], parity: usize| {
        (0..length.min((polynomial.len() + 1 - parity) / 2))
            .map(|half| polynomial[2 * half + parity].clone())
            .collect::<Vec<_>>()
    };
    let even_q = part(denominator, 0);
    let odd_q = part(denominator, 1);
    let shifted: Vec<_> =
        [R::Element::default()].into_iter().chain(odd_q.iter().map(|q| ring.neg(q))).collect();
    let even_p = part(numerator, 0);
    let mut odd_p = part(numerator, 1);
    if odd == 1 {
        odd_p.iter_mut().for_each(|p| *p = ring.neg(p));
    }
    let inputs = [&even_q[..], &odd_q, &shifted, &even_p, &odd_p];
    let sums: [&[[usize; 2]]; 2] =
        [&[[0, 0], [1, 2]], if odd == 1 { &[[4, 0], [3, 1]] } else { &[[3, 0], [4, 2]] }];
    let products = if numerator.is_empty() {
        ring.products(&inputs[..3], &sums[..1], length)?
    } else {
        ring.products(&inputs, &sums, length)?
    };
    let mut products = products.into_iter();
    let mut squared = products.next().unwrap_or_default();
    let mut half = products.next().unwrap_or_default();
    squared.truncate(denominator.len());
    half.truncate((numerator.len() + denominator.len() - odd) / 2);
    if odd == 1 {
        half.iter_mut().for_each(|p| *p = ring.neg(p));
    }
    Ok(Series { numerator: half, denominator: squared })
}

/// Takes up to `position` terms, until the numerator is no longer than the order, and returns how
/// far there is still to go. From there on, taking a term multiplies P by 1/x modulo Q.
fn pass_exceptional_start<R: Ring>(
    expansion: &mut Expansion<R>,
    position: &UBig,
) -> Result<UBig, Interruption> {
    let mut left = position.clone();
    loop {
        let excess = expansion.series.numerator.len().saturating_sub(expansion.series.order());
        let count = excess.min(expansion.block()).min(usize::try_from(&left).unwrap_or(usize::MAX));
        if count == 0 {
            return Ok(if expansion.series.order() == 0 { UBig::ZERO } else { left });
        }
        expansion.advance(count)?;
        left -= count;
    }
}

/// Multiplies P by x^−N modulo Q, in O(L·log L·log N).
///
/// It keeps x^(L−1−m) for the leading bits m of N. Taking L − 1 terms from the square doubles m
/// and brings the degree back below L, as in Montgomery's reduction.
pub(crate) fn fiduccia<R: Ring>(
    expansion: &mut Expansion<R>,
    position: &UBig,
    context: &Context,
) -> Result<(), Interruption> {
    let left = pass_exceptional_start(expansion, position)?;
    let order = expansion.series.order();
    if left.is_zero() {
        return Ok(());
    }
    let power = [vec![R::Element::default(); order - 1], vec![expansion.ring.one()]].concat();
    let numerator = std::mem::replace(&mut expansion.series.numerator, power);
    for (done, bit) in (0..left.bit_len()).rev().enumerate() {
        report(context, done, left.bit_len())?;
        expansion.series.numerator = expansion
            .ring
            .products(&[&expansion.series.numerator], &[&[[0, 0]]], usize::MAX)?
            .swap_remove(0);
        expansion.advance(order - 1 + usize::from(left.bit(bit)))?;
    }
    expansion.series.numerator =
        expansion.ring.multiply(&numerator, &expansion.series.numerator, usize::MAX)?;
    expansion.advance(order - 1).map(drop)
}

/// Multiplies P by the N-th power of the companion matrix, in O(L³·log N).
pub(crate) fn matrix_power<R: Ring>(
    expansion: &mut Expansion<R>,
    position: &UBig,
    context: &Context,
) -> Result<(), Interruption> {
    // Smaller matrices are not worth sharing between threads.
    const PARALLEL_ROWS: usize = 8;
    let left = pass_exceptional_start(expansion, position)?;
    let order = expansion.series.order();
    let ring = &expansion.ring;
    let Series { numerator, denominator } = &mut expansion.series;
    let entry = |row: usize, column| match column {
        0 => ring.neg(&denominator[row + 1]),
        _ if column == row + 1 => ring.one(),
        _ => R::Element::default(),
    };
    let mut power: Vec<Vec<R::Element>> =
        (0..order).map(|row| (0..order).map(|column| entry(row, column)).collect()).collect();
    for bit in 0..left.bit_len() {
        report(context, bit, left.bit_len())?;
        if bit > 0 {
            let columns: Vec<Vec<_>> = (0..order)
                .map(|column| power.iter().map(|row| row[column].clone()).collect())
                .collect();
            let row = |row: &Vec<R::Element>| {
                columns.iter().map(|column| ring.dot(row.iter().zip(column))).collect()
            };
            power = power.par_iter().with_min_len(PARALLEL_ROWS).map(row).collect();
        }
        if left.bit(bit) {
            *numerator = power.iter().map(|row| ring.dot(row.iter().zip(&*numerator))).collect();
        }
    }
    Ok(())
}
