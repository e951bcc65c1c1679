//! Reads the few lines that are looked at as text.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::mem;

use memchr::memchr2;

use super::notation::{Notation, Rewriter};
use crate::reading::Skipped;
use crate::{Cause, Error, Room, limits};

/// How much of a line is read to judge it. A data line may be far longer.
const HEAD_BYTES: usize = 1 << 16;

pub(super) type Text<'a> = Box<dyn Read + Send + 'a>;

pub(super) struct Lines<'a> {
    source: BufReader<Text<'a>>,
    /// The current line with its line end, or the head of it.
    line: Vec<u8>,
    /// The same for a later line that has been looked at, and the blank lines before that.
    ahead: Vec<u8>,
    blanks_ahead: u64,
    number: u64,
    pub room: Room,
    pub skipped: Skipped,
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + Send + 'a, room: &Room) -> Self {
        Self {
            source: BufReader::new(Box::new(source)),
            line: Vec::new(),
            ahead: Vec::new(),
            blanks_ahead: 0,
            number: 0,
            room: room.clone(),
            skipped: Skipped::default(),
        }
    }

    /// Notes that the current line is no data.
    pub fn skip(&mut self) {
        self.skipped.note(self.number, &self.line);
    }

    /// The head of the next line that is not blank. There is none after a partial line.
    pub fn peek(&mut self) -> Result<&[u8], Error> {
        if self.ahead.is_empty() && self.has_line_end() {
            let current = mem::take(&mut self.line);
            self.extend(HEAD_BYTES)?;
            while self.has_line_end() && self.line.trim_ascii().is_empty() {
                self.blanks_ahead += 1;
                self.line.clear();
                self.extend(HEAD_BYTES)?;
            }
            self.ahead = mem::replace(&mut self.line, current);
        }
        Ok(&self.ahead)
    }

    /// Steps back before the current line, and gives it and all later ones in plain notation.
    pub fn rewrite(&mut self, notation: Notation) {
        let rest = Lines::new(self.take_rest(0), &self.room);
        self.source = BufReader::new(Box::new(Rewriter::new(rest, notation)));
        self.number -= 1;
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    pub fn text(&self) -> &[u8] {
        &self.line
    }

    /// Whether [`Self::text`] is less than the whole line.
    pub fn is_partial(&self) -> bool {
        self.line.len() >= HEAD_BYTES && !self.has_line_end()
    }

    /// Goes to the head of the next line, if there is one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        while self.is_partial() {
            self.line.clear();
            self.extend(HEAD_BYTES)?;
        }
        self.line.clear();
        self.line.append(&mut self.ahead);
        self.number += 1 + mem::take(&mut self.blanks_ahead);
        self.extend(HEAD_BYTES)?;
        Ok(!self.line.is_empty())
    }

    /// Reads the current line to its end.
    pub fn complete(&mut self) -> Result<(), Error> {
        self.extend(limits::TOKEN_BYTES)?;
        if self.line.len() < limits::TOKEN_BYTES {
            Ok(())
        } else {
            Err(Cause::TokenTooLong.at(self.number))
        }
    }

    /// Takes all the text after the first `label` bytes of the current line.
    pub fn take_rest(&mut self, label: usize) -> Text<'a> {
        let mut head = mem::take(&mut self.line);
        head.drain(..label);
        // The space keeps a line feed apart from a carriage return before it.
        let blanks = mem::take(&mut self.blanks_ahead);
        head.extend((blanks > 0).then_some(b' '));
        let head = Cursor::new(head).chain(io::repeat(b'\n').take(blanks));
        let ahead = Cursor::new(mem::take(&mut self.ahead));
        let source = mem::replace(&mut self.source, BufReader::new(Box::new(io::empty())));
        Box::new(head.chain(ahead).chain(source))
    }

    fn has_line_end(&self) -> bool {
        matches!(self.line.last(), Some(b'\n' | b'\r'))
    }

    fn extend(&mut self, most: usize) -> Result<(), Error> {
        loop {
            match self.extend_once(most) {
                Ok(0) => return Ok(()),
                Err(error) if error.kind() != ErrorKind::Interrupted => {
                    return Err(Cause::from(error).at(self.number));
                }
                _ => {}
            }
        }
    }

    fn extend_once(&mut self, most: usize) -> io::Result<usize> {
        let last = self.line.last().copied();
        if last == Some(b'\n') {
            return Ok(0);
        }
        let ready = self.source.fill_buf()?;
        let count = if last == Some(b'\r') {
            usize::from(ready.starts_with(b"\n"))
        } else {
            let room = most.saturating_sub(self.line.len());
            memchr2(b'\n', b'\r', ready).map_or(ready.len(), |at| at + 1).min(room)
        };
        self.room.extend(&mut self.line, &ready[..count]).map_err(Cause::into_io)?;
        self.source.consume(count);
        Ok(count)
    }
}
