//! Reads what comes before the data: comments, titles, a header, a label.

use super::banner;
use super::calls::wrapper_length;
use super::entry::is_entry_line;
use super::indices::Indices;
use super::lines::Lines;
use super::notation::Notation;
use super::separators::Separator;
use super::title::{has_word, is_command, is_title, is_word, may_end_in_term};
use crate::decode::to_text;
use crate::error::excerpt;
use crate::tokens::{is_comment, is_fence, is_number, is_sequence_name};
use crate::{Cause, Column, Error, limits};

/// The form that the first line of data announces.
pub(super) enum Start {
    Brackets,
    /// An OEIS entry.
    Entry,
    /// A line of the OEIS stripped file, or a flag's value.
    List,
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
    /// The header begins with a corner cell, so the first column labels the rows.
    pub has_row_labels: bool,
}

/// What stands before the data.
pub(super) struct Preamble {
    pub start: Start,
    /// The bytes of the current line that precede the data.
    pub label: usize,
    /// The notations that the lines are rewritten from.
    pub notations: Vec<Notation>,
    /// Why the data may not be read without indices: a title may hold its first term.
    pub doubt: Option<Error>,
}

/// Stops on the first line of data.
pub(super) fn read(lines: &mut Lines, column: Option<&Column>) -> Result<Preamble, Error> {
    let mut titles = Titles { column, ..Titles::default() };
    while lines.advance()? {
        match titles.judge(lines)? {
            Line::Filler => lines.skip(),
            Line::Text => {
                lines.skip();
                titles.count += 1;
                if titles.count > limits::TITLE_LINES {
                    return Err(Cause::TooManyTitles.at(lines.number()));
                }
            }
            Line::In(notation) => {
                titles.notations.push(notation.clone());
                lines.rewrite(notation);
            }
            Line::Data(start, label) => {
                return Ok(Preamble {
                    start,
                    label,
                    notations: titles.notations,
                    doubt: titles.doubt,
                });
            }
        }
    }
    let cause = match column {
        Some(Column::Name(name)) if titles.count > 0 && !titles.header_found => {
            Cause::NoSuchName(excerpt(name.as_bytes()))
        }
        _ => Cause::Empty,
    };
    Err(cause.at((lines.number() - 1).max(1)))
}

enum Line {
    /// A comment, or nothing.
    Filler,
    /// A title, a header or a command.
    Text,
    /// To be judged again in plain notation.
    In(Notation),
    /// With the length of its label.
    Data(Start, usize),
}

/// What the lines so far have said.
#[derive(Default)]
struct Titles<'a> {
    column: Option<&'a Column>,
    declared: Option<Separator>,
    /// The last title.
    header: String,
    /// It names the chosen column.
    header_found: bool,
    /// It is a corner cell and numbers that count.
    is_ruler: bool,
    count: usize,
    notations: Vec<Notation>,
    doubt: Option<Error>,
}

