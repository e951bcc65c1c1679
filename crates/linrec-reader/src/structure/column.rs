//! One column of a table, chosen by the user. The other columns may hold anything.

use std::mem;

use linrec_integer::Number;

use super::indices::Indices;
use super::preamble::{Layout, columns_named};
use super::separators::Separator;
use super::{Form, push_term};
use crate::error::excerpt;
use crate::tokens::{Mark, Place};
use crate::{Cause, Column, Error, Terms};

/// Enough of a cell to say what is wrong with it.
const KEPT_BYTES: usize = 1 << 10;

#[derive(Default)]
struct Cell {
    /// Its value, if it is one number and nothing else.
    number: Option<Number>,
    text: Vec<u8>,
}

pub(super) struct ChosenColumn {
    /// Counted from 0.
    chosen: usize,
    separator: Separator,
    /// The cells that every row has, empty ones included.
    least_width: usize,
    /// The cells that a row may fill. More would mean a separator inside a cell.
    most_width: usize,
    terms: Vec<Number>,
    indices: Indices,
    cell: Cell,
    /// The cells of this row that have ended.
    cells: usize,
    /// The same, up to the last that is not empty.
    filled: usize,
    has_term: bool,
    is_first_row: bool,
}

impl ChosenColumn {
    pub fn new(column: &Column, layout: &Layout) -> Result<Self, Cause> {
        let is_delimited = layout.separator != Separator::Space;
        let most_width = layout.width.max(if is_delimited { layout.header.len() } else { 0 });
        let chosen = match column {
            Column::Number(number) => number.get() - 1,
            Column::Name(name) => match columns_named(&layout.header, name)[..] {
                // Between spaces, a name of two words would shift the others.
                [chosen] if is_delimited || layout.header.len() == layout.width => chosen,
                _ => return Err(Cause::NoSuchName(excerpt(name.as_bytes()))),
            },
        };
        if chosen >= most_width {
            return Err(Cause::NoSuchColumn(chosen + 1, most_width));
        }
        Ok(Self {
            chosen,
            separator: layout.separator,
            least_width: layout.width,
            most_width,
            terms: Vec::new(),
            indices: Indices::default(),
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
            push_term(&mut self.terms, number.ok_or_else(|| place.unexpected())?, line)?;
            self.has_term = true;
        } else if self.cells == 0 {
            self.indices.push(number.as_ref(), place);
        }
        self.cells += 1;
        self.filled = self.cells;
        self.cell.text.clear();
        Ok(())
    }

    fn end_row(&mut self, line: u64) -> Result<(), Error> {
        let (cells, filled) = (mem::take(&mut self.cells), mem::take(&mut self.filled));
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
        let lacks_index = self.indices.rows > 0 && self.indices.rows != self.terms.len();
        if !mem::take(&mut self.has_term) || lacks_index {
            return Err(Cause::EmptyCell.at(line));
        }
        Ok(())
    }
}

impl Form for ChosenColumn {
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
        let is_index = self.indices.mostly_count();
        let first_index = match self.indices.defect {
            Some(error) if is_index => return Err(error),
            Some(_) => None,
            None => self.indices.first,
        };
        Ok(Terms { first_index, terms: self.terms })
    }
}
