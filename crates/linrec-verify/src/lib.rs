//! Decides exactly whether a recurrence holds. No verdict rests on chance.
//!
//! This crate knows nothing of how recurrences are found, so a fault in the solver cannot also
//! be a fault in the check.

mod descent;
pub mod equations;
mod examiner;
pub mod holonomic;
pub mod proof;
pub mod relations;
pub mod ring;
mod sums;

pub use descent::memory;
pub use examiner::{Examiner, Finding, Fit};
use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Number, common_denominator, residues_modulo, scaled};
use linrec_modular::{Filter, Kernel, Prime, primes};

/// For each limb of the terms, the descent takes time in proportion to the widest coefficient, and
/// the sums take about the same at any width. With AVX2, the descent is 1.2 times as fast at 1500
/// bits, and the sums 1.3 times at 6400. Near the crossing, the descent's smaller memory decides.
const WIDE_BITS: u64 = 3000;

/// The claim that Σ q\[j\]·a\[k − j\] = target\[k − d\] for every k ≥ d, where q has d + 1 entries.
#[derive(Debug)]
pub struct Relation<'a, T> {
    /// q. It has at least one entry.
    pub polynomial: &'a [T],
    /// The first right-hand sides. All later ones are zero.
    pub targets: &'a [T],
}

impl<T> Clone for Relation<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Relation<'_, T> {}

/// The least k at which the terms break the relation, over the rationals. Runs on all threads.
///
/// For integers, time is nearly linear in the terms' total size, and memory is about the count of
/// terms times the widest coefficient, or up to ten times that.
pub fn first_failure(
    relation: Relation<'_, Number>,
    mut terms: &[Number],
    context: &Context,
) -> Result<Option<usize>, Interruption> {
    // Terms that obey no recurrence can have a vast common denominator, so they are cut off.
    let mut known_failure = None;
    if terms.iter().any(|term| term.denominator().is_some()) {
        known_failure = failure_modulo_some_prime(relation, terms, context.kernel);
        terms = &terms[..known_failure.unwrap_or(terms.len())];
    }

    if terms.len() < relation.polynomial.len() {
        return Ok(known_failure);
    }
    context.monitor.report(Stage::Checking, 0, None)?;

    let relation_scale = common_denominator(relation.polynomial.iter().chain(relation.targets));
    let term_scale = common_denominator(terms);
    let polynomial = scaled(relation.polynomial, &relation_scale);
    let targets = scaled(relation.targets, &(relation_scale * &term_scale));
    let relation = Relation { polynomial: &polynomial, targets: &targets };
    let is_wide = polynomial.iter().any(|coefficient| coefficient.max_bits() > WIDE_BITS);
    let check = if is_wide { sums::first_failure } else { descent::first_failure };
    Ok(check(relation, &scaled(terms, &term_scale), context)?.or(known_failure))
}

/// The least k at which residues break the relation, modulo a prime. In O(n·log d).
pub fn first_failure_modulo(
    kernel: Kernel,
    prime: Prime,
    relation: Relation<'_, u64>,
    terms: &[u64],
) -> Option<usize> {
    let sums = Filter::new(kernel, prime, relation.polynomial).apply(terms);
    let targets = relation.targets.iter().chain(std::iter::repeat(&0));
    let failure = sums.iter().zip(targets).position(|(sum, target)| sum != target)?;
    Some(failure + relation.polynomial.len() - 1)
}

/// A failure modulo a prime is a failure, though not always the first.
fn failure_modulo_some_prime(
    relation: Relation<'_, Number>,
    terms: &[Number],
    kernel: Kernel,
) -> Option<usize> {
    primes().find_map(|prime| {
        let reduce = |numbers| residues_modulo(kernel, *prime, numbers).ok();
        let relation = Relation {
            polynomial: &reduce(relation.polynomial)?,
            targets: &reduce(relation.targets)?,
        };
        Some(first_failure_modulo(kernel, prime, relation, &reduce(terms)?))
    })?
}
