//! `linrec/1`: a recurrence with constant coefficients.

use std::io::Write;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::number::{Exact, Strings};
use super::{LoadError, StoredOrigin, agreement, format_name, modulus, parse};
use crate::answer::text::why_no_root;
use crate::{ClassGrowth, Constant, Growth, Kind, Origin, Recurrence, Status};

/// The fields, with lists of numbers borrowed for writing and owned for reading.
#[derive(Serialize, Deserialize)]
struct Stored<List> {
    format: String,
    status: Option<String>,
    order: Option<usize>,
    offset: i64,
    valid_from: Option<i64>,
    modulus: Option<Exact>,
    coefficients: List,
    #[serde(skip_serializing_if = "Option::is_none")]
    initial_terms: Option<List>,
    #[serde(skip_serializing_if = "Option::is_none")]
    numerator: Option<List>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terms_checked: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    spare_terms: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    origin: Option<StoredOrigin>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    growth: Option<Value>,
}

#[derive(Serialize)]
struct Written<'a> {
    #[serde(flatten)]
    stored: Stored<Strings<'a>>,
    #[serde(flatten)]
    agreement: Option<agreement::Stored>,
}

pub(super) fn write(constant: &Constant, out: &mut dyn Write) -> serde_json::Result<()> {
    let recurrence = &constant.recurrence;
    let stored = Stored {
        format: format_name(Kind::Constant).to_owned(),
        status: constant.status.map(|status| status.to_string()),
        order: Some(recurrence.order()),
        offset: recurrence.offset(),
        valid_from: Some(recurrence.valid_from()),
        modulus: recurrence.modulus().map(Exact::from),
        coefficients: Strings(recurrence.coefficients()),
        initial_terms: recurrence.initial_terms().map(Strings),
        numerator: recurrence.numerator().map(Strings),
        terms_checked: constant.terms_checked,
        spare_terms: constant.spare_terms(),
        origin: constant.origin.as_ref().map(StoredOrigin::from),
        growth: constant.growth.as_ref().map(growth),
    };
    let agreement = constant.agreement.as_ref().map(Into::into);
    serde_json::to_writer_pretty(out, &Written { stored, agreement })
}

fn growth(growth: &Growth) -> Value {
    match growth {
        Growth::Dominant { root, multiplicity, amplitude, .. } => json!({
            "dominant": true, "root": root, "multiplicity": multiplicity, "amplitude": amplitude,
        }),
        Growth::Undecided { digits, .. } => {
            json!({"dominant": false, "agreeing_digits": digits, "reason": why_no_root(growth)})
        }
        Growth::Classes(classes) => json!({
            "dominant": growth.has_dominant_root(),
            "period": classes.len(),
            "classes": classes.iter().enumerate().map(class).collect::<Vec<_>>(),
        }),
        _ => json!({"dominant": false, "reason": why_no_root(growth)}),
    }
}

fn class((residue, class): (usize, &ClassGrowth)) -> Value {
    let mut value = growth(&class.growth);
    value["residue"] = residue.into();
    if let Some(root) = &class.root_per_step {
        value["root_per_step"] = root.as_str().into();
    }
    value
}

/// Reads either form: with initial terms, or with a numerator.
pub(super) fn read(
    text: &[u8],
    status: Option<Status>,
    origin: Option<Origin>,
) -> Result<Constant, LoadError> {
    let stored: Stored<Vec<Exact>> = parse(text)?;
    let listed = stored.coefficients.len();
    let recurrence = match (stored.initial_terms, stored.numerator) {
        (Some(terms), None) => Recurrence::new(stored.coefficients, terms)?,
        (None, Some(numerator)) => Recurrence::from_numerator(stored.coefficients, numerator),
        _ => {
            return Err(LoadError::Inconsistent(
                "a result needs either \"initial_terms\" or \"numerator\"".to_owned(),
            ));
        }
    };
    let mut recurrence = recurrence.with_offset(stored.offset)?;
    if let Some(prime) = modulus(stored.modulus)? {
        recurrence = recurrence.with_modulus(prime)?;
    }

    if let Some(order) = stored.order.filter(|&order| order != listed) {
        return Err(LoadError::Inconsistent(format!(
            "\"order\" is {order}, but there are {listed} coefficients"
        )));
    }
    if let Some(index) = stored.valid_from.filter(|&index| index != recurrence.valid_from()) {
        return Err(LoadError::Inconsistent(format!(
            "\"valid_from\" is {index}, but the other fields make it {}",
            recurrence.valid_from()
        )));
    }
    let is_stable = status == Some(Status::Stable);
    let agreement = is_stable.then(|| agreement::read(text)).transpose()?;
    Ok(Constant {
        status,
        terms_checked: stored.terms_checked,
        agreement,
        origin,
        ..recurrence.into()
    })
}
