//! A list in brackets, as programs print it, or a list of rows such as `[(1, 1), (2, 14)]`.

use std::mem;

use linrec_integer::Number;

use super::columns::Columns;
use super::separators::{Gap, Joint, Separators};
use super::{Form, across, push_term};
use crate::error::excerpt;
use crate::tokens::{Mark, Place};
use crate::{Cause, Error, Options, ReadAs, Terms, limits};

pub(super) struct Brackets<'a> {
    options: &'a Options,
    terms: Vec<Number>,
    separators: Separators,
    gap: Gap,
    /// The open brackets and their lines.
    open: Vec<(u8, u64)>,
    /// The brackets around every number.
    depth: usize,
    /// The innermost lists that have ended. Several are the rows of a table.
    rows: usize,
    /// The numbers of the current one so far, and of the first.
    filled: usize,
    width: usize,
    /// The lines on which the first and the last row end.
    lines: [u64; 2],
    columns: Columns,
    /// No innermost list is open, and one has been.
    closing: bool,
    /// The error that dots become if a number follows.
    dots: Option<Error>,
    at_line_start: bool,
}

fn misplaced(place: Place) -> Error {
    Cause::Misplaced(excerpt(place.text)).at(place.line)
}

impl<'a> Brackets<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            terms: Vec::new(),
            separators: Separators::default(),
            gap: Gap::default(),
            open: Vec::new(),
            depth: 0,
            rows: 0,
            filled: 0,
            width: 0,
            lines: [0; 2],
            columns: Columns::default(),
            closing: false,
            dots: None,
            at_line_start: false,
        }
    }

    /// Whether an opening bracket here begins the next row.
    fn admits_row(&self) -> bool {
        let is_table = self.options.read_as != Some(ReadAs::List);
        // Lists side by side with no bracket around them are several sequences, unless pairs.
        let is_enclosed = self.depth > 1 || self.width == 2;
        is_table && self.closing && self.open.len() + 1 == self.depth && is_enclosed
    }

    fn end_row(&mut self, line: u64) -> Result<(), Error> {
        let found = mem::take(&mut self.filled);
        if self.rows == 0 {
            self.width = found;
            self.lines[0] = line;
        }
        self.lines[1] = line;
        self.rows += 1;
        self.closing = true;
        if found == self.width {
            return Ok(());
        }
        Err(Cause::Ragged { row: self.rows.to_string(), expected: self.width, found }.at(line))
    }

    fn finish_table(self) -> Result<Terms, Error> {
        let Self { options, terms, width, rows, lines, mut columns, .. } = self;
        columns.set_width(width);
        let pick = |terms: Vec<Number>, at| terms.into_iter().skip(at).step_by(width).collect();
        if let Some(column) = &options.column {
            let chosen = columns.place_of(column).map_err(|cause| cause.at(lines[0]))?;
            return columns.sequence(chosen, pick(terms, chosen), options);
        }
        let has_ruler = || across::is_meant(&terms, width, true).is_ok_and(|is_meant| is_meant);
        match width {
            _ if rows == 2 && (options.read_as == Some(ReadAs::Rows) || has_ruler()) => {
                across::sequence(terms, lines)
            }
            1 => Ok(Terms::list(terms, "a list of one term a row")),
            2 => {
                let index = columns.index_of_pair(lines[0])?;
                columns.indexed_by(index, 1 - index, pick(terms, 1 - index))
            }
            _ => Err(Cause::NestedTable(width).at(lines[0])),
        }
    }

    fn begin_term(&mut self, place: Place) -> Result<(), Error> {
        if self.closing {
            return Err(misplaced(place));
        }
        if let Some(error) = self.dots.take() {
            return Err(error);
        }
        let gap = mem::take(&mut self.gap);
        if self.filled > 0 {
            return self.separators.join(gap, place);
        }
        self.depth = self.open.len();
        self.separators.note(Joint::Wrap, place);
        Ok(())
    }
}

impl Form for Brackets<'_> {
    const IN_BRACKETS: bool = true;

    fn number(&mut self, number: Number, place: Place) -> Result<(), Error> {
        self.at_line_start = false;
        self.begin_term(place)?;
        self.columns.push(self.filled, Some(&number), place);
        self.filled += 1;
        push_term(&mut self.terms, number, place.line, &self.options.room)
    }

    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        let at_line_start = self.at_line_start;
        self.at_line_start = mark == Mark::LineEnd || at_line_start && mark == Mark::Space;
        if self.gap.add(mark) {
            let allowed = usize::from(self.filled > 0);
            let is_empty_cell = self.gap.delimiters > allowed && !self.closing;
            return if is_empty_cell { Err(Cause::EmptyCell.at(place.line)) } else { Ok(()) };
        }
        match (mark, place.text) {
            (Mark::Open, &[bracket]) if self.admits_row() => {
                self.open.push((bracket, place.line));
                self.gap = Gap::default();
                self.closing = false;
            }
            (Mark::Open, &[bracket]) if self.terms.is_empty() && !self.closing => {
                if self.open.len() == limits::NESTING {
                    return Err(Cause::TooDeep.at(place.line));
                }
                self.open.push((bracket, place.line));
            }
            (Mark::Close, &[bracket]) => match (self.open.pop(), bracket) {
                (Some((b'(', _)), b')') | (Some((b'[', _)), b']') | (Some((b'{', _)), b'}') => {
                    if !self.closing {
                        self.end_row(place.line)?;
                    }
                }
                _ => return Err(misplaced(place)),
            },
            (Mark::Dots, _) => {
                self.dots.get_or_insert_with(|| place.unexpected());
                self.gap = Gap::default();
            }
            // Mathematica's indent, the end of a Maple statement, PARI's transpose, a last prompt.
            (_, b">") if at_line_start => {}
            (_, b":" | b"~" | b">>>" | b"?" | b"sage:") if self.open.is_empty() => {}
            _ => return Err(self.dots.take().unwrap_or_else(|| place.unexpected())),
        }
        Ok(())
    }

    fn finish(self) -> Result<Terms, Error> {
        if let Some(&(bracket, line)) = self.open.last() {
            return Err(Cause::Unclosed(bracket.into()).at(line));
        }
        self.separators.check_list()?;
        if self.rows > 1 {
            return self.finish_table();
        }
        match (&self.options.column, self.options.read_as) {
            (Some(_), _) => Err(Cause::NotATable.at(self.lines[0])),
            (_, Some(ReadAs::Rows)) => Err(Cause::NotTwoRows.at(self.lines[0])),
            _ => Ok(Terms::list(self.terms, "a list in brackets")),
        }
    }
}
