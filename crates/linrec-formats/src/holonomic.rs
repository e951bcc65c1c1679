//! A recurrence with polynomial coefficients in every format. Its JSON is `linrec-holonomic/1`.

use std::io::{self, Write};

use linrec::{BigInt, Holonomic};
use serde::Deserialize;
use serde_json::json;

use crate::formula::Style;
use crate::json::Exact;
use crate::json::Heading;
use crate::{Format, ReadError, latex, oeis, texts};

const FORMAT: &str = "linrec-holonomic/1";

#[derive(Deserialize)]
struct Stored {
    offset: i64,
    valid_from: i64,
    modulus: Option<Exact>,
    polynomials: Vec<Vec<Exact>>,
    initial_terms: Vec<Exact>,
    spare_equations: Option<usize>,
}

/// Reads a stored recurrence with polynomial coefficients, or `None` if the text is something else.
pub fn read_holonomic(text: &[u8]) -> Result<Option<Holonomic>, ReadError> {
    let Some(heading) =
        serde_json::from_slice::<Heading>(text).ok().filter(|heading| heading.format == FORMAT)
    else {
        return Ok(None);
    };
    if heading.status.as_deref() == Some("none") {
        return Err(ReadError::NoRecurrence);
    }
    let stored: Stored = serde_json::from_slice(text).map_err(ReadError::Syntax)?;
    let misfit = |number: &Exact| {
        ReadError::Inconsistent(format!(
            "{:.40} is not a whole number in range",
            number.0.to_string()
        ))
    };
    let whole = |number: &Exact| number.0.to_integer().ok_or_else(|| misfit(number));
    let polynomials = stored
        .polynomials
        .iter()
        .map(|polynomial| polynomial.iter().map(whole).collect())
        .collect::<Result<_, _>>()?;
    let mut recurrence = Holonomic::new(
        polynomials,
        stored.initial_terms.into_iter().map(|term| term.0).collect(),
        stored.offset,
    )?;
    (recurrence.valid_from, recurrence.spare_equations) =
        (stored.valid_from, stored.spare_equations);
    recurrence.modulus = stored
        .modulus
        .map(|prime| whole(&prime)?.try_into().map_err(|_| misfit(&prime)))
        .transpose()?;
    recurrence.validate()?;
    Ok(Some(recurrence))
}

/// Each as `a(n) = value`.
pub(crate) fn initial_terms(recurrence: &Holonomic) -> Vec<String> {
    let indexed = (recurrence.offset..).zip(texts(&recurrence.initial_terms));
    indexed.map(|(n, term)| format!("a({n}) = {term}")).collect()
}

impl Format {
    /// Writes a recurrence with polynomial coefficients.
    pub fn write_holonomic(self, recurrence: &Holonomic, out: &mut dyn Write) -> io::Result<()> {
        let Holonomic { polynomials, offset, valid_from, modulus, spare_equations, .. } =
            recurrence;
        let strings = |polynomial: &Vec<BigInt>| {
            if polynomial.is_empty() {
                vec!["0".to_owned()]
            } else {
                polynomial.iter().map(BigInt::to_string).collect()
            }
        };
        match self {
            Self::Json => {
                let stored = json!({
                    "format": FORMAT,
                    "status": "confirmed",
                    "order": recurrence.order(),
                    "degree": recurrence.degree(),
                    "offset": offset,
                    "valid_from": valid_from,
                    "modulus": modulus.map(|prime| prime.to_string()),
                    "polynomials": polynomials.iter().map(strings).collect::<Vec<_>>(),
                    "initial_terms": texts(&recurrence.initial_terms).collect::<Vec<_>>(),
                    "spare_equations": spare_equations,
                });
                writeln!(out, "{stored:#}")
            }
            Self::Text | Self::AbridgedText => {
                let spare = spare_equations
                    .map(|spare| format!(" (exact on every term; {spare} spare equations)"))
                    .unwrap_or_default();
                writeln!(
                    out,
                    "status: confirmed{spare}\norder: {}\ndegree: {}",
                    recurrence.order(),
                    recurrence.degree()
                )?;
                let sum = Style::Plain.left_side(recurrence);
                let modulo = oeis::modulo(*modulus);
                let start = initial_terms(recurrence).join("\n");
                writeln!(out, "valid from: n = {valid_from}\n\n{sum} = 0{modulo}\n\n{start}")
            }
            Self::Coefficients => polynomials
                .iter()
                .try_for_each(|polynomial| writeln!(out, "{}", strings(polynomial).join(" "))),
            Self::Oeis => oeis::write_holonomic(recurrence, out),
            Self::Latex => latex::write_holonomic(recurrence, out),
            Self::Code(system) => system.write_holonomic(recurrence, out),
        }
    }

    /// The finding that there is no such recurrence, if this format has a way to say so.
    pub fn no_holonomic(self, message: &str) -> Option<String> {
        match self {
            Self::Json => Some(format!(
                "{:#}\n",
                json!({"format": FORMAT, "status": "none", "message": message})
            )),
            Self::Text | Self::AbridgedText => Some("status: none\n".to_owned()),
            _ => None,
        }
    }
}
