//! A stored recurrence against a sequence.

use linrec_context::{Context, Interruption};
use linrec_modular::Prime;
use linrec_verify::{Relation, first_failure, first_failure_modulo};
use rayon::prelude::*;

use crate::recurrence::Start;
use crate::sequence::residues;
use crate::{Error, Number, Recurrence, Sequence};

/// Whether a recurrence gives a sequence's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// It gives every one.
    Holds,
    /// It gives the terms before this index, and not this one.
    FailsAt(i64),
}

pub(crate) fn verify(
    recurrence: &Recurrence,
    sequence: &Sequence,
    context: &Context,
) -> Result<Verdict, Error> {
    if sequence.terms().is_empty() {
        return Err(Error::NoTerms);
    }
    if sequence.offset() != recurrence.offset() {
        return Err(Error::DifferentOffsets {
            sequence: sequence.offset(),
            recurrence: recurrence.offset(),
        });
    }
    let failure = match recurrence.prime() {
        None => {
            let (Start::Terms(start) | Start::Numerator(start)) = recurrence.start();
            let polynomial: Vec<Number> =
                [(-1).into()].iter().chain(recurrence.coefficients()).cloned().collect();
            let negated = |number: &Number| Number::from(-number.to_rational());
            let check = |relation: Relation<'_, Number>, terms: &[Number]| {
                first_failure(relation, terms, context)
            };
            context.threads.install(|| {
                failure(recurrence, &polynomial, start, sequence.terms(), negated, check)
            })?
        }
        Some(prime) => failure_modulo(recurrence, prime, sequence, context)?,
    };
    Ok(failure.map_or(Verdict::Holds, |position| Verdict::FailsAt(sequence.index(position))))
}

fn failure_modulo(
    recurrence: &Recurrence,
    prime: Prime,
    sequence: &Sequence,
    context: &Context,
) -> Result<Option<usize>, Error> {
    let (Start::Terms(start) | Start::Numerator(start)) = recurrence.start();
    let start = residues(start, *prime, context, |at| {
        format!("entry {} of the recurrence's start", at + 1)
    })?;
    let mut polynomial = residues(recurrence.coefficients(), *prime, context, |at| {
        format!("coefficient {}", at + 1)
    })?;
    polynomial.insert(0, prime.neg(1));
    let check = |relation: Relation<'_, u64>, terms: &[u64]| {
        Ok(first_failure_modulo(context.kernel, prime, relation, terms))
    };
    let terms = sequence.residues(*prime, context)?;
    Ok(failure(recurrence, &polynomial, &start, &terms, |&residue| prime.neg(residue), check)?)
}

/// The position of the first wrong term. `polynomial` is −1, c₁, c₂, …
fn failure<T: Clone + PartialEq + From<u64> + Sync>(
    recurrence: &Recurrence,
    polynomial: &[T],
    start: &[T],
    terms: &[T],
    negated: impl Fn(&T) -> T,
    check: impl Fn(Relation<'_, T>, &[T]) -> Result<Option<usize>, Interruption>,
) -> Result<Option<usize>, Interruption> {
    let order = recurrence.order();
    if recurrence.numerator().is_some() {
        // The terms times the denominator must be the numerator, with zeros before the first term.
        let padded: Vec<T> =
            std::iter::repeat_n(T::from(0), order).chain(terms.iter().cloned()).collect();
        let targets: Vec<T> = start.iter().map(negated).collect();
        return Ok(check(Relation { polynomial, targets: &targets }, &padded)?
            .map(|position| position - order));
    }
    if let Some(position) =
        start.par_iter().zip(terms).position_first(|(given, term)| given != term)
    {
        return Ok(Some(position));
    }
    let skipped = (start.len() - order).min(terms.len());
    Ok(check(Relation { polynomial, targets: &[] }, &terms[skipped..])?
        .map(|position| position + skipped))
}
