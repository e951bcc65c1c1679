//! Formulas for LaTeX's math mode. A long sum takes several rows, each a line of the source.

use std::io::{self, Write};

use linrec::{Holonomic, Number, Recurrence};
use linrec_formula::{LATEX_WIDTH, Style};

use crate::formulas::Formulas;

/// So many digits, beside the left-hand side, fit the 345 points of LaTeX's `article`.
const ROW_WIDTH: usize = 48;

/// The recurrence and the generating function.
pub(crate) fn write(
    recurrence: &Recurrence,
    numerator: &[Number],
    out: &mut dyn Write,
) -> io::Result<()> {
    let Formulas { step, numerator, denominator } =
        Formulas::new(Style::Latex, recurrence, numerator);
    let equals = if recurrence.modulus().is_some() { "\\equiv" } else { "=" };
    let modulo = modulo(recurrence.modulus());
    let range = range(recurrence.modulus(), recurrence.valid_from());
    let offset = recurrence.offset();
    let shift = Style::Latex.power("x", offset);
    let series = format!("\\sum_{{n \\ge {offset}}} a(n)\\,x^n &{equals} {shift}");

    write!(out, "\\begin{{aligned}}\na(n) &{equals} ")?;
    write_sum(&step, &range, out)?;
    writeln!(out, ", \\\\")?;
    if numerator.len().max(denominator.len()) <= LATEX_WIDTH {
        write!(out, "{series}\\frac{{{numerator}}}{{{denominator}}}{modulo}")?;
    } else {
        // Nothing can break inside a fraction.
        write!(out, "{series}\\frac{{P(x)}}{{Q(x)}}{modulo}, \\\\\nP(x) &= ")?;
        write_rows(&numerator, out)?;
        write!(out, ", \\\\\nQ(x) &= ")?;
        write_rows(&denominator, out)?;
    }
    writeln!(out, "\n\\end{{aligned}}")
}

pub(crate) fn write_holonomic(recurrence: &Holonomic, out: &mut dyn Write) -> io::Result<()> {
    let sum = Style::Latex.left_side(&recurrence.polynomials);
    let ending = format!(" = 0{}", range(recurrence.modulus, recurrence.valid_from));
    if sum.len() <= LATEX_WIDTH {
        return writeln!(out, "{sum}{ending}");
    }
    write!(out, "\\begin{{aligned}}\n&")?;
    write_sum(&sum, &ending, out)?;
    writeln!(out, "\n\\end{{aligned}}")
}

fn modulo(modulus: Option<u64>) -> String {
    modulus.map(|prime| format!(" \\pmod{{{prime}}}")).unwrap_or_default()
}

fn range(modulus: Option<u64>, valid_from: i64) -> String {
    format!("{} \\qquad (n \\ge {valid_from})", modulo(modulus))
}

/// Ends the row of a sum, and indents the next.
const BREAK: &str = " \\\\\n&\\quad {}";

/// After a sum of several rows, the ending takes its own.
fn write_sum(sum: &str, ending: &str, out: &mut dyn Write) -> io::Result<()> {
    if sum.len() <= LATEX_WIDTH {
        return write!(out, "{sum}{ending}");
    }
    write_rows(sum, out)?;
    write!(out, "{BREAK}{ending}")
}

/// Breaks before a sign, or else inside a number, where a backslash says that it goes on.
fn write_rows(mut sum: &str, out: &mut dyn Write) -> io::Result<()> {
    while sum.len() > ROW_WIDTH {
        let window = &sum[..=ROW_WIDTH];
        let last_sign = window.rfind(" + ").max(window.rfind(" - ")).filter(|&at| at > 0);
        let (end, mark) = match last_sign {
            Some(end) => (end, ""),
            None if is_one_number(window) => (ROW_WIDTH, "\\backslash"),
            // The rest of this summand is short, and has no place to break.
            None => match next_sign(sum) {
                Some(end) => (end, ""),
                None => break,
            },
        };
        write!(out, "{}{mark}{BREAK}", &sum[..end])?;
        sum = &sum[end..];
    }
    write!(out, "{sum}")
}

/// Whether the text has come neither to a name nor to another summand.
fn is_one_number(text: &str) -> bool {
    next_sign(text).is_none() && !text.contains(|c: char| c == '\\' || c.is_alphabetic())
}

/// The start of the second summand. Spaces stand only around signs.
fn next_sign(sum: &str) -> Option<usize> {
    let own_sign = " + ".len();
    sum[own_sign..].find(' ').map(|at| own_sign + at)
}
