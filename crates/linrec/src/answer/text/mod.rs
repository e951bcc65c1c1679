//! An answer for people to read.

mod constant;
mod relations;

use std::fmt::{self, Formatter};

pub(super) use constant::why_no_root;
use linrec_formula::{Style, assignments, modulo};

use crate::{Answer, Holonomic, NoResult, Reason, Status};

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(found) => constant::write(found, false, out),
            Self::Holonomic(found) => write_holonomic(found, out),
            Self::Relations(found) => relations::write(found, out),
            Self::None(none) => write_none(none, out),
        }
    }
}

pub(super) struct Abridged<'a>(pub(super) &'a Answer);

impl fmt::Display for Abridged<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Answer::Constant(found) => constant::write(found, true, out),
            whole => whole.fmt(out),
        }
    }
}

fn write_holonomic(recurrence: &Holonomic, out: &mut Formatter<'_>) -> fmt::Result {
    if let Some(status) = recurrence.status() {
        write!(out, "status: {status}")?;
        if let Some(spare) = recurrence.spare_equations {
            let plural = if spare == 1 { "" } else { "s" };
            let doubt = if status == Status::Confirmed { "" } else { ", too few to confirm it" };
            write!(out, " (exact on every term; {spare} spare equation{plural}{doubt})")?;
        }
        writeln!(out)?;
    }
    writeln!(out, "order: {}", recurrence.order())?;
    writeln!(out, "degree: {}", recurrence.degree())?;
    writeln!(out, "valid from: n = {}", recurrence.valid_from)?;
    let sum = Style::Plain.left_side(&recurrence.polynomials);
    writeln!(out, "\n{sum} = 0{}", modulo(recurrence.modulus))?;
    writeln!(out, "\n{}", assignments(recurrence.offset, &recurrence.initial_terms).join("\n"))
}

fn write_none(none: &NoResult, out: &mut Formatter<'_>) -> fmt::Result {
    write!(out, "status: {}", Status::NotFound)?;
    if let Reason::TooFewTerms(reason) = &none.reason {
        write!(
            out,
            " (at least {} terms are needed, not {})",
            reason.terms_needed(),
            reason.terms
        )?;
    }
    writeln!(out)
}
