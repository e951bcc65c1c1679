//! The stored form of a result: `linrec/1`.

use std::io::{self, Write};

use linrec::{Growth, NoRecurrence, Number, Recurrence, Status};
use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::json;

use crate::{Report, text, texts};

const FORMAT: &str = "linrec/1";
const NONE: &str = "none";
const STATUSES: [Status; 4] =
    [Status::Proved, Status::Confirmed, Status::Unconfirmed, Status::NotUnique];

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
    spare_terms: Option<i128>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    origin: Option<Origin>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    growth: Option<serde_json::Value>,
}

/// What a batch records with a result, to know it again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    /// Identifies the input and the modulus.
    pub input: String,
    /// The primes that were combined.
    pub primes: u64,
    /// The states of the transfer matrix, if there was one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub states: Option<usize>,
}

/// The headline of a stored result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The status, which may be `none`.
    pub status: String,
    /// Missing with the status `none`.
    pub order: Option<usize>,
    /// What it was computed from, if that is recorded.
    pub origin: Option<Origin>,
}

/// What every version of the format starts with.
#[derive(Deserialize)]
#[serde(expecting = "a result as `linrec find --format json` writes it")]
pub(crate) struct Heading {
    pub(crate) format: String,
    pub(crate) status: Option<String>,
    #[serde(default)]
    origin: serde_json::Value,
}

#[derive(Serialize)]
struct NoneFound {
    format: &'static str,
    status: &'static str,
    modulus: Option<Exact>,
    complexity: usize,
    terms_checked: usize,
    terms_needed: usize,
    fails_at: Option<i64>,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<Origin>,
}

pub(crate) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let recurrence = &report.recurrence;
    let stored = Stored {
        format: FORMAT.to_owned(),
        status: report.status.map(|status| status.to_string()),
        order: Some(recurrence.order()),
        offset: recurrence.offset(),
        valid_from: Some(recurrence.valid_from()),
        modulus: recurrence.modulus().map(|prime| Exact(prime.into())),
        coefficients: Strings(recurrence.coefficients()),
        initial_terms: recurrence.initial_terms().map(Strings),
        numerator: recurrence.numerator().map(Strings),
        terms_checked: report.terms_checked,
        spare_terms: report.spare_terms(),
        origin: report.origin.clone(),
        growth: report.growth.as_ref().map(growth),
    };
    serde_json::to_writer_pretty(&mut *out, &stored)?;
    writeln!(out)
}

fn growth(growth: &Growth) -> serde_json::Value {
    if let Growth::Undecided { digits, .. } = growth {
        let reason = text::why_no_root(growth);
        return json!({"dominant": false, "agreeing_digits": digits, "reason": reason});
    }
    let Growth::Dominant { root, multiplicity, amplitude, .. } = growth else {
        return json!({"dominant": false, "reason": text::why_no_root(growth)});
    };
    json!({"dominant": true, "root": root, "multiplicity": multiplicity, "amplitude": amplitude})
}

pub(crate) fn none(none: &NoRecurrence, modulus: Option<u64>, origin: Option<Origin>) -> String {
    let stored = NoneFound {
        format: FORMAT,
        status: NONE,
        modulus: modulus.map(|prime| Exact(prime.into())),
        complexity: none.complexity,
        terms_checked: none.terms,
        terms_needed: none.terms_needed(),
        fails_at: none.broken.map(|broken| broken.index),
        message: none.to_string(),
        origin,
    };
    serde_json::to_string_pretty(&stored).expect("plain fields serialise") + "\n"
}

/// Why a text is not a usable result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It is not JSON, or a field is missing or malformed.
    #[error("not a result from `--format json`: {0}")]
    Syntax(serde_json::Error),
    /// It is another kind of file, or from a later release.
    #[error(
        "the format {0:?} is not {FORMAT:?}, that of a recurrence with constant coefficients: it is another kind of result, or from a later release"
    )]
    UnknownFormat(String),
    /// It records that no recurrence was found.
    #[error("this result has the status \"none\": it holds no recurrence")]
    NoRecurrence,
    /// Its fields contradict each other.
    #[error("{0}")]
    Inconsistent(String),
    /// Its fields make no recurrence.
    #[error(transparent)]
    Invalid(#[from] linrec::Error),
}

