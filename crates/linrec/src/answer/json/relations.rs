//! `linrec-relations/1`: the relations of a table.

use std::io::Write;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::number::Exact;
use super::{LoadError, format_name, modulus, parse};
use crate::{Kind, MonomialOrder, Number, Relations, Status};

const ORDERS: [MonomialOrder; 3] =
    [MonomialOrder::Grevlex, MonomialOrder::Grlex, MonomialOrder::Lex];

/// The fields, with coefficients as text for writing and as numbers for reading.
#[derive(Serialize, Deserialize)]
struct Stored<Coefficient> {
    format: String,
    status: Option<String>,
    monomial_order: String,
    modulus: Option<Exact>,
    staircase: Vec<Vec<usize>>,
    relations: Vec<Vec<Term<Coefficient>>>,
    #[serde(default)]
    spare_cells: usize,
}

#[derive(Serialize, Deserialize)]
struct Term<Coefficient> {
    exponent: Vec<usize>,
    coefficient: Coefficient,
}

pub(super) fn write(found: &Relations, out: &mut dyn Write) -> serde_json::Result<()> {
    let stored = Stored {
        format: format_name(Kind::Relations).to_owned(),
        status: Some(Status::Confirmed.to_string()),
        monomial_order: found.order.name().to_owned(),
        modulus: found.modulus.map(Exact::from),
        staircase: found.staircase.clone(),
        relations: found
            .basis
            .par_iter()
            .map(|terms| terms.iter().map(written).collect())
            .collect(),
        spare_cells: found.spare_cells,
    };
    serde_json::to_writer(out, &stored)
}

fn written((exponent, coefficient): &(Vec<usize>, Number)) -> Term<String> {
    Term { exponent: exponent.clone(), coefficient: coefficient.to_string() }
}

pub(super) fn read(text: &[u8]) -> Result<Relations, LoadError> {
    let stored: Stored<Exact> = parse(text)?;
    check_shape(&stored).map_err(LoadError::Inconsistent)?;
    let relation = |terms: Vec<Term<Exact>>| {
        terms.into_iter().map(|term| (term.exponent, term.coefficient.0)).collect()
    };
    Ok(Relations {
        order: monomial_order(&stored.monomial_order)?,
        modulus: modulus(stored.modulus)?,
        staircase: stored.staircase,
        basis: stored.relations.into_iter().map(relation).collect(),
        spare_cells: stored.spare_cells,
    })
}

/// There is a relation, each is monic, and all monomials have the same variables.
fn check_shape(stored: &Stored<Exact>) -> Result<(), String> {
    for (number, terms) in (1..).zip(&stored.relations) {
        if terms.first().is_none_or(|lead| lead.coefficient.0 != Number::from(1)) {
            return Err(format!("relation {number} does not begin with the coefficient 1"));
        }
    }
    let terms = stored.relations.iter().flatten();
    let mut monomials = terms.map(|term| &term.exponent).chain(&stored.staircase).peekable();
    let dimension = monomials.peek().map_or(0, |first| first.len());
    if stored.relations.is_empty() || dimension == 0 {
        return Err("\"relations\" needs a relation in at least one variable".to_owned());
    }
    match monomials.find(|monomial| monomial.len() != dimension) {
        Some(monomial) => Err(format!("the monomial {monomial:?} needs {dimension} exponents")),
        None => Ok(()),
    }
}

pub(super) fn monomial_order(name: &str) -> Result<MonomialOrder, LoadError> {
    let known = ORDERS.into_iter().find(|order| order.name() == name);
    known.ok_or_else(|| LoadError::Inconsistent(format!("the monomial order {name:?} is unknown")))
}
