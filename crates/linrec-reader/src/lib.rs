//! Reads sequences, matrices and graphs for linrec, as people and programs save them.
//!
//! There are three layers: `decode` turns bytes into text, `tokens` turns text into numbers and
//! punctuation on all threads, and `structure` decides which of the numbers are the terms.
//! `docs/input.md` lists the forms and the refusals.
//!
//! ```
//! use linrec_reader::{Options, read_terms};
//!
//! let read = read_terms("n,a(n)\n1,14\n2,-3/4\n".as_bytes(), &Options::default())?;
//! assert_eq!(read.first_index, Some(1));
//! assert_eq!(read.terms[1].to_string(), "-3/4");
//! # Ok::<(), linrec_reader::Error>(())
//! ```

mod decode;
mod edges;
mod error;
mod limits;
mod options;
mod reading;
mod residue_table;
mod room;
mod structure;
mod tokens;
mod words;

use std::io::Read;

use linrec_integer::Number;

pub use decode::decode;
pub use edges::{GraphLine, read_edges};
pub use error::{Cause, Error};
pub use options::{Column, IndexColumn, Labels, Options, ParseColumnError, ReadAs};
pub use reading::{Table, Terms};
pub use residue_table::{ResidueColumn, read_residue_table};
pub use room::Room;
pub use words::read_residues;

/// Reads a file or a stream in any of the supported forms, on the current rayon pool.
///
/// Time is linear. Memory is that of the terms, and two buffers for each thread, which grow only
/// to hold the longest number. The outcome does not depend on the number of threads.
pub fn read_terms(source: impl Read + Send, options: &Options) -> Result<Terms, Error> {
    structure::read(&mut decode(source)?, options, tokens::PIECE_BYTES)
}

/// Reads the terms in a flag's value. Without nested brackets, it is a list whatever its shape.
///
/// Text without terms gives [`Cause::Empty`]. An error names a line only if there are several.
pub fn parse_terms(text: &str, options: &Options) -> Result<Terms, Error> {
    structure::read_flag(text.as_bytes(), options)
        .map_err(|error| if text.contains(['\n', '\r']) { error } else { error.without_line() })
}

/// The same for numbers that can have no indices.
pub fn parse_list(text: &str) -> Result<Vec<Number>, Error> {
    let options = Options { read_as: Some(ReadAs::List), ..Options::default() };
    Ok(parse_terms(text, &options)?.terms)
}

/// A matrix of integers or fractions, as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    /// From 1 to 2^31.
    pub rows: usize,
    /// From 1 to 2^31.
    pub columns: usize,
    /// Row, column and non-zero value, counted from 0 and in no set order. Symmetric storage is
    /// expanded. Values at the same coordinates are to be summed.
    pub entries: Vec<(usize, usize, Number)>,
}

/// Reads a Matrix Market file, plain rows or nested lists. A flat list is one row.
///
/// Time and memory are linear in the text, whatever size it declares.
pub fn read_matrix(source: impl Read + Send, room: &Room) -> Result<Matrix, Error> {
    Ok(structure::read_matrix(&mut decode(source)?, room)?.0)
}

/// Reads one row or one column in any form of [`read_matrix`], and gives it as a column.
pub fn read_vector(source: impl Read + Send, room: &Room) -> Result<Matrix, Error> {
    let (Matrix { rows, columns, mut entries }, line) =
        structure::read_matrix(&mut decode(source)?, room)?;
    if rows > 1 && columns > 1 {
        return Err(Cause::NotAVector { rows, columns }.at(line));
    }
    for (row, column, _) in &mut entries {
        *row += *column;
        *column = 0;
    }
    Ok(Matrix { rows: rows.max(columns), columns: 1, entries })
}

/// Reads plain rows or nested lists. A single line, or one number a line, has one dimension.
///
/// With a `dimension`, each row holds that many indices and then a value. The rows come in any
/// order, and must fill the box that begins at each index's least value.
///
/// Without `labels`, only a header that begins with a corner cell makes the first column labels.
///
/// Memory is linear in the text, whatever the indices are. So is time, but for sorting those rows.
pub fn read_table(
    source: impl Read + Send,
    dimension: Option<usize>,
    labels: Option<Labels>,
    room: &Room,
) -> Result<Table, Error> {
    structure::read_table(&mut decode(source)?, dimension, labels, room)
}