/// Reads a result in either form: with initial terms, or with a numerator.
pub fn read_json(text: &[u8]) -> Result<Report, ReadError> {
    let heading: Heading = serde_json::from_slice(text).map_err(ReadError::Syntax)?;
    if heading.format != FORMAT {
        return Err(ReadError::UnknownFormat(heading.format));
    }
    if heading.status.as_deref() == Some(NONE) {
        return Err(ReadError::NoRecurrence);
    }
    let stored: Stored<Vec<Exact>> = serde_json::from_slice(text).map_err(ReadError::Syntax)?;
    let inconsistent = |message: String| ReadError::Inconsistent(message);

    let numbers = |list: Vec<Exact>| list.into_iter().map(|exact| exact.0);
    let listed = stored.coefficients.len();
    let mut recurrence = match (stored.initial_terms, stored.numerator) {
        (Some(terms), None) => Recurrence::new(numbers(stored.coefficients), numbers(terms))?,
        (None, Some(numerator)) => {
            Recurrence::from_numerator(numbers(stored.coefficients), numbers(numerator))
        }
        _ => {
            return Err(inconsistent(
                "a result needs either \"initial_terms\" or \"numerator\"".to_owned(),
            ));
        }
    }
    .with_offset(stored.offset)?;
    if let Some(Exact(modulus)) = stored.modulus {
        let word = modulus.to_integer().and_then(|value| u64::try_from(value).ok());
        recurrence =
            recurrence.with_modulus(word.ok_or_else(|| {
                inconsistent("\"modulus\" is not a prime below 2^64".to_owned())
            })?)?;
    }

    if let Some(order) = stored.order.filter(|&order| order != listed) {
        return Err(inconsistent(format!(
            "\"order\" is {order}, but there are {listed} coefficients"
        )));
    }
    if let Some(index) = stored.valid_from.filter(|&index| index != recurrence.valid_from()) {
        return Err(inconsistent(format!(
            "\"valid_from\" is {index}, but the other fields make it {}",
            recurrence.valid_from()
        )));
    }
    let status = |name: String| {
        let known = STATUSES.into_iter().find(|status| status.to_string() == name);
        known.ok_or_else(|| inconsistent(format!("the status {name:?} is unknown")))
    };
    Ok(Report {
        recurrence,
        status: stored.status.map(status).transpose()?,
        terms_checked: stored.terms_checked,
        growth: None,
        origin: Origin::deserialize(heading.origin).ok(),
    })
}

/// Reads the headline of a result that is whole, or of the finding that there is none.
pub fn read_summary(text: &[u8]) -> Result<Summary, ReadError> {
    let order = match read_json(text) {
        Err(ReadError::NoRecurrence) => None,
        report => Some(report?.recurrence.order()),
    };
    let heading: Heading = serde_json::from_slice(text).map_err(ReadError::Syntax)?;
    Ok(Summary {
        status: heading.status.unwrap_or_default(),
        order,
        origin: Origin::deserialize(heading.origin).ok(),
    })
}

/// Numbers as a list of strings.
struct Strings<'a>(&'a [Number]);

impl Serialize for Strings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(texts(self.0))
    }
}

/// A number as a string. A JSON integer is read too, while it is too small to have been rounded.
pub(crate) struct Exact(pub(crate) Number);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ExactVisitor)
    }
}

struct ExactVisitor;

impl Visitor<'_> for ExactVisitor {
    type Value = Exact;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an integer or a fraction in quotes")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Exact, E> {
        text.parse().map(Exact).map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Exact, E> {
        Ok(Exact(value.into()))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Exact, E> {
        Ok(Exact(value.into()))
    }
}
