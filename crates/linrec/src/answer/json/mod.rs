//! The stored form of an answer. Each kind has a format, which its "none" shares.

mod agreement;
mod constant;
mod holonomic;
mod none;
mod number;
mod relations;

use std::io::{self, Write};

use number::Exact;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Answer, Error, Kind, Origin, Status, is_prime};

const KINDS: [Kind; 3] = [Kind::Constant, Kind::Holonomic, Kind::Relations];

const STATUSES: [Status; 6] = [
    Status::Proved,
    Status::Confirmed,
    Status::Stable,
    Status::Unconfirmed,
    Status::NotUnique,
    Status::NotFound,
];

/// Some editors put this before UTF-8.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Why a file or a text is not a usable answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file cannot be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is not JSON, or a field is missing or malformed.
    #[error("not a result from `--format json`: {0}")]
    Syntax(String),
    /// Its format has this name, which is not known.
    #[error("the format {0:?} is unknown: it is another kind of file, or from a later release")]
    UnknownFormat(String),
    /// Its fields contradict each other.
    #[error("{0}")]
    Inconsistent(String),
    /// Its fields make no result.
    #[error(transparent)]
    Invalid(#[from] Error),
}

fn format_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Constant => "linrec/1",
        Kind::Holonomic => "linrec-holonomic/1",
        Kind::Relations => "linrec-relations/1",
    }
}

/// What every version of every format starts with.
#[derive(Deserialize)]
#[serde(expecting = "a result as `linrec find --format json` writes it")]
struct Heading {
    format: String,
    status: Option<String>,
    #[serde(default)]
    origin: Value,
}

#[derive(Serialize, Deserialize)]
struct StoredOrigin {
    input: String,
    primes: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    states: Option<usize>,
}

impl From<&Origin> for StoredOrigin {
    fn from(origin: &Origin) -> Self {
        Self { input: origin.input.clone(), primes: origin.primes, states: origin.states }
    }
}

impl From<StoredOrigin> for Origin {
    fn from(StoredOrigin { input, primes, states }: StoredOrigin) -> Self {
        Self { input, primes, states }
    }
}

pub(super) fn write(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    match answer {
        Answer::Constant(found) => constant::write(found, out)?,
        Answer::Holonomic(found) => holonomic::write(found, out)?,
        Answer::Relations(found) => relations::write(found, out)?,
        Answer::None(finding) => none::write(finding, out)?,
    }
    writeln!(out)
}

pub(super) fn read(text: &[u8]) -> Result<Answer, LoadError> {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    let heading: Heading = parse(text)?;
    let Some(kind) = KINDS.into_iter().find(|&kind| format_name(kind) == heading.format) else {
        return Err(LoadError::UnknownFormat(heading.format));
    };
    let status = heading.status.as_deref().map(status).transpose()?;
    // An origin only saves work, so a result is usable without it.
    let origin = StoredOrigin::deserialize(heading.origin).ok().map(Origin::from);
    Ok(match (kind, status) {
        (_, Some(Status::NotFound)) => Answer::None(none::read(text, kind, origin)?),
        (Kind::Constant, _) => Answer::Constant(constant::read(text, status, origin)?),
        (Kind::Holonomic, None | Some(Status::Confirmed | Status::Unconfirmed)) => {
            holonomic::read(text, status)?.into()
        }
        (Kind::Relations, None | Some(Status::Confirmed)) => relations::read(text)?.into(),
        (_, Some(status)) => {
            return Err(LoadError::Inconsistent(format!(
                "{kind} cannot have the status \"{status}\""
            )));
        }
    })
}

fn parse<T: DeserializeOwned>(text: &[u8]) -> Result<T, LoadError> {
    serde_json::from_slice(text).map_err(|error| LoadError::Syntax(error.to_string()))
}

fn status(name: &str) -> Result<Status, LoadError> {
    let known = STATUSES.into_iter().find(|status| status.to_string() == name);
    known.ok_or_else(|| LoadError::Inconsistent(format!("the status {name:?} is unknown")))
}

fn modulus(stored: Option<Exact>) -> Result<Option<u64>, LoadError> {
    let Some(Exact(number)) = stored else { return Ok(None) };
    match number.to_integer().and_then(|value| u64::try_from(value).ok()) {
        Some(word) if is_prime(word) => Ok(Some(word)),
        Some(word) => Err(Error::CompositeModulus(word).into()),
        None => Err(LoadError::Inconsistent("\"modulus\" is not a prime below 2^64".to_owned())),
    }
}
