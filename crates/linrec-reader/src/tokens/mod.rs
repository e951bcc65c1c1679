//! Text to numbers and punctuation. Pieces are scanned in parallel and delivered in order.
//!
//! This layer knows nothing of lists and tables.

mod cut;
mod pipeline;
mod real;
mod scan;
mod word;

use linrec_integer::Number;

use crate::reading::Skipped;
use crate::{Cause, Error};

pub(crate) use pipeline::for_each_token;
pub(crate) use real::Real;
pub(crate) use scan::is_comment;
pub(crate) use word::{bare, is_fence, is_number, is_sequence_name, only_dots, split_sign};

/// Small enough to stay in a core's cache between reading and scanning.
pub(crate) const PIECE_BYTES: usize = 128 << 10;

/// Everything but a number. Comments, Markdown fences and escaped line breaks leave no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// One or more; a run may come as several tokens.
    Space,
    NoBreakSpace,
    Tab,
    Comma,
    Semicolon,
    /// The text's last line has one too.
    LineEnd,
    Open,
    Close,
    /// A full stop or an ellipsis.
    Dots,
    Word,
}

pub(crate) enum Kind {
    Number(Number),
    Mark(Mark),
}

/// How far the tokens have been delivered.
pub(crate) struct Position {
    pub line: u64,
    /// The line has had a number, so a comment on it is no skipped line.
    pub has_number: bool,
    pub skipped: Skipped,
}

/// Where a token stands, and how it is written.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub text: &'a [u8],
    pub line: u64,
}

impl Place<'_> {
    /// The error for this token, where a number was expected.
    #[cold]
    pub fn unexpected(self) -> Error {
        self.cause().at(self.line)
    }

    pub fn cause(self) -> Cause {
        word::diagnose(self.text)
    }
}
