//! Reads the few lines that are looked at as text.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use memchr::memchr2;

use crate::{Cause, Error, limits};

/// How much of a line is read to judge it. A data line may be far longer.
const HEAD_BYTES: usize = 1 << 16;

pub(super) struct Lines<'a> {
    source: BufReader<&'a mut (dyn Read + Send)>,
    /// The current line with its line end, or the head of it.
    line: Vec<u8>,
    number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a mut (dyn Read + Send)) -> Self {
        Self { source: BufReader::new(source), line: Vec::new(), number: 0 }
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
        self.number += 1;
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

    /// All the text after the first `skipped` bytes of the current line.
    pub fn into_rest(mut self, skipped: usize) -> impl Read + Send {
        self.line.drain(..skipped);
        Cursor::new(self.line).chain(self.source)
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
        self.line.extend_from_slice(&ready[..count]);
        self.source.consume(count);
        Ok(count)
    }
}
