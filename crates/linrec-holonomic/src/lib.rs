//! Guesses a recurrence Σ pᵢ(n)·a(n − i) = 0 with polynomial coefficients.
//!
//! For each order, the equations are taken from the last term backwards, so an exceptional start
//! comes last and needs no search. The shape is found modulo one prime; only then does the
//! multi-modular loop reconstruct the coefficients.

mod basis;
mod lift;

use basis::Basis;
use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Number, cleared, residues_modulo};
use linrec_modular::{Prime, deep_primes, trimmed};
use linrec_multimodular::solve;
use linrec_verify::holonomic::Evidence;
use num_bigint::BigInt;
use rayon::prelude::*;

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
#[derive(Debug)]
pub struct Guess {
    /// p₀ to p_r, each ascending in n and without leading zeros.
    pub polynomials: Vec<Vec<BigInt>>,
    /// What the check found.
    pub evidence: Evidence,
}

/// A solution modulo a prime, and the equations that it was found from.
struct Shape {
    order: usize,
    degree: usize,
    positions: Vec<usize>,
    polynomials: Vec<Vec<u64>>,
    evidence: Evidence,
}

/// The recurrence of least order, and for it least degree, for residues modulo a prime.
pub fn guess_modulo(
    terms: &[u64],
    offset: i64,
    prime: Prime,
    bounds: Bounds,
    context: &Context,
) -> Result<Option<Guess>, Interruption> {
    Ok(search(terms, offset, prime, 1, bounds, context)?.map(
        |Shape { polynomials, evidence, .. }| {
            let scale =
                polynomials[0].last().and_then(|&leading| prime.inverse(leading)).unwrap_or(1);
            let scaled = |polynomial: &Vec<u64>| {
                polynomial.iter().map(|&coefficient| prime.mul(coefficient, scale).into()).collect()
            };
            Guess { polynomials: polynomials.iter().map(scaled).collect(), evidence }
        },
    ))
}

/// The same over the rationals. The calling thread must not belong to the context's pool.
pub fn guess(
    terms: &[Number],
    offset: i64,
    bounds: Bounds,
    context: &Context,
) -> Result<Option<Guess>, Interruption> {
    let (mut first_order, mut integers) = (1, None);
    for prime in deep_primes() {
        // A prime that divides a term or a denominator would hide evidence.
        let Ok(residues) = context.install(|| residues_modulo(context.kernel(), *prime, terms))
        else {
            continue;
        };
        if residues.iter().zip(terms).any(|(&residue, term)| residue == 0 && !term.is_zero()) {
            continue;
        }
        let Some(shape) = search(&residues, offset, prime, first_order, bounds, context)? else {
            return Ok(None);
        };
        let integers = integers.get_or_insert_with(|| context.install(|| cleared(terms)));
        let records = context.within(|| {
            format!("holonomic-{offset}-{}-{}-{}", shape.order, shape.degree, shape.positions[0])
        });
        match solve(&lift::Lift { terms, integers, offset, shape: &shape }, &records)? {
            Some(guess) if guess.evidence.spare >= spare_needed(Some(prime)) => {
                return Ok(Some(guess));
            }
            Some(_) => first_order = shape.order + 1,
            // The solution existed modulo this prime only.
            None => first_order = shape.order,
        }
    }
    Err(Interruption::OutOfPrimes)
}

/// The spare equations that confirm a recurrence. Modulo p, one holds by chance once in p times.
pub fn spare_needed(prime: Option<Prime>) -> isize {
    prime.map_or(0, |prime| 32 / prime.get().ilog2() as isize).max(4)
}

fn search(
    terms: &[u64],
    offset: i64,
    prime: Prime,
    first_order: usize,
    bounds: Bounds,
    context: &Context,
) -> Result<Option<Shape>, Interruption> {
    let orders: Vec<usize> = (first_order..=bounds.max_order(terms.len())).collect();
    for orders in orders.chunks(context.threads()) {
        context.report(
            Stage::Solving,
            orders[0].pow(2) as u64,
            Some(bounds.max_order(terms.len()).pow(2) as u64),
        )?;
        let try_order =
            |&order: &usize| search_order(terms, offset, prime, order, bounds, context).transpose();
        if let Some(shape) = context.install(|| orders.par_iter().find_map_first(try_order)) {
            return shape.map(Some);
        }
    }
    Ok(None)
}

fn search_order(
    terms: &[u64],
    offset: i64,
    prime: Prime,
    order: usize,
    bounds: Bounds,
    context: &Context,
) -> Result<Option<Shape>, Interruption> {
    // From degree p on, a polynomial can vanish at every n.
    let max_degree = bounds
        .degree
        .unwrap_or(usize::MAX)
        .min(usize::try_from(prime.get() - 1).unwrap_or(usize::MAX));
    let window = bounds
        .degree
        .map_or(0, |degree| degree.saturating_add(40).saturating_mul(order + 1))
        .max(WINDOW);
    let mut positions: Vec<usize> = (order..terms.len())
        .filter(|&position| terms[position - order..=position].iter().any(|&term| term != 0))
        .collect();
    positions.drain(..positions.len().saturating_sub(window));
    context.require_memory(16.0 * ((order + 1) * positions.len() * context.threads()) as f64)?;

    let mut basis = Basis::new(context.kernel(), prime, terms, offset, order, &positions);
    while basis.degree() <= max_degree {
        let (remaining, unknowns) = (basis.remaining(), (order + 1) * (basis.degree() + 1) - 1);
        // Each equation that is left over is an exceptional term, which costs a spare one.
        if !basis.survives()
            && positions.len() as isize - (2 * remaining + unknowns) as isize
                >= spare_needed(Some(prime))
        {
            let polynomials: Vec<Vec<u64>> =
                split(&basis.solution(), order).into_iter().map(trimmed).collect();
            let evidence = Evidence::modulo(prime, &polynomials, terms, offset);
            if evidence.spare >= spare_needed(Some(prime)) {
                return Ok(Some(Shape {
                    order,
                    degree: basis.degree(),
                    positions: positions.split_off(remaining),
                    polynomials,
                    evidence,
                }));
            }
        }
        if remaining == 0 {
            break;
        }
        context.proceed()?;
        basis.step();
    }
    Ok(None)
}

/// The polynomials of a row's coefficients.
fn split<T: Clone>(coefficients: &[T], order: usize) -> Vec<Vec<T>> {
    (0..=order)
        .map(|shift| coefficients.iter().skip(shift).step_by(order + 1).cloned().collect())
        .collect()
}
