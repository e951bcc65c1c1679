//! What a candidate recurrence establishes about a list of n terms, whichever method found it.
//!
//! Call K *normal* if the K × K Hankel determinant of the terms is not zero. Then no recurrence is
//! shorter than K, and if 2K ≤ n exactly one of length K fits the first 2K terms. A length that is
//! normal modulo a prime is normal over the rationals.

use linrec_context::{Context, Interruption};
use linrec_integer::{Integer, Number, Radix, big};
use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;

use crate::{Relation, first_failure};

/// The end of a search.
#[derive(Debug)]
pub enum Fit {
    /// c₁ to c_L of a shortest recurrence, checked on every term.
    Recurrence(Vec<Number>),
    /// The complexity is at least half the terms.
    Long {
        /// The complexity.
        length: usize,
        /// If known, the one before the last jump, which came at position `length + previous − 1`.
        previous: Option<usize>,
    },
}

/// What the check of one candidate shows.
#[derive(Debug)]
pub enum Finding {
    /// The search is over.
    Settled(Fit),
    /// It does not fit the terms that it should have been made from.
    Wrong,
    /// It is right at first, and then the complexity jumps to this normal length.
    Longer(usize),
}

/// Judges the candidates for one list of terms.
#[derive(Clone, Copy, Debug)]
pub struct Examiner<'a> {
    /// The terms.
    pub terms: &'a [Number],
    /// Whether the coefficients are wanted when 2L = n.
    pub allow_unconfirmed: bool,
}

impl Examiner<'_> {
    /// A normal K with 2K = n or n + 1 is the complexity, whatever the coefficients are.
    pub fn settled_by(&self, normal: usize) -> Option<Fit> {
        (2 * normal >= self.terms.len() + usize::from(self.allow_unconfirmed))
            .then_some(Fit::Long { length: normal, previous: None })
    }

    /// Checks coefficients over a common denominator, as many as a normal length.
    ///
    /// If a minimal recurrence of length K first fails at position f, the complexity jumps to
    /// f + 1 − K (Massey's theorem). Past half the terms, it cannot jump again.
    pub fn examine(
        &self,
        numerators: &[BigInt],
        denominator: &BigInt,
        context: &Context,
    ) -> Result<Finding, Interruption> {
        // The check works in the terms' radix, which is most likely that of the output too.
        let radix = Radix::of(self.terms.iter().map(Number::numerator));
        let number = |value: &BigInt| Number::from(Integer::of(value, radix));
        let leading = rayon::iter::once(number(&-denominator));
        let mut polynomial: Vec<Number> =
            leading.chain(numerators.par_iter().map(number)).collect();
        let Some(failure) =
            first_failure(Relation { polynomial: &polynomial, targets: &[] }, self.terms, context)?
        else {
            if denominator.is_one() {
                return Ok(Finding::Settled(Fit::Recurrence(polynomial.split_off(1))));
            }
            let coefficient =
                |numerator: &BigInt| Number::from(big::ratio(numerator.clone(), denominator));
            return Ok(Finding::Settled(Fit::Recurrence(
                numerators.par_iter().map(coefficient).collect(),
            )));
        };
        let previous = numerators.len();
        let length = failure + 1 - previous;
        Ok(if length <= previous {
            Finding::Wrong
        } else if 2 * length > self.terms.len() {
            Finding::Settled(Fit::Long { length, previous: Some(previous) })
        } else {
            Finding::Longer(length)
        })
    }
}

impl Finding {
    /// The end of the search, if this is it.
    pub fn settled(self) -> Option<Fit> {
        match self {
            Self::Settled(fit) => Some(fit),
            Self::Wrong | Self::Longer(_) => None,
        }
    }
}
