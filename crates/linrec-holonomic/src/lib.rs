//! Guesses a recurrence Σ pᵢ(n)·a(n − i) = 0 with polynomial coefficients.
//!
//! For each order, the equations are taken from the last term backwards, so an exceptional start
//! comes last and needs no search. The shape is found modulo one prime; only then does the
//! multi-modular loop reconstruct the coefficients.

mod basis;
mod lift;
mod search;

use std::cell::LazyCell;

use lift::Lift;
use linrec_context::{Context, Interruption};
use linrec_integer::{Number, cleared, residues_modulo};
use linrec_modular::Prime;
use linrec_multimodular::solve;
use linrec_verify::holonomic::Evidence;
use num_bigint::BigInt;
use search::{Search, Shape};

/// Without a bound on the degree, the search looks at this many of the last equations.
const WINDOW: usize = 4000;
/// Without a bound on the order, it stops at about this many multiplications.
const EFFORT: f64 = 4e10;

/// The shapes to search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// The highest order.
    pub order: Option<usize>,
    /// The highest degree.
    pub degree: Option<usize>,
}

impl Bounds {
    /// The highest order that is searched for this many terms.
    pub fn max_order(&self, terms: usize) -> usize {
        let affordable = (2.0 * EFFORT).sqrt() / terms.clamp(1, WINDOW) as f64;
        self.order.unwrap_or(affordable as usize).min(terms / 2)
    }
}

/// A recurrence that has passed the exact check.
#[derive(Debug, PartialEq, Eq)]
pub struct Guess {
    /// p₀ to p_r, each ascending in n and without leading zeros.
    pub polynomials: Vec<Vec<BigInt>>,
    /// What the check found.
    pub evidence: Evidence,
}

/// The recurrence of least order, and for it least degree, for residues modulo a prime.
pub fn guess_modulo(
    terms: &[u64],
    offset: i64,
    prime: Prime,
    bounds: Bounds,
    context: &Context,
) -> Result<Option<Guess>, Interruption> {
    let outcome = Search { residues: terms, offset, prime, bounds, context }.starting_at(1)?;
    let Some(Shape { polynomials, evidence, .. }) = outcome.shape else { return Ok(None) };
    let scale = polynomials[0].last().and_then(|&leading| prime.inverse(leading)).unwrap_or(1);
    let scaled = |polynomial: &Vec<u64>| {
        polynomial.iter().map(|&coefficient| prime.mul(coefficient, scale).into()).collect()
    };
    Ok(Some(Guess { polynomials: polynomials.iter().map(scaled).collect(), evidence }))
}

/// The same over the rationals. The calling thread must not belong to the context's pool.
///
/// One of `primes` usually proves that there is nothing smaller than the answer, or nothing at all.
/// If it leaves a doubt, two in a row must reach the same answer.
pub fn guess(
    terms: &[Number],
    offset: i64,
    bounds: Bounds,
    primes: impl Iterator<Item = Prime>,
    context: &Context,
) -> Result<Option<Guess>, Interruption> {
    let integers = LazyCell::new(|| context.threads.install(|| cleared(terms)));
    // Every order below this one is ruled out by a proof.
    let mut first_order = 1;
    let mut doubted_answer = None;
    for prime in primes {
        let Some(residues) = faithful_residues(terms, prime, context) else { continue };
        let search = Search { residues: &residues, offset, prime, bounds, context };
        let outcome = search.starting_at(first_order)?;
        let mut answer = None;
        if let Some(shape) = &outcome.shape {
            first_order = outcome.doubtful_order.unwrap_or(shape.order);
            answer = confirm(&Lift { terms, integers: &integers, offset, shape }, context)?;
            if answer.is_none() {
                // The solution, or some of its evidence, existed modulo this prime only.
                continue;
            }
        }
        match outcome.doubtful_order {
            Some(order) if doubted_answer.as_ref() != Some(&answer) => first_order = order,
            _ => return Ok(answer),
        }
        doubted_answer = Some(answer);
    }
    Err(Interruption::OutOfPrimes)
}

/// `None` if the prime divides a term or a denominator, which would hide evidence.
fn faithful_residues(terms: &[Number], prime: Prime, context: &Context) -> Option<Vec<u64>> {
    let residues =
        context.threads.install(|| residues_modulo(context.kernel, *prime, terms)).ok()?;
    let keeps = |(&residue, term): (&u64, &Number)| residue != 0 || term.is_zero();
    residues.iter().zip(terms).all(keeps).then_some(residues)
}

/// The rational solution of a shape, if there is one and the terms confirm it.
fn confirm(lift: &Lift<'_>, context: &Context) -> Result<Option<Guess>, Interruption> {
    let Shape { order, degree, positions, .. } = lift.shape;
    let records =
        context.within(|| format!("holonomic-{}-{order}-{degree}-{}", lift.offset, positions[0]));
    Ok(solve(lift, &records)?.filter(|guess| guess.evidence.spare >= spare_needed(None)))
}

/// The spare equations that confirm a recurrence. Modulo p, one holds by chance once in p times.
pub fn spare_needed(prime: Option<Prime>) -> isize {
    prime.map_or(0, |prime| 32 / prime.get().ilog2() as isize).max(4)
}

/// The polynomials of a row's coefficients.
fn split<T: Clone>(coefficients: &[T], order: usize) -> Vec<Vec<T>> {
    (0..=order)
        .map(|shift| coefficients.iter().skip(shift).step_by(order + 1).cloned().collect())
        .collect()
}
