//! Lines for an entry of the OEIS, which wants a guess marked as one.

use std::io::{self, Write};

use linrec::{Constant, Holonomic, Number, Status};
use linrec_formula::{Style, assignments, modulo, texts};

use crate::formulas::Formulas;

/// Some fifty lines on the entry's page. Anything longer belongs in an attached file.
const MAX_LENGTH: usize = 4000;
const TOO_LONG: &str = "[Too long for an entry: attach the output of --format text.]";

/// The signature, the recurrence and the generating function. Only a proved recurrence may link to
/// the index.
pub(crate) fn write(found: &Constant, numerator: &[Number], out: &mut dyn Write) -> io::Result<()> {
    let recurrence = &found.recurrence;
    let order = recurrence.order();
    let is_proved = found.status == Some(Status::Proved);
    let Formulas { step, numerator, denominator } =
        Formulas::new(Style::Plain, recurrence, numerator);
    let equals = if recurrence.modulus().is_some() { "==" } else { "=" };
    let modulo = modulo(recurrence.modulus());

    if order > 0 && recurrence.modulus().is_none() {
        let signature = texts(recurrence.coefficients()).collect::<Vec<_>>().join(",");
        let key = match signature.len() {
            ..=MAX_LENGTH => format!("signature ({signature})"),
            _ => format!("order {order}"),
        };
        if is_proved {
            let title = "Index entries for linear recurrences with constant coefficients";
            writeln!(out, "<a href=\"/index/Rec#order_{order:02}\">{title}</a>, {key}.")?;
        } else {
            writeln!(out, "Empirical: linear recurrence with constant coefficients, {key}.")?;
        }
    }

    let label = if is_proved { "" } else { "Empirical: " };
    let range = format!("{modulo} for n > {}.", recurrence.valid_from() - 1);
    if step.len() <= MAX_LENGTH {
        writeln!(out, "{label}a(n) {equals} {step}{range}")?;
    } else {
        writeln!(out, "{label}a(n) obeys a linear recurrence of order {order}{range} {TOO_LONG}")?;
    }

    let label = if is_proved { "G.f.:" } else { "Empirical G.f.:" };
    let mut fraction = shifted(numerator, recurrence.offset());
    if order > 0 {
        fraction += &format!("/({denominator})");
    }
    if fraction.len() <= MAX_LENGTH {
        writeln!(out, "{label} {fraction}{modulo}.")
    } else {
        writeln!(out, "{label} rational, with a denominator of degree {order}{modulo}. {TOO_LONG}")
    }
}

/// Such a recurrence is never proved.
pub(crate) fn write_holonomic(recurrence: &Holonomic, out: &mut dyn Write) -> io::Result<()> {
    let label = "Conjecture: D-finite with recurrence";
    let sum = Style::Plain.left_side(&recurrence.polynomials);
    let range = format!("{} for n > {}", modulo(recurrence.modulus), recurrence.valid_from - 1);
    let start = assignments(recurrence.offset, &recurrence.initial_terms).join(", ");
    if sum.len() + start.len() <= MAX_LENGTH {
        return writeln!(out, "{label} {sum} = 0{range}, with {start}.");
    }
    let shape = format!("order {} and degree {}", recurrence.order(), recurrence.degree());
    writeln!(out, "{label} of {shape}{range}. {TOO_LONG}")
}

/// A polynomial times x^offset, fit to stand before a division.
fn shifted(polynomial: String, offset: i64) -> String {
    let needs_brackets = polynomial.contains([' ', '/']) || polynomial.starts_with('-');
    let factor = if needs_brackets { format!("({polynomial})") } else { polynomial };
    let shift = Style::Plain.power("x", offset);
    match (offset, &factor[..]) {
        (0, _) => factor,
        (_, "1") => shift,
        _ => format!("{shift}*{factor}"),
    }
}
