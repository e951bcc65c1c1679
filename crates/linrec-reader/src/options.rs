//! What the user may say about an input.

use std::num::NonZeroUsize;
use std::str::FromStr;

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The column that holds the terms. It makes the input a table.
    pub column: Option<Column>,
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// Its place, counted from 1.
    Number(NonZeroUsize),
    /// Its name in the header row, in either case.
    Name(String),
}

/// Text that names no column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a column's number, counted from 1, or its name in the header")]
#[non_exhaustive]
pub struct ParseColumnError;

impl FromStr for Column {
    type Err = ParseColumnError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            text.parse().map(Self::Number).map_err(|_| ParseColumnError)
        } else {
            Ok(Self::Name(text.to_owned()))
        }
    }
}
