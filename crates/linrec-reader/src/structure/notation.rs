//! Rewrites notations for people into plain rows or pairs, line for line, so that errors still
//! name the right line and every rule about tables holds for them too.

use std::io::{self, BufRead, Cursor, Read};

use super::lines::Lines;
use super::preamble::{cells, without_comment};
use super::separators::Separator;
use super::title::is_word;
use super::{equations, markup};
use crate::Cause;
use crate::decode::to_text;

#[derive(Clone)]
pub(super) enum Notation {
    /// `| 1 | 14 |`.
    Markdown,
    /// `1 & 14 \\`.
    Latex,
    /// `a(1) = 14` or `1: 14`, with the name before each index.
    Equations(String),
    /// `n,1,2,3` above `a(n),1,14,154`.
    LabelledRows(Separator),
}

impl Notation {
    /// The notation that a line, or the head of a long one, shows by itself.
    pub fn of(line: &str, is_partial: bool) -> Option<Self> {
        if markup::is_latex(line) {
            Some(Self::Latex)
        } else if markup::is_markdown(line) {
            Some(Self::Markdown)
        } else {
            equations::name(line, is_partial).map(Self::Equations)
        }
    }

    fn plain(&self, line: &str) -> Result<String, Cause> {
        let text = without_comment(line).trim_end_matches(['\r', '\n']);
        if text.trim().is_empty() {
            return Ok(line.trim().to_owned());
        }
        Ok(match self {
            Self::Markdown => markup::markdown_row(line.trim_end_matches(['\r', '\n'])),
            Self::Latex => markup::latex_row(text),
            Self::Equations(name) => equations::pairs(text, name)?,
            Self::LabelledRows(separator) => {
                let row = cells(text, *separator);
                let is_label = |cell: &&String| is_word(cell) || matches!(&cell[..], "=" | ":");
                markup::quoted(row.iter().skip_while(is_label))
            }
        })
    }
}

pub(super) struct Rewriter<'a> {
    lines: Lines<'a>,
    notation: Notation,
    plain: Cursor<Vec<u8>>,
    /// The longest line so far, whose copies are counted as held.
    longest: usize,
}

impl<'a> Rewriter<'a> {
    /// The text, its cells and the plain line, of which short cells take the most.
    const COPIES: usize = 8;

    pub fn new(lines: Lines<'a>, notation: Notation) -> Self {
        Self { lines, notation, plain: Cursor::default(), longest: 0 }
    }

    fn rewrite_line(&mut self) -> Result<(), Cause> {
        if !self.lines.advance().map_err(|error| error.into_cause())? {
            return Ok(());
        }
        self.lines.complete().map_err(|error| error.into_cause())?;
        let line = self.lines.text();
        self.lines.room.hold(Self::COPIES * line.len().saturating_sub(self.longest))?;
        self.longest = self.longest.max(line.len());
        let plain = self.notation.plain(&to_text(line))? + "\n";
        self.plain = Cursor::new(plain.into_bytes());
        Ok(())
    }
}

impl Read for Rewriter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.plain.fill_buf()?.is_empty() {
            self.rewrite_line().map_err(Cause::into_io)?;
        }
        self.plain.read(buffer)
    }
}
