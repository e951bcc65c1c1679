//! A recurrence with polynomial coefficients against terms.

use linrec_context::Context;
use linrec_verify::equations::Values;
use linrec_verify::equations::polynomial::{Claim, Outcome};

use super::{Agreement, Gap, Head, Mismatch, Verification, prime, require_terms_from};
use crate::{Error, Holonomic, Sequence, Solver};

pub(super) fn verify(
    solver: &Solver,
    recurrence: &Holonomic,
    sequence: &Sequence,
) -> Result<Verification, Error> {
    recurrence.validate()?;
    require_terms_from(recurrence.offset, sequence)?;
    let context = &solver.context()?;
    let start_end = recurrence.offset + recurrence.initial_terms.len() as i64;
    let prime = prime(recurrence.modulus)?;
    let head = Head::new(sequence, recurrence.order(), start_end, prime, context)?;
    let agreement = head.compare(&solver.holonomic_evaluator(recurrence))?;
    let equations = check(recurrence, recurrence.valid_from, sequence, context)?;

    let mut wrong_term = None;
    let mut untested = Vec::new();
    let mut barrier = None;
    match agreement {
        Agreement::Whole => {}
        Agreement::DiffersAt(index) => wrong_term = Some(index),
        Agreement::EndsAt { index, reason } => {
            untested.extend(index..head.end());
            barrier = Some(reason);
        }
    }
    untested.extend(equations.undetermined.iter().filter(|&&index| index >= head.end()));

    let failure = wrong_term.into_iter().chain(equations.first_failure).min();
    let mut verification = Verification::of_terms(sequence, start_end, recurrence.modulus, failure);
    if let Some(index) = failure {
        // An equation that does not give a(index) can still be false.
        let is_given = index >= head.end() && !untested.contains(&index);
        if failure != wrong_term && !is_given {
            verification.mismatch = Some(Mismatch::Equation { index });
        }
    } else if untested.len() == sequence.terms().len() {
        let reason = barrier.map_or("p0 is zero at each index".to_owned(), |why| why.to_string());
        return Err(Error::Evaluation(format!("nothing can be tested: {reason}")));
    } else if !untested.is_empty() {
        verification.tested -= untested.len();
        verification.gaps.push(Gap::Undetermined { indices: untested });
    }
    Ok(verification)
}

/// The first of the initial terms that breaks the equation, if the start is exceptional.
pub(crate) fn first_exception(
    recurrence: &Holonomic,
    context: &Context,
) -> Result<Option<i64>, Error> {
    let start = Sequence::new(&recurrence.initial_terms).with_offset(recurrence.offset)?;
    Ok(check(recurrence, recurrence.offset, &start, context)?.first_failure)
}

fn check(
    recurrence: &Holonomic,
    valid_from: i64,
    sequence: &Sequence,
    context: &Context,
) -> Result<Outcome, Error> {
    let residues;
    let terms = match prime(recurrence.modulus)? {
        None => Values::Exact(sequence.terms()),
        Some(prime) => {
            residues = sequence.residues(*prime, context)?;
            Values::Residues(*prime, &residues)
        }
    };
    let claim = Claim { polynomials: &recurrence.polynomials, valid_from };
    Ok(context.threads.install(|| claim.check(terms, sequence.offset(), &context.monitor.stop))?)
}
