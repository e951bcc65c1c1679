//! An OEIS entry in its internal format.

use super::indices::is_in_range;
use super::lines::Lines;
use crate::decode::to_text;
use crate::error::excerpt;
use crate::tokens::{is_comment, is_sequence_name};
use crate::{Cause, Error};

pub(super) struct Entry {
    pub offset: Option<i64>,
    /// The list, with an empty line for each other line, so that errors name the right one.
    pub terms: Vec<u8>,
}

pub(super) fn is_entry_line(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [b'%', key] | [b'%', key, b' ', ..] if key.is_ascii_alphabetic())
}

/// Reads from the current line to the end of the text.
pub(super) fn read(lines: &mut Lines) -> Result<Entry, Error> {
    let mut entry = Entry { offset: None, terms: Vec::new() };
    let mut name = None;
    let mut due = b'S';
    loop {
        lines.complete()?;
        let line = lines.text().trim_ascii();
        let number = lines.number();
        if is_entry_line(line) {
            let (this_name, content) = split_name(line[2..].trim_ascii_start());
            if this_name.is_some_and(|this| name.get_or_insert_with(|| this.to_vec()) != this) {
                return Err(Cause::SecondSequence.at(number));
            }
            match line[1] {
                key @ b'S'..=b'U' if key == due => {
                    lines
                        .room
                        .extend(&mut entry.terms, content)
                        .map_err(|cause| cause.at(number))?;
                    due += 1;
                }
                key @ b'S'..=b'U' if key < due => return Err(Cause::SecondSequence.at(number)),
                b'T' | b'U' => return Err(Cause::MissingEntryLine(due.into()).at(number)),
                b'V' => return Err(Cause::SignedEntry.at(number)),
                b'O' => entry.offset = Some(offset(content).map_err(|cause| cause.at(number))?),
                _ => {}
            }
        } else if !(line.is_empty() || line.starts_with(b"%") || is_comment(line)) {
            return Err(Cause::NotAnEntryLine(excerpt(line)).at(number));
        }
        if due <= b'U' {
            lines.room.push(&mut entry.terms, b'\n').map_err(|cause| cause.at(number))?;
        }
        if !lines.advance()? {
            return Ok(entry);
        }
    }
}

fn split_name(content: &[u8]) -> (Option<&[u8]>, &[u8]) {
    let end = content.iter().position(u8::is_ascii_whitespace).unwrap_or(content.len());
    let (first, rest) = content.split_at(end);
    if is_sequence_name(first) { (Some(first), rest) } else { (None, content) }
}

fn offset(content: &[u8]) -> Result<i64, Cause> {
    let first = content.split(|&byte| byte == b',').next().unwrap_or(content).trim_ascii();
    let offset = to_text(first).replace('\u{2212}', "-").parse().ok();
    offset.filter(is_in_range).ok_or_else(|| Cause::BadIndex(excerpt(first)))
}
