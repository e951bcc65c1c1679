//! The relations of a table, as text and as JSON.

use std::io::{self, Write};

use linrec::{MonomialOrder, Number, Relations};
use rayon::prelude::*;
use serde::Serialize;

#[derive(Serialize)]
struct Stored<'a> {
    format: &'static str,
    status: &'static str,
    monomial_order: &'static str,
    modulus: Option<String>,
    #[serde(flatten)]
    found: Option<Found<'a>>,
}

#[derive(Serialize)]
struct Found<'a> {
    staircase: &'a [Vec<usize>],
    relations: Vec<Vec<Term<'a>>>,
    spare_cells: usize,
}

#[derive(Serialize)]
struct Term<'a> {
    exponent: &'a [usize],
    coefficient: String,
}

/// Writes `linrec-relations/1`. Without relations its status is "none".
pub fn json(
    relations: Option<&Relations>,
    order: MonomialOrder,
    modulus: Option<u64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    fn term((exponent, coefficient): &(Vec<usize>, Number)) -> Term<'_> {
        Term { exponent, coefficient: coefficient.to_string() }
    }
    let stored = Stored {
        format: "linrec-relations/1",
        status: if relations.is_some() { "confirmed" } else { "none" },
        monomial_order: order.name(),
        modulus: modulus.map(|prime| prime.to_string()),
        found: relations.map(|found| Found {
            staircase: &found.staircase,
            relations: found
                .basis
                .par_iter()
                .map(|terms| terms.iter().map(term).collect())
                .collect(),
            spare_cells: found.spare_cells,
        }),
    };
    serde_json::to_writer(&mut *out, &stored)?;
    writeln!(out)
}

/// Writes for people. The variables are x, y and z, or x1, x2, … in more than three dimensions.
pub fn text(relations: Option<&Relations>, out: &mut dyn Write) -> io::Result<()> {
    let Some(found) = relations else { return writeln!(out, "status: none") };
    writeln!(out, "status: confirmed\nspare cells: {}", found.spare_cells)?;
    writeln!(out, "monomial order: {}", found.order.name())?;
    if let Some(prime) = found.modulus {
        writeln!(out, "modulus: {prime}")?;
    }
    let staircase: Vec<_> = found.staircase.iter().map(|cell| term("1", cell)).collect();
    let staircase = if staircase.is_empty() { "empty".to_owned() } else { staircase.join(", ") };
    writeln!(out, "staircase: {staircase}\nrelations:")?;
    for relation in &found.basis {
        for (at, (exponents, coefficient)) in relation.iter().enumerate() {
            let coefficient = coefficient.to_string();
            let (sign, size) = match coefficient.strip_prefix('-') {
                Some(size) => ("-", size),
                None => (if at == 0 { "" } else { "+" }, &*coefficient),
            };
            write!(out, " {sign} {}", term(size, exponents))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn term(coefficient: &str, exponents: &[usize]) -> String {
    let name = |axis: usize| match exponents.len() {
        ..=3 => ["x", "y", "z"][axis].to_owned(),
        _ => format!("x{}", axis + 1),
    };
    let powers = exponents.iter().enumerate().filter_map(|(axis, &exponent)| match exponent {
        0 => None,
        1 => Some(name(axis)),
        _ => Some(format!("{}^{exponent}", name(axis))),
    });
    let mut factors: Vec<_> = powers.collect();
    if coefficient != "1" || factors.is_empty() {
        factors.insert(0, coefficient.to_owned());
    }
    factors.join("*")
}
