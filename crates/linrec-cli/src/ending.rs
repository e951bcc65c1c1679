//! How every command that has an answer ends.

use std::fmt;

use anyhow::Result;
use linrec::{Answer, Growth, Kind, Reason, Recurrence, Solver};
use linrec_formats::Format;

use crate::Outcome;
use crate::output::Output;

/// Writes an answer, says its warnings or the reason for its "none", and gives the exit status.
pub fn deliver(
    answer: &Answer,
    format: Format,
    output: &Output,
    say: impl Fn(fmt::Arguments<'_>),
) -> Result<Outcome> {
    format.require(answer.kind())?;
    // An export of nothing must not replace an earlier file.
    if !(format.is_export() && matches!(answer, Answer::None(_))) {
        output.write(|out| output.fitting(format).write(answer, out))?;
    }
    for warning in answer.warnings() {
        say(format_args!("warning: {warning}"));
    }
    match answer {
        Answer::None(none) => say(format_args!("{none}")),
        Answer::Constant(found) if found.growth == Some(Growth::NoDominantRoot) => {
            if let Some(period) = likely_period(&found.recurrence) {
                say(format_args!(
                    "for the growth of each class of n modulo {period}, add --period {period}"
                ));
            }
        }
        _ => {}
    }
    Ok(outcome(answer))
}

/// A "none" is a clean "no", and so is a growth constant that was asked for and does not exist.
pub fn outcome(answer: &Answer) -> Outcome {
    match answer {
        Answer::None(_) => Outcome::No,
        Answer::Constant(found)
            if found.growth.as_ref().is_some_and(|growth| !growth.has_dominant_root()) =>
        {
            Outcome::No
        }
        _ => Outcome::Answer,
    }
}

/// What to try after a "none".
pub fn advice(answer: &Answer) -> Option<&'static str> {
    let Answer::None(none) = answer else { return None };
    (answer.kind() == Kind::Constant && !matches!(none.reason, Reason::TooFewPrimes(_)))
        .then_some("For a recurrence with polynomial coefficients, try `linrec holonomic`.")
}

/// The greatest step that divides every lag of the recurrence, or else 2, as for the roots ±λ. A
/// small recurrence gets the least multiple of that step, or the least period, that is seen to help.
fn likely_period(recurrence: &Recurrence) -> Option<usize> {
    /// Up to these, all the trials take a moment.
    const SMALL_ORDER: usize = 40;
    const MULTIPLES: usize = 12;
    let coefficients = recurrence.coefficients();
    let divides_every_lag = |step: &usize| {
        (1usize..).zip(coefficients).all(|(lag, c)| lag.is_multiple_of(*step) || c.is_zero())
    };
    let step = (1..=coefficients.len()).rev().find(divides_every_lag).unwrap_or(1);
    if coefficients.len() > SMALL_ORDER {
        return Some(step.max(2));
    }
    let solver = Solver::new();
    let helps = |&period: &usize| {
        let growth = solver.evaluator(recurrence).growth_by_class(period, 1);
        growth.is_ok_and(|growth| growth.has_dominant_root())
    };
    (step..).step_by(step).take(MULTIPLES).find(helps)
}
