//! One column of a table, chosen by the user. The other columns may hold anything.

use std::mem;

use linrec_integer::Number;

use super::columns::Columns;
use super::preamble::Layout;
use super::separators::Separator;
use super::{Form, push_term};
use crate::tokens::{Mark, Place};
use crate::{Cause, Column, Error, Options, Terms};

/// Enough of a cell to say what is wrong with it.
const KEPT_BYTES: usize = 1 << 10;

#[derive(Default)]
struct Cell {
    /// Its value, if it is one number and nothing else.
    number: Option<Number>,
    text: Vec<u8>,
}

pub(super) struct ChosenColumn<'a> {
    options: &'a Options,
    /// Counted from 0.
    chosen: usize,
    separator: Separator,
    /// The cells that every row has, empty ones included.
    least_width: usize,
    /// The cells that a row may fill. More would mean a separator inside a cell.
    most_width: usize,
    terms: Vec<Number>,
    columns: Columns,
    cell: Cell,
    /// The cells of this row that have ended.
    cells: usize,
    /// The same, up to the last that is not empty.
    filled: usize,
    has_term: bool,
    is_first_row: bool,
}

impl<'a> ChosenColumn<'a> {
    pub fn new(column: &Column, layout: &Layout, options: &'a Options) -> Result<Self, Cause> {
        let columns = Columns::new(layout);
        Ok(Self {
            options,
            chosen: columns.place_of(column)?,
            separator: layout.separator,
            least_width: layout.width,
            most_width: columns.width(),
            terms: Vec::new(),
            columns,
            cell: Cell::default(),
            cells: 0,
            filled: 0,
            has_term: false,
            is_first_row: true,
        })
    }

    fn extend_cell(&mut self, number: Option<Number>, text: &[u8]) {
        self.cell.number = number.filter(|_| self.cell.text.is_empty());
        if self.cell.text.len() < KEPT_BYTES {
            self.cell.text.extend_from_slice(text);
        }
    }

    fn end_cell(&mut self, line: u64) -> Result<(), Error> {
        let place = Place { text: self.cell.text.trim_ascii_end(), line };
        let number = self.cell.number.take();
        if place.text.is_empty() {
            self.cells += usize::from(self.separator != Separator::Space);
            return Ok(());
        }
        if self.cells == self.chosen {
            let term = number.ok_or_else(|| place.unexpected())?;
            push_term(&mut self.terms, term, line, &self.options.room)?;
            self.has_term = true;
        } else {
            self.columns.push(self.cells, number.as_ref(), place);
        }
        self.cells += 1;
        self.filled = self.cells;
        self.cell.text.clear();
        Ok(())
    }

    fn end_row(&mut self, line: u64) -> Result<(), Error> {
        let cells = mem::take(&mut self.cells);
        let filled = mem::take(&mut self.filled);
        if filled == 0 {
            return Ok(());
        }
        if mem::take(&mut self.is_first_row) {
            // The layout knows only the head of a very long row.
            self.least_width = filled;
            self.most_width = self.most_width.max(cells);
        }
        if cells < self.least_width || filled > self.most_width {
            return Err(Cause::RowWidth { expected: self.least_width, found: filled }.at(line));
        }
        self.columns.end_row(line);
        if !mem::take(&mut self.has_term) {
            return Err(Cause::EmptyCell.at(line));
        }
        Ok(())
    }
}

impl Form for ChosenColumn<'_> {
    fn number(&mut self, number: Number, place: Place) -> Result<(), Error> {
        self.extend_cell(Some(number), place.text);
        Ok(())
    }

    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        let is_blank = matches!(mark, Mark::Space | Mark::NoBreakSpace | Mark::Tab);
        match (mark, self.separator) {
            (Mark::LineEnd, _) => {
                self.end_cell(place.line)?;
                self.end_row(place.line)?;
            }
            (Mark::Comma, Separator::Comma)
            | (Mark::Semicolon, Separator::Semicolon)
            | (Mark::Tab, Separator::Tab) => self.end_cell(place.line)?,
            (_, Separator::Space) if is_blank => self.end_cell(place.line)?,
            _ if is_blank => {
                if self.cell.text.last().is_some_and(|&last| last != b' ') {
                    self.cell.text.push(b' ');
                }
            }
            // The dots of `5.` come with the text of their number.
            (Mark::Dots, _) if self.cell.text == place.text => self.cell.number = None,
            _ => self.extend_cell(None, place.text),
        }
        Ok(())
    }

    fn finish(self) -> Result<Terms, Error> {
        self.columns.sequence(self.chosen, self.terms, self.options)
    }
}
