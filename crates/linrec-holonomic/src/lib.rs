//! Guesses a recurrence Σ pᵢ(n)·a(n − i) = 0 with polynomial coefficients.
//!
//! For each order, the equations are taken from the last term backwards, so an exceptional start
//! comes last and needs no search. The shape is found modulo one prime; only then does the
//! multi-modular loop reconstruct the coefficients.

mod basis;
mod finding;
mod lift;
mod search;

use std::cell::LazyCell;

pub use finding::{Finding, Guess, Shortfall};
use lift::Lift;
use linrec_context::{Context, Interruption};
use linrec_integer::{Number, cleared, residues_modulo};
use linrec_modular::{Prime, trimmed};
use linrec_verify::holonomic::Evidence;
use num_bigint::BigInt;
use search::Search;

/// Without a bound on the degree, the search looks at this many of the last equations.
const WINDOW: usize = 4000;
/// Without a bound on the order, it stops at about this many multiplications.
const EFFORT: f64 = 4e10;
/// Small integers satisfy an equation or two by coincidence, so confirming takes this many.
const LEAST_SPARE: usize = 4;
/// Modulo a small prime, spare equations must leave chance about one case in 2 to this power.
const EVIDENCE_BITS: u32 = 32;

/// What to search for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The highest order.
    pub max_order: Option<usize>,
    /// The highest degree.
    pub max_degree: Option<usize>,
    /// Whether one spare equation will do, if no recurrence is confirmed.
    pub allow_unconfirmed: bool,
}

impl Options {
    /// The highest order that is searched for this many terms.
    fn highest_order(&self, terms: usize) -> usize {
        // Order r takes r·N² multiplications, so all up to R take (R·N)²/2.
        let affordable = (2.0 * EFFORT).sqrt() / terms.clamp(1, WINDOW) as f64;
        self.max_order.unwrap_or(affordable as usize).min(terms / 2)
    }

    /// Runs a search that asks for a count of spare equations: first for enough to confirm, and
    /// only then for one. So allowing an unconfirmed answer never changes a confirmed one.
    fn best_finding<T>(
        &self,
        terms: &[T],
        is_zero: impl Fn(&T) -> bool,
        to_confirm: usize,
        mut search: impl FnMut(usize) -> Result<Option<Fitted>, Interruption>,
    ) -> Result<Finding, Interruption> {
        let mut spare_needed = to_confirm;
        let mut fitted = search(spare_needed)?;
        if fitted.is_none() && self.allow_unconfirmed {
            spare_needed = 1;
            fitted = search(spare_needed)?;
        }
        Ok(match fitted {
            Some(Fitted { polynomials, evidence }) => {
                let confirmed = evidence.spare >= to_confirm as isize;
                Finding::Found(Guess { polynomials, evidence, confirmed })
            }
            None => Finding::None(Shortfall {
                terms: terms.len(),
                max_order: self.highest_order(terms.len()),
                max_degree: self.max_degree,
                spare_needed,
                ends_in_zeros: terms.last_chunk::<2>().is_some_and(|last| last.iter().all(is_zero)),
            }),
        })
    }
}

/// A solution in its normal form, and what the exact check found.
#[derive(PartialEq)]
struct Fitted {
    polynomials: Vec<Vec<BigInt>>,
    evidence: Evidence,
}

/// The recurrence of least order, and for it least degree, for residues modulo a prime.
pub fn guess_modulo(
    terms: &[u64],
    offset: i64,
    prime: Prime,
    options: Options,
    context: &Context,
) -> Result<Finding, Interruption> {
    let search = |needed| {
        let search = Search { residues: terms, offset, prime, options, needed, context };
        Ok(search.starting_at(1)?.shape.map(|shape| shape.monic(prime)))
    };
    options.best_finding(terms, |&term| term == 0, spare_needed(Some(prime)), search)
}

/// The same over the rationals. The calling thread must not belong to the context's pool.
///
/// One of `primes` usually proves that there is nothing smaller than the answer, or nothing at all.
/// If it leaves a doubt, two in a row must reach the same answer.
pub fn guess(
    terms: &[Number],
    offset: i64,
    options: Options,
    mut primes: impl Iterator<Item = Prime>,
    context: &Context,
) -> Result<Finding, Interruption> {
    let search = |needed| search_exactly(terms, offset, options, needed, &mut primes, context);
    options.best_finding(terms, Number::is_zero, spare_needed(None), search)
}

/// The least recurrence over the rationals with `needed` equations to spare.
fn search_exactly(
    terms: &[Number],
    offset: i64,
    options: Options,
    needed: usize,
    primes: impl Iterator<Item = Prime>,
    context: &Context,
) -> Result<Option<Fitted>, Interruption> {
    let integers = LazyCell::new(|| context.threads.install(|| cleared(terms)));
    // Every order below this one is ruled out by a proof.
    let mut first_order = 1;
    let mut doubted_answer = None;
    for prime in primes {
        let Some(residues) = faithful_residues(terms, prime, context) else { continue };
        let search = Search { residues: &residues, offset, prime, options, needed, context };
        let outcome = search.starting_at(first_order)?;
        let mut answer = None;
        if let Some(shape) = &outcome.shape {
            first_order = outcome.doubtful_order.unwrap_or(shape.order);
            let lifted = Lift { terms, integers: &integers, offset, shape }.solve(context)?;
            answer = lifted.filter(|fitted| fitted.evidence.spare >= needed as isize);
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

/// The spare equations that confirm a recurrence. Modulo p, one holds by chance once in p times.
pub fn spare_needed(prime: Option<Prime>) -> usize {
    prime.map_or(0, |prime| (EVIDENCE_BITS / prime.get().ilog2()) as usize).max(LEAST_SPARE)
}

/// The polynomials of a row's coefficients, without leading zeros.
fn split<T: Clone + Default + PartialEq>(coefficients: &[T], order: usize) -> Vec<Vec<T>> {
    let polynomial = |shift| coefficients.iter().skip(shift).step_by(order + 1).cloned().collect();
    (0..=order).map(polynomial).map(trimmed).collect()
}