impl Titles<'_> {
    fn judge(&mut self, lines: &mut Lines) -> Result<Line, Error> {
        let bytes = lines.text();
        if is_comment(bytes.trim_ascii_start()) {
            return Ok(Line::Filler);
        }
        let decoded = to_text(bytes).into_owned();
        let text = without_comment(&decoded).trim_end_matches(['\r', '\n']);
        let is_filler = |c: char| c.is_whitespace() || ",;\"\u{feff}\u{1a}".contains(c);
        if (text.chars().all(is_filler) || is_fence(text.trim().as_bytes())) && !lines.is_partial()
        {
            return Ok(Line::Filler);
        }
        if text.contains(|c: char| c.is_ascii_control() && !"\t\x0c\x1a\x1b".contains(c)) {
            return Err(Cause::Binary.at(lines.number()));
        }
        if text.starts_with("version https://git-lfs.") {
            return Err(Cause::LfsPointer.at(lines.number()));
        }
        if let Some(separator) = declared_separator(text) {
            self.declared = Some(separator);
            return Ok(Line::Filler);
        }
        if self.notations.is_empty()
            && let Some(notation) = Notation::of(text, lines.is_partial())
            && !(matches!(notation, Notation::Equations(_)) && heads_pairs(lines, text)?)
        {
            return Ok(Line::In(notation));
        }
        match announced_form(lines.text(), text) {
            Some(line) => Ok(line),
            None => self.judge_row(lines, text),
        }
    }

    fn judge_row(&mut self, lines: &mut Lines, text: &str) -> Result<Line, Error> {
        let separator = self.separator_of(text);
        let row = cells(text, separator);
        let is_rule = !text.contains(char::is_alphanumeric);
        let is_text = match self.column {
            _ if lines.is_partial() || self.is_ruler => false,
            Some(Column::Name(_)) if self.header_found => is_rule && is_title(text),
            Some(Column::Name(name)) => {
                self.header_found = !columns_named(&row, name).is_empty();
                self.header_found || is_title(text)
            }
            Some(Column::Number(number)) => {
                let holds_term = row.get(number.get() - 1).is_some_and(|c| is_number(c.as_bytes()));
                !holds_term && is_title(text)
            }
            None => is_title(text) || is_bare_label(text),
        };
        if is_text {
            if !is_rule {
                text.clone_into(&mut self.header);
            }
            if may_end_in_term(text) {
                let cause = Cause::TitleOrTerm(excerpt(text.trim().as_bytes()));
                self.doubt = Some(cause.at(lines.number()));
            }
            return Ok(Line::Text);
        }
        if !self.is_ruler
            && let Some(line) = self.judge_ruler(lines, text, separator)?
        {
            return Ok(line);
        }
        let header = cells(&self.header, separator);
        let has_corner = header.first().is_some_and(|name| matches!(&name[..], "" | "Unnamed: 0"));
        // An empty first column gives the header an empty cell too.
        let is_labelled = has_corner && row.first().is_some_and(|label| !label.is_empty());
        let layout = Layout {
            declared: self.declared,
            separator,
            header,
            width: row.len(),
            has_row_labels: self.is_ruler || is_labelled,
        };
        Ok(Line::Data(Start::Rows(layout), 0))
    }

    /// A corner cell and numbers that count, such as `,0,1` or `n 1 2 3`, are a header above rows
    /// that begin with a number, and the indices of a row that begins with a word.
    fn judge_ruler(
        &mut self,
        lines: &mut Lines,
        text: &str,
        separator: Separator,
    ) -> Result<Option<Line>, Error> {
        let mut row = cells(text, separator);
        // pandas names a lone column 0, and prints its corner as an indent.
        let starts_at_zero = |cells: &[String]| cells.first().is_some_and(|cell| cell == "0");
        if separator == Separator::Space && text.starts_with([' ', '\t']) && starts_at_zero(&row) {
            row.insert(0, String::new());
        }
        let Some((corner, marks)) = row.split_first() else { return Ok(None) };
        let counts = match marks {
            [_] => corner.is_empty() && starts_at_zero(marks),
            _ => (corner.is_empty() || is_word(corner)) && Indices::of_cells(marks).is_regular(),
        };
        if !counts {
            return Ok(None);
        }
        let next = to_text(lines.peek()?).into_owned();
        let next = cells(without_comment(&next), separator);
        let Some(label) = next.first() else { return Ok(None) };
        if is_number(label.as_bytes()) && next.len() == row.len() {
            self.is_ruler = true;
            text.clone_into(&mut self.header);
            if separator == Separator::Space && corner.is_empty() {
                self.header.insert_str(0, "- ");
            }
            return Ok(Some(Line::Text));
        }
        let is_labelled = |notation: &Notation| matches!(notation, Notation::LabelledRows(_));
        let has_indices = is_word(corner) && is_word(label) && marks.len() > 2;
        let is_new = self.column.is_none() && !self.notations.iter().any(is_labelled);
        Ok((has_indices && is_new).then_some(Line::In(Notation::LabelledRows(separator))))
    }

    /// A cell of text may hold any separator, so the header's wins if it sets more numbers apart.
    fn separator_of(&self, row: &str) -> Separator {
        if let Some(declared) = self.declared {
            return declared;
        }
        let own = separator_of(row);
        if !row.contains(char::is_alphabetic) {
            return own;
        }
        let above = separator_of(&self.header);
        let fits_header = cells(row, above).len() == cells(&self.header, above).len();
        if fits_header && count_numbers(row, above) > count_numbers(row, own) { above } else { own }
    }
}

fn count_numbers(row: &str, separator: Separator) -> usize {
    cells(row, separator).iter().filter(|cell| is_number(cell.as_bytes())).count()
}

/// Whether an equation such as `a(0)=1` is the title of a b-file.
fn heads_pairs(lines: &mut Lines, text: &str) -> Result<bool, Error> {
    let next = to_text(lines.peek()?);
    let row = cells(&next, separator_of(&next));
    Ok(is_title(text) && row.len() == 2 && row.iter().all(|cell| is_number(cell.as_bytes())))
}

/// What a line is by its own look, if it is no row.
fn announced_form(bytes: &[u8], text: &str) -> Option<Line> {
    if let Some(words) = banner::words(text) {
        return Some(Line::Data(Start::Market(words), 0));
    }
    if is_entry_line(bytes) {
        return Some(Line::Data(Start::Entry, 0));
    }
    if let Some((name, _)) = text.split_once(" ,")
        && is_sequence_name(name.as_bytes())
        && !is_title(&text[name.len()..])
    {
        return Some(Line::Data(Start::List, name.len() + 2));
    }
    if let Some(at) = opening_bracket(bytes) {
        let list = to_text(&bytes[at + wrapper_length(&bytes[at..]).unwrap_or(0)..]);
        let list = without_comment(&list);
        let is_text = list.contains(char::is_alphabetic) && is_title(list);
        let is_formula = is_command(text) && has_word(list);
        if !is_text && !is_formula {
            return Some(Line::Data(Start::Brackets, at));
        }
    }
    is_command(text).then_some(Line::Text)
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

pub(super) fn without_comment(text: &str) -> &str {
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
pub(super) fn cells(row: &str, separator: Separator) -> Vec<String> {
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
