//! Reads sequences for linrec, as people and programs save them.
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
mod error;
mod limits;
mod options;
mod structure;
mod tokens;

use std::io::Read;

use linrec_integer::Number;

pub use decode::decode;
pub use error::{Cause, Error};
pub use options::{Column, Options, ParseColumnError};

/// A sequence as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms {
    /// A table's first index or an OEIS entry's offset. A list has none.
    pub first_index: Option<i64>,
    /// At least one term.
    pub terms: Vec<Number>,
}

/// Reads a file or a stream in any of the supported forms, on the current rayon pool.
///
/// Time is linear. Memory is that of the terms, and two buffers for each thread, which grow only
/// to hold the longest number. The outcome does not depend on the number of threads.
pub fn read_terms(source: impl Read + Send, options: &Options) -> Result<Terms, Error> {
    structure::read(&mut decode(source)?, options, tokens::PIECE_BYTES)
}

/// Reads a flag's value, which is a list whatever its shape.
///
/// Text without terms gives [`Cause::Empty`]. An error names a line only if there are several.
pub fn parse_list(text: &str) -> Result<Vec<Number>, Error> {
    structure::read_list(text.as_bytes())
        .map_err(|error| if text.contains(['\n', '\r']) { error } else { error.without_line() })
}
