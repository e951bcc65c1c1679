//! Reads what comes before the data: comments, titles, a header, a label.

use super::banner;
use super::calls::wrapper_length;
use super::entry::is_entry_line;
use super::lines::Lines;
use super::separators::Separator;
use super::title::is_title;
use crate::decode::to_text;
use crate::error::excerpt;
use crate::tokens::{is_comment, is_fence, is_number, is_sequence_name};
use crate::{Cause, Column, Error, limits};

/// The form that the first line of data announces.
pub(super) enum Start {
    Brackets,
    /// An OEIS entry.
    Entry,
    /// A line of the OEIS stripped file.
    NamedList,
    /// A Matrix Market file, and the words of its banner.
    Market(Vec<String>),
    Rows(Layout),
}

/// What is known of rows before they are read.
pub(super) struct Layout {
    /// From Excel's `sep=` line.
    pub declared: Option<Separator>,
    /// The declared separator, or else the first row's.
    pub separator: Separator,
    /// The cells of the last title, which may be a header.
    pub header: Vec<String>,
    /// The cells of the first row.
    pub width: usize,
}

/// Stops on the first line of data. Gives its form, and the length of its label.
pub(super) fn read(lines: &mut Lines, column: Option<&Column>) -> Result<(Start, usize), Error> {
    let (mut declared, mut header, mut titles) = (None, String::new(), 0);
    let mut header_found = false;
    while lines.advance()? {
        let bytes = lines.text();
        if is_comment(bytes.trim_ascii_start())
            || bytes.trim_ascii().is_empty() && !lines.is_partial()
        {
            continue;
        }
        let decoded = to_text(bytes);
        let text = without_comment(&decoded).trim_end_matches(['\r', '\n']);
        let is_filler = |c: char| c.is_whitespace() || ",;\"\u{feff}\u{1a}".contains(c);
        if (text.chars().all(is_filler) || is_fence(text.trim().as_bytes())) && !lines.is_partial()
        {
            continue;
        }
        if text.contains(|c: char| c.is_ascii_control() && !"\t\x0c\x1a\x1b".contains(c)) {
            return Err(Cause::Binary.at(lines.number()));
        }
        if text.starts_with("version https://git-lfs.") {
            return Err(Cause::LfsPointer.at(lines.number()));
        }
        if let Some(separator) = declared_separator(text) {
            declared = Some(separator);
            continue;
        }
        if let Some(words) = banner::words(text) {
            return Ok((Start::Market(words), 0));
        }
        if is_entry_line(bytes) {
            return Ok((Start::Entry, 0));
        }
        if let Some((name, _)) = text.split_once(" ,")
            && is_sequence_name(name.as_bytes())
            && !is_title(&text[name.len()..])
        {
            return Ok((Start::NamedList, name.len() + 2));
        }
        if let Some(at) = opening_bracket(bytes) {
            let list = to_text(&bytes[at + wrapper_length(&bytes[at..]).unwrap_or(0)..]);
            let list = without_comment(&list);
            if !(list.contains(char::is_alphabetic) && is_title(list)) {
                return Ok((Start::Brackets, at));
            }
        }
        let separator = declared.unwrap_or_else(|| separator_of(text));
        let row = cells(text, separator);
        let is_rule = !text.contains(char::is_alphanumeric);
        let is_text = match column {
            _ if lines.is_partial() => false,
            Some(Column::Name(_)) if header_found => is_rule && is_title(text),
            Some(Column::Name(name)) => {
                header_found = !columns_named(&row, name).is_empty();
                header_found || is_title(text)
            }
            Some(Column::Number(number)) => {
                let holds_term = row.get(number.get() - 1).is_some_and(|c| is_number(c.as_bytes()));
                !holds_term && is_title(text)
            }
            None => is_title(text) || is_bare_label(text) || is_command(text),
        };
        if !is_text {
            let header = cells(&header, separator);
            return Ok((Start::Rows(Layout { declared, separator, header, width: row.len() }), 0));
        }
        titles += 1;
        if titles > limits::TITLE_LINES {
            return Err(Cause::TooManyTitles.at(lines.number()));
        }
        if !is_rule {
            text.clone_into(&mut header);
        }
    }
    let cause = match column {
        Some(Column::Name(name)) if titles > 0 && !header_found => {
            Cause::NoSuchName(excerpt(name.as_bytes()))
        }
        _ => Cause::Empty,
    };
    Err(cause.at((lines.number() - 1).max(1)))
}

