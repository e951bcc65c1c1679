//! What the user may say about an input.

use std::num::NonZeroUsize;
use std::str::FromStr;

use crate::Room;

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The column that holds the terms. It makes the input a table.
    pub column: Option<Column>,
    /// The column that holds the indices of [`Self::column`].
    pub index_column: Option<IndexColumn>,
    /// The reading, where the text allows several.
    pub read_as: Option<ReadAs>,
    /// The index of the first term, in place of the text's own.
    pub offset: Option<i64>,
    /// The modulus of the search. Under 2, a run of zeros and ones may be a number or bits.
    pub modulus: Option<u64>,
    /// The memory that the terms may take.
    pub room: Room,
}

/// A reading of text that is no table of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadAs {
    /// Every number is a term.
    List,
    /// A row of indices above a row of terms.
    Rows,
    /// Every digit is a term.
    Bits,
}

impl FromStr for ReadAs {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "list" => Ok(Self::List),
            "rows" => Ok(Self::Rows),
            "bits" => Ok(Self::Bits),
            _ => Err("expected list, rows or bits"),
        }
    }
}

/// The parts of a table of cells that are labels, not data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    /// The first row.
    pub row: bool,
    /// The first column.
    pub column: bool,
}

impl FromStr for Labels {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "row" | "column" | "both" | "none" => Ok(Self {
                row: matches!(text, "row" | "both"),
                column: matches!(text, "column" | "both"),
            }),
            _ => Err("expected row, column, both or none"),
        }
    }
}

/// Where a table's indices are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum IndexColumn {
    /// Nowhere: the rows are taken as they come.
    None,
    /// In this column.
    In(Column),
}

impl FromStr for IndexColumn {
    type Err = ParseColumnError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text == "none" { Ok(Self::None) } else { text.parse().map(Self::In) }
    }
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
