//! How every command that has an answer ends.

use std::fmt;

use anyhow::Result;
use linrec::{Answer, Growth, Kind};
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
    if let Answer::None(none) = answer {
        say(format_args!("{none}"));
    }
    Ok(outcome(answer))
}

/// A "none" is a clean "no", and so is a growth constant that was asked for and does not exist.
pub fn outcome(answer: &Answer) -> Outcome {
    match answer {
        Answer::None(_) => Outcome::No,
        Answer::Constant(found)
            if !matches!(found.growth, None | Some(Growth::Dominant { .. })) =>
        {
            Outcome::No
        }
        _ => Outcome::Answer,
    }
}

/// What to try after a "none".
pub fn advice(answer: &Answer) -> Option<&'static str> {
    (matches!(answer, Answer::None(_)) && answer.kind() == Kind::Constant)
        .then_some("For a recurrence with polynomial coefficients, try `linrec holonomic`.")
}