/// Where a list's bracket or wrapper stands, at the start or after a label such as `Out[12]=`.
pub(super) fn opening_bracket(text: &[u8]) -> Option<usize> {
    let bracket_from = |from: usize| {
        let rest = text[from..].trim_ascii_start();
        let opens = matches!(rest.first(), Some(b'(' | b'[' | b'{'));
        (opens || wrapper_length(rest).is_some()).then_some(text.len() - rest.len())
    };
    let start = text.trim_ascii_start().first()?;
    if bracket_from(0).is_some() || !(start.is_ascii_alphabetic() || b"%_$".contains(start)) {
        return bracket_from(0);
    }
    let label = text.iter().take_while(|byte| !b",#".contains(byte));
    label.enumerate().filter(|(_, b)| b"=:".contains(b)).find_map(|(at, _)| bracket_from(at + 1))
}

/// PARI's `%3 =`, with the list on the next line.
fn is_bare_label(text: &str) -> bool {
    text.starts_with('%') && text.trim_end().ends_with('=')
}

/// A whole command after the prompt of Python, PARI or Maple, copied along with its output.
fn is_command(text: &str) -> bool {
    let command = [">>> ", "? ", "> "].iter().find_map(|prompt| text.strip_prefix(prompt));
    command.is_some_and(|command| {
        command.starts_with(char::is_alphabetic)
            && command.trim_end().ends_with([')', ']', ';', ':'])
    })
}

/// The places of the columns with this name. The case counts only if it tells columns apart.
pub(super) fn columns_named(header: &[String], name: &str) -> Vec<usize> {
    let matching = |fold: fn(&str) -> String| -> Vec<usize> {
        (0..header.len()).filter(|&at| fold(&header[at]) == fold(name)).collect()
    };
    let exact = matching(str::to_owned);
    if exact.is_empty() { matching(str::to_lowercase) } else { exact }
}

fn declared_separator(text: &str) -> Option<Separator> {
    match text.trim_start_matches('"').strip_prefix("sep=")?.chars().next()? {
        ',' => Some(Separator::Comma),
        ';' => Some(Separator::Semicolon),
        '\t' => Some(Separator::Tab),
        _ => None,
    }
}

/// The characters outside double quotes, with their offsets.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quoted = false;
    text.char_indices().filter(move |&(_, c)| {
        quoted ^= c == '"';
        !quoted
    })
}

fn without_comment(text: &str) -> &str {
    let starts_comment = |&(at, c): &(usize, char)| c == '#' && is_comment(&text.as_bytes()[at..]);
    unquoted(text).find(starts_comment).map_or(text, |(at, _)| &text[..at])
}

/// A comma may be a decimal comma, so the other separators come first.
fn separator_of(row: &str) -> Separator {
    let holds = |wanted: char| unquoted(row.trim()).any(|(_, c)| c == wanted);
    if holds(';') {
        Separator::Semicolon
    } else if holds('\t') && !row.contains(",\t") {
        Separator::Tab
    } else if holds(',') {
        Separator::Comma
    } else {
        Separator::Space
    }
}

/// The cells of a row, up to the last that is not empty.
fn cells(row: &str, separator: Separator) -> Vec<String> {
    let ends = unquoted(row).filter(|&(_, c)| separator.matches(c));
    let mut start = 0;
    let mut cells = Vec::new();
    for (end, c) in ends.chain([(row.len(), ' ')]) {
        let cell = row[start..end].trim().trim_matches('"').trim();
        if separator != Separator::Space || !cell.is_empty() {
            cells.push(cell.to_owned());
        }
        start = end + c.len_utf8();
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}
