//! `linrec-holonomic/1`: a recurrence with polynomial coefficients.

use std::io::Write;

use linrec_formula::coefficient_texts;
use serde::Deserialize;
use serde_json::json;

use super::number::{Exact, Strings};
use super::{LoadError, format_name, modulus, parse};
use crate::{BigInt, Holonomic, Kind, Number, Status};

#[derive(Deserialize)]
struct Stored {
    offset: i64,
    valid_from: i64,
    modulus: Option<Exact>,
    polynomials: Vec<Vec<Exact>>,
    initial_terms: Vec<Exact>,
    spare_equations: Option<usize>,
}

pub(super) fn write(recurrence: &Holonomic, out: &mut dyn Write) -> serde_json::Result<()> {
    let polynomials: Vec<_> =
        recurrence.polynomials.iter().map(|polynomial| coefficient_texts(polynomial)).collect();
    let stored = json!({
        "format": format_name(Kind::Holonomic),
        "status": recurrence.status().map(|status| status.to_string()),
        "order": recurrence.order(),
        "degree": recurrence.degree(),
        "offset": recurrence.offset,
        "valid_from": recurrence.valid_from,
        "modulus": recurrence.modulus.map(Exact::from),
        "polynomials": polynomials,
        "initial_terms": Strings(&recurrence.initial_terms),
        "spare_equations": recurrence.spare_equations,
    });
    serde_json::to_writer_pretty(out, &stored)
}

pub(super) fn read(text: &[u8], status: Option<Status>) -> Result<Holonomic, LoadError> {
    let stored: Stored = parse(text)?;
    let polynomials = stored.polynomials.into_iter().map(polynomial).collect::<Result<_, _>>()?;
    let initial_terms = stored.initial_terms.into_iter().map(Number::from).collect();
    let mut recurrence = Holonomic::new(polynomials, initial_terms, stored.offset)?;
    recurrence.valid_from = stored.valid_from;
    recurrence.spare_equations = stored.spare_equations;
    recurrence.modulus = modulus(stored.modulus)?;
    recurrence.validate()?;
    if recurrence.status() != status {
        recurrence.stated_status = status;
    }
    Ok(recurrence)
}

/// The polynomial 0 is stored as `["0"]`, and held without coefficients.
fn polynomial(stored: Vec<Exact>) -> Result<Vec<BigInt>, LoadError> {
    let mut coefficients = stored.into_iter().map(whole).collect::<Result<Vec<_>, _>>()?;
    while coefficients.pop_if(|leading| *leading == BigInt::ZERO).is_some() {}
    Ok(coefficients)
}

fn whole(Exact(number): Exact) -> Result<BigInt, LoadError> {
    number.to_integer().ok_or_else(|| {
        LoadError::Inconsistent(format!("{:.40} is not a whole number", number.to_string()))
    })
}
