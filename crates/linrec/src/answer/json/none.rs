//! The status `none`, in the format of any kind.

use std::io::Write;

use serde::{Deserialize, Serialize};

use super::number::Exact;
use super::relations::monomial_order;
use super::{LoadError, StoredOrigin, format_name, modulus, parse};
use crate::{Break, Kind, NoRecurrence, NoResult, Origin, Reason, Status};

#[derive(Serialize)]
struct Written<Details> {
    format: &'static str,
    status: String,
    modulus: Option<Exact>,
    #[serde(flatten)]
    details: Details,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<StoredOrigin>,
}

/// What any stored "none" may have, beside the details of its reason.
#[derive(Deserialize)]
struct Common {
    modulus: Option<Exact>,
    message: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct TooFewTerms {
    complexity: usize,
    terms_checked: usize,
    #[serde(skip_deserializing)]
    terms_needed: usize,
    fails_at: Option<i64>,
    /// Of the recurrence that fits every term before `fails_at`.
    #[serde(skip_serializing_if = "Option::is_none")]
    earlier_complexity: Option<usize>,
}

#[derive(Serialize, Deserialize)]
struct TooFewPrimes {
    order: usize,
    #[serde(skip_deserializing)]
    complexity: usize,
    primes: usize,
    terms_checked: usize,
    terms_needed: usize,
    offset: i64,
    estimated_more_primes: usize,
    prime_bits: u32,
    doubtful: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct NoShapeFits {
    terms_checked: usize,
    max_order: usize,
    max_degree: Option<usize>,
    spare_equations_needed: usize,
    ends_in_zeros: bool,
}

#[derive(Serialize, Deserialize)]
struct TableTooSmall {
    monomial_order: String,
    shape: Option<Vec<usize>>,
}

pub(super) fn write(none: &NoResult, out: &mut dyn Write) -> serde_json::Result<()> {
    match &none.reason {
        Reason::TooFewTerms(reason) => {
            let details = TooFewTerms {
                complexity: reason.complexity,
                terms_checked: reason.terms,
                terms_needed: reason.terms_needed(),
                fails_at: reason.broken.map(|broken| broken.index),
                earlier_complexity: reason.broken.map(|broken| broken.complexity),
            };
            write_with(none, details, out)
        }
        Reason::TooFewPrimes(reason) => {
            let details = TooFewPrimes {
                order: reason.order,
                complexity: reason.terms_needed / 2,
                primes: reason.primes,
                terms_checked: reason.terms,
                terms_needed: reason.terms_needed,
                offset: reason.offset,
                estimated_more_primes: reason.more_primes,
                prime_bits: reason.prime_bits,
                doubtful: reason.doubtful.clone(),
            };
            write_with(none, details, out)
        }
        &Reason::NoShapeFits { terms, max_order, max_degree, spare_needed, ends_in_zeros } => {
            let details = NoShapeFits {
                terms_checked: terms,
                max_order,
                max_degree,
                spare_equations_needed: spare_needed,
                ends_in_zeros,
            };
            write_with(none, details, out)
        }
        Reason::TableTooSmall { order, shape } => {
            let monomial_order = order.name().to_owned();
            write_with(none, TableTooSmall { monomial_order, shape: shape.clone() }, out)
        }
        Reason::Stated { .. } => write_with(none, (), out),
    }
}

fn write_with(
    none: &NoResult,
    details: impl Serialize,
    out: &mut dyn Write,
) -> serde_json::Result<()> {
    let kind = none.reason.kind();
    let written = Written {
        format: format_name(kind),
        status: Status::NotFound.to_string(),
        modulus: none.modulus.map(Exact::from),
        details,
        message: none.to_string(),
        origin: none.origin.as_ref().map(StoredOrigin::from),
    };
    match kind {
        // That format takes one line, whatever its status.
        Kind::Relations => serde_json::to_writer(out, &written),
        Kind::Constant | Kind::Holonomic => serde_json::to_writer_pretty(out, &written),
    }
}

/// A file without the details of its reason still says that there is no result.
pub(super) fn read(text: &[u8], kind: Kind, origin: Option<Origin>) -> Result<NoResult, LoadError> {
    let common: Common = parse(text)?;
    let message = common.message.unwrap_or_else(|| format!("the search for {kind} found none"));
    let detailed = match kind {
        Kind::Constant => too_few_primes(text).or_else(|| too_few_terms(text, &message)),
        Kind::Holonomic => no_shape_fits(text),
        Kind::Relations => table_too_small(text),
    };
    let reason = detailed.unwrap_or(Reason::Stated { kind, message });
    Ok(NoResult { reason, modulus: modulus(common.modulus)?, origin })
}

fn too_few_terms(text: &[u8], message: &str) -> Option<Reason> {
    let stored: TooFewTerms = parse(text).ok()?;
    // The terms needed, 2L + 1, must fit a word.
    stored.complexity.checked_mul(2)?;
    let earlier_complexity = stored.earlier_complexity.or_else(|| earlier_complexity(message));
    let broken = match stored.fails_at {
        Some(index) => Some(Break { index, complexity: earlier_complexity? }),
        None => None,
    };
    let terms = stored.terms_checked;
    Some(Reason::TooFewTerms(NoRecurrence { terms, complexity: stored.complexity, broken }))
}

/// Files of the first release have this number in their message only.
fn earlier_complexity(message: &str) -> Option<usize> {
    let (_, rest) = message.split_once("One of length ")?;
    rest.split(' ').next()?.parse().ok()
}

fn too_few_primes(text: &[u8]) -> Option<Reason> {
    let stored: TooFewPrimes = parse(text).ok()?;
    Some(Reason::TooFewPrimes(crate::TooFewPrimes {
        order: stored.order,
        primes: stored.primes,
        terms: stored.terms_checked,
        terms_needed: stored.terms_needed,
        offset: stored.offset,
        more_primes: stored.estimated_more_primes,
        prime_bits: stored.prime_bits,
        doubtful: stored.doubtful,
    }))
}

fn no_shape_fits(text: &[u8]) -> Option<Reason> {
    let stored: NoShapeFits = parse(text).ok()?;
    Some(Reason::NoShapeFits {
        terms: stored.terms_checked,
        max_order: stored.max_order,
        max_degree: stored.max_degree,
        spare_needed: stored.spare_equations_needed,
        ends_in_zeros: stored.ends_in_zeros,
    })
}

fn table_too_small(text: &[u8]) -> Option<Reason> {
    let stored: TableTooSmall = parse(text).ok()?;
    let order = monomial_order(&stored.monomial_order).ok()?;
    Some(Reason::TableTooSmall { order, shape: stored.shape })
}
