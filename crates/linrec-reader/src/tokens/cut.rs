//! Cuts a stream into pieces that can be scanned alone: never inside a token or a comment.

use std::io::{ErrorKind, Read};

use memchr::{memchr2, memrchr2};

use super::scan::{line_length, quoted_length};
use crate::{Cause, Room, limits};

/// How the stream ends after a piece.
pub(super) type Ending = Result<(), Cause>;

pub(super) struct Cutter<'a> {
    source: &'a mut (dyn Read + Send),
    piece_bytes: usize,
    room: &'a Room,
    /// What was read beyond the last cut.
    carried: Vec<u8>,
}

impl<'a> Cutter<'a> {
    pub fn new(source: &'a mut (dyn Read + Send), piece_bytes: usize, room: &'a Room) -> Self {
        Self { source, piece_bytes, room, carried: Vec::new() }
    }

    /// Puts the next piece at the start of `buffer`. Gives its length, and the ending if it is
    /// the last. A failure comes after every token that was complete before it.
    pub fn next(&mut self, buffer: &mut Vec<u8>) -> (usize, Option<Ending>) {
        let mut filled = self.carried.len();
        loop {
            let wanted = self.piece_bytes.max(2 * filled).min(limits::TOKEN_BYTES);
            if buffer.len() < wanted {
                // Scanning a long number takes as much again, before it is counted.
                if let Err(cause) = self.room.hold(2 * (wanted - buffer.len())) {
                    return (0, Some(Err(cause)));
                }
                buffer.resize(wanted, 0);
            }
            buffer[..self.carried.len()].copy_from_slice(&self.carried);
            self.carried.clear();
            while filled < wanted {
                match self.source.read(&mut buffer[filled..wanted]) {
                    Ok(0) => return (filled, Some(Ok(()))),
                    Ok(count) => filled += count,
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => {
                        return (last_cut(&buffer[..filled]).unwrap_or(0), Some(Err(error.into())));
                    }
                }
            }
            let text = &buffer[..filled];
            if let Some(cut) = after_last_line(text).or_else(|| last_cut(text)) {
                self.carried.extend_from_slice(&text[cut..]);
                return (cut, None);
            }
            if filled == limits::TOKEN_BYTES {
                return (0, Some(Err(Cause::TokenTooLong)));
            }
        }
    }
}

/// The quick case: quotes and comments end with their line, so they need no look.
fn after_last_line(text: &[u8]) -> Option<usize> {
    let end = memrchr2(b'\n', b'\r', text)?;
    (!may_precede_line_feed(text, end) && escape_before(text, end).is_none()).then_some(end + 1)
}

/// The last place after a separator that is outside quotes and comments.
fn last_cut(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    let mut cut = None;
    loop {
        let end = memchr2(b'"', b'#', &text[start..]).map_or(text.len(), |at| start + at);
        cut = after_last_separator(text, start, end).or(cut);
        start = match text.get(end) {
            None => return cut,
            Some(b'"') => end + quoted_length(&text[end..]),
            Some(_) => end + line_length(&text[end..]),
        };
    }
}

fn after_last_separator(text: &[u8], start: usize, mut end: usize) -> Option<usize> {
    loop {
        let is_separator = |byte: &u8| matches!(byte, b',' | b';' | b' ' | b'\t' | b'\n' | b'\r');
        let at = start + text.get(start..end)?.iter().rposition(is_separator)?;
        end = match escape_before(text, at) {
            Some(backslash) => backslash,
            None if may_precede_line_feed(text, at) => at,
            None => return Some(at + 1),
        };
    }
}

fn may_precede_line_feed(text: &[u8], at: usize) -> bool {
    text[at] == b'\r' && text.get(at + 1).is_none_or(|&next| next == b'\n')
}

/// The backslash whose escaped line break may reach as far as `at`.
fn escape_before(text: &[u8], at: usize) -> Option<usize> {
    let last = text[..=at].iter().rposition(|byte| !b" \t\r\n>".contains(byte))?;
    (text[last] == b'\\').then_some(last)
}
