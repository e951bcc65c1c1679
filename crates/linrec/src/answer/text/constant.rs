//! A recurrence with constant coefficients as text.

use std::fmt::{self, Write};

use linrec_formula::{Style, texts};

use crate::{Constant, Growth, Number, Status};

const LINE_WIDTH: usize = 80;
/// An abridged list keeps this many entries at each end.
const KEPT_ENTRIES: usize = 6;
/// An abridged number keeps this many characters at each end.
const KEPT_CHARACTERS: usize = 16;

pub(super) fn write(constant: &Constant, abridge: bool, out: &mut dyn Write) -> fmt::Result {
    let recurrence = &constant.recurrence;
    if let Some(status) = constant.status {
        writeln!(out, "status: {status} ({})", meaning(status, constant))?;
    }
    writeln!(out, "order: {}", recurrence.order())?;
    writeln!(out, "valid from: n = {}", recurrence.valid_from())?;
    if let Some(prime) = recurrence.modulus() {
        writeln!(out, "modulus: {prime}")?;
    }

    for run in constant.agreement.iter().flat_map(|agreement| &agreement.set_aside) {
        writeln!(out, "set aside: {}, which differs at index {}", run.name, run.fails_at)?;
    }

    if let Some(growth) = &constant.growth {
        return write_growth(growth, out);
    }

    let mut page = Page { out, abridge, abridged: false };
    page.sum("a(n) =", recurrence.coefficients(), |position| format!("a(n-{})", position + 1))?;
    if let Some(terms) = recurrence.initial_terms().filter(|terms| !terms.is_empty()) {
        writeln!(page.out)?;
        for (position, entry) in page.entries(terms) {
            match entry {
                Some(term) => {
                    writeln!(page.out, "a({}) = {term}", recurrence.offset() + position as i64)?
                }
                None => writeln!(page.out, "...")?,
            }
        }
    }
    if let Some(numerator) = recurrence.numerator() {
        page.sum("P(x) =", numerator, |degree| Style::Plain.power("x", degree as i64))?;
        let index = if recurrence.offset() == 0 {
            "k".to_owned()
        } else {
            format!("k{:+}", recurrence.offset())
        };
        writeln!(
            page.out,
            "\nwhere Sum a({index})*x^k = P(x) / (1 - Sum c(j)*x^j), with c(j) the factor of a(n-j)"
        )?;
    }
    if page.abridged {
        writeln!(page.out, "\nAbridged. For all of it add -o FILE, or --format json.")?;
    }
    Ok(())
}

fn write_growth(growth: &Growth, out: &mut dyn Write) -> fmt::Result {
    let Growth::Classes(classes) = growth else { return write_root(growth, "n", out) };
    for (residue, class) in classes.iter().enumerate() {
        writeln!(out, "\nn = {}*k + {residue}", classes.len())?;
        if class.growth == Growth::EventuallyZero {
            writeln!(out, "growth: these terms end in zeros")?;
            continue;
        }
        write_root(&class.growth, "k", out)?;
        if let Some(root) = &class.root_per_step {
            writeln!(out, "for each step of n: {root}")?;
        }
    }
    Ok(())
}

fn write_root(growth: &Growth, index: &str, out: &mut dyn Write) -> fmt::Result {
    let Growth::Dominant { root, multiplicity, amplitude: Some(amplitude), .. } = growth else {
        return writeln!(out, "growth: {}", why_no_root(growth));
    };
    writeln!(out, "dominant root: {root}\nmultiplicity: {multiplicity}\namplitude: {amplitude}")?;
    let power = match multiplicity - 1 {
        0 => String::new(),
        degree => format!(" * {index}^{degree}"),
    };
    writeln!(out, "growth: a(n) ~ amplitude{power} * root^{index}")
}

pub(in crate::answer) fn why_no_root(growth: &Growth) -> String {
    match growth {
        Growth::EventuallyZero => {
            "no single root dominates: there is none, as the terms end in zeros".to_owned()
        }
        Growth::Undecided { digits, .. } => format!(
            "undecided: the two largest absolute values of roots agree to {digits} digits, and may or may not be equal"
        ),
        _ => "no single root dominates: several share the largest absolute value".to_owned(),
    }
}

fn meaning(status: Status, constant: &Constant) -> String {
    match (status, constant.terms_checked.zip(constant.spare_terms())) {
        (Status::Proved, _) => "minimal, and it holds for every n".to_owned(),
        (Status::Confirmed, Some((terms, spare))) => {
            format!("minimal, and exact on all {terms} terms; {spare} spare")
        }
        (Status::Confirmed, None) => "minimal, and exact on all its terms".to_owned(),
        (Status::Stable, _) => {
            let primes = constant.agreement.as_ref().map_or(0, |it| it.primes_used.len());
            format!(
                "it fits the residues modulo {primes} primes, with primes to spare; no exact term was seen"
            )
        }
        (Status::Unconfirmed, _) => {
            "no spare term: almost any sequence has one this long".to_owned()
        }
        _ => "too few terms: one of several shortest".to_owned(),
    }
}

struct Page<'a> {
    out: &'a mut dyn Write,
    abridge: bool,
    abridged: bool,
}

impl Page<'_> {
    /// The numbers as text with their positions. `None` stands for those left out.
    fn entries<'a>(
        &mut self,
        numbers: &'a [Number],
    ) -> Box<dyn Iterator<Item = (usize, Option<String>)> + 'a> {
        if !self.abridge {
            return Box::new(texts(numbers).map(Some).enumerate());
        }
        let cut = if numbers.len() > 4 * KEPT_ENTRIES {
            KEPT_ENTRIES..numbers.len() - KEPT_ENTRIES
        } else {
            0..0
        };
        let mut entries = Vec::new();
        for position in (0..cut.start).chain(cut.end..numbers.len()) {
            if position == cut.end && !cut.is_empty() {
                entries.push((cut.start, None));
            }
            entries.push((position, Some(self.shortened(numbers[position].to_string()))));
        }
        self.abridged |= !cut.is_empty();
        Box::new(entries.into_iter())
    }

    fn shortened(&mut self, text: String) -> String {
        if text.len() <= 4 * KEPT_CHARACTERS {
            return text;
        }
        if let Some((top, bottom)) = text.split_once('/') {
            return format!(
                "{}/{}",
                self.shortened(top.to_owned()),
                self.shortened(bottom.to_owned())
            );
        }
        self.abridged = true;
        let head = &text[..KEPT_CHARACTERS];
        let tail = &text[text.len() - KEPT_CHARACTERS..];
        format!("{head}<<{} digits>>{tail}", text.len() - 2 * KEPT_CHARACTERS)
    }

    /// A paragraph with the sum of each coefficient times the name of its position.
    fn sum(
        &mut self,
        lead: &str,
        coefficients: &[Number],
        name: impl Fn(usize) -> String,
    ) -> fmt::Result {
        write!(self.out, "\n{lead}")?;
        let mut column = lead.len();
        let mut first = true;
        for (position, entry) in self.entries(coefficients) {
            let summand = match entry.as_deref() {
                Some("0") => continue,
                Some(coefficient) => Style::Plain.summand(coefficient, &name(position), first),
                None => "+ ...".to_owned(),
            };
            if !first && column + 1 + summand.len() > LINE_WIDTH {
                column = lead.len() - 2;
                write!(self.out, "\n{:column$}", "")?;
            }
            write!(self.out, " {summand}")?;
            column += 1 + summand.len();
            first = false;
        }
        writeln!(self.out, "{}", if first { " 0" } else { "" })
    }
}
