//! A recurrence with constant coefficients against terms.

use std::iter::{once, repeat_n};

use linrec_context::{Context, Interruption};
use linrec_modular::{Kernel, Prime};
use linrec_verify::{Relation, first_failure, first_failure_modulo};
use rayon::prelude::*;

use super::{Agreement, Head, Verification, require_terms_from};
use crate::recurrence::Start;
use crate::sequence::residues;
use crate::{Error, Number, Recurrence, Sequence, Solver};

pub(super) fn verify(
    solver: &Solver,
    recurrence: &Recurrence,
    sequence: &Sequence,
) -> Result<Verification, Error> {
    let failure = first_wrong_index(solver, recurrence, sequence)?;
    Ok(Verification::of_terms(sequence, recurrence.valid_from(), recurrence.modulus(), failure))
}

pub(super) fn first_wrong_index(
    solver: &Solver,
    recurrence: &Recurrence,
    sequence: &Sequence,
) -> Result<Option<i64>, Error> {
    require_terms_from(recurrence.offset(), sequence)?;
    let context = &solver.context()?;
    if sequence.offset() == recurrence.offset() {
        return from_same_offset(recurrence, sequence, context);
    }
    let prime = recurrence.prime();
    let head = Head::new(sequence, recurrence.order(), recurrence.valid_from(), prime, context)?;
    match head.compare(&solver.evaluator(recurrence))? {
        Agreement::DiffersAt(index) => Ok(Some(index)),
        Agreement::EndsAt { reason, .. } => Err(reason),
        Agreement::Whole if head.terms.len() == sequence.terms().len() => Ok(None),
        Agreement::Whole => {
            let restarted = Recurrence::new(recurrence.coefficients(), head.terms)?;
            from_same_offset(&restarted.placed(head.offset, prime), sequence, context)
        }
    }
}

fn from_same_offset(
    recurrence: &Recurrence,
    sequence: &Sequence,
    context: &Context,
) -> Result<Option<i64>, Error> {
    let (Start::Terms(start) | Start::Numerator(start)) = recurrence.start();
    let coefficients = recurrence.coefficients();
    let is_numerator = recurrence.numerator().is_some();
    let position = match recurrence.prime() {
        None => {
            let claim = Claim { coefficients, start, is_numerator };
            context.threads.install(|| claim.first_wrong(&Exactly(context), sequence.terms()))?
        }
        Some(prime) => {
            let start = &residues(start, *prime, context, |at| {
                format!("entry {} of the recurrence's start", at + 1)
            })?;
            let coefficients =
                &residues(coefficients, *prime, context, |at| format!("coefficient {}", at + 1))?;
            let terms = sequence.residues(*prime, context)?;
            let claim = Claim { coefficients, start, is_numerator };
            claim.first_wrong(&Modulo { kernel: context.kernel, prime }, &terms)?
        }
    };
    Ok(position.map(|position| sequence.index(position)))
}

/// A recurrence and its start, in the arithmetic of a check.
struct Claim<'a, T> {
    coefficients: &'a [T],
    start: &'a [T],
    is_numerator: bool,
}

impl<T: Clone + PartialEq + From<u64> + Sync> Claim<'_, T> {
    /// The position of the first wrong term.
    fn first_wrong(
        &self,
        check: &impl Check<T>,
        terms: &[T],
    ) -> Result<Option<usize>, Interruption> {
        let order = self.coefficients.len();
        let minus_one = check.negated(&T::from(1));
        let polynomial: &Vec<T> =
            &once(minus_one).chain(self.coefficients.iter().cloned()).collect();
        if self.is_numerator {
            // The terms times the denominator must be the numerator, with zeros before the first term.
            let padded: Vec<T> = repeat_n(T::from(0), order).chain(terms.iter().cloned()).collect();
            let targets: &Vec<T> = &self.start.iter().map(|entry| check.negated(entry)).collect();
            let failure = check.first_failure(Relation { polynomial, targets }, &padded)?;
            return Ok(failure.map(|position| position - order));
        }
        let in_start = self.start.par_iter().zip(terms).position_first(|(own, term)| own != term);
        if in_start.is_some() {
            return Ok(in_start);
        }
        let skipped = (self.start.len() - order).min(terms.len());
        let failure =
            check.first_failure(Relation { polynomial, targets: &[] }, &terms[skipped..])?;
        Ok(failure.map(|position| position + skipped))
    }
}

/// The arithmetic of a check.
trait Check<T> {
    fn negated(&self, value: &T) -> T;

    fn first_failure(
        &self,
        relation: Relation<'_, T>,
        terms: &[T],
    ) -> Result<Option<usize>, Interruption>;
}

struct Exactly<'a>(&'a Context);

impl Check<Number> for Exactly<'_> {
    fn negated(&self, value: &Number) -> Number {
        (-value.to_rational()).into()
    }

    fn first_failure(
        &self,
        relation: Relation<'_, Number>,
        terms: &[Number],
    ) -> Result<Option<usize>, Interruption> {
        first_failure(relation, terms, self.0)
    }
}

struct Modulo {
    kernel: Kernel,
    prime: Prime,
}

impl Check<u64> for Modulo {
    fn negated(&self, value: &u64) -> u64 {
        self.prime.neg(*value)
    }

    fn first_failure(
        &self,
        relation: Relation<'_, u64>,
        terms: &[u64],
    ) -> Result<Option<usize>, Interruption> {
        Ok(first_failure_modulo(self.kernel, self.prime, relation, terms))
    }
}
