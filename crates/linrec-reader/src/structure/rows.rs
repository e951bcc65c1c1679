//! Rows of numbers without brackets: a table of indices and terms, or a list.

use std::mem;

use linrec_integer::Number;

use super::indices::Indices;
use super::preamble::Layout;
use super::separators::{Gap, Joint, Separator, Separators};
use super::{Form, push_term};
use crate::tokens::{Mark, Place};
use crate::{Cause, Error, Terms};

/// What the first row commits the others to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Shape {
    /// Decided at the end.
    #[default]
    Open,
    /// Known from the context.
    List,
    /// One number, and no comma to say that a list goes on.
    Single,
    /// Two numbers, and no such comma. The indices are dropped as they come.
    Pairs,
}

#[derive(Clone, Copy, Default)]
struct Row {
    line: u64,
    width: usize,
    /// Empty cells before the first number.
    indent: usize,
    /// It ends in one comma or semicolon, as a wrapped list's line does.
    continued: bool,
}

#[derive(Default)]
pub(super) struct Rows {
    shape: Shape,
    header_width: usize,
    /// The width of a first row that matches a header of three or more cells.
    wide_header: Option<usize>,
    /// Tabs or semicolons separate the cells, as only a spreadsheet's do.
    from_spreadsheet: bool,
    terms: Vec<Number>,
    separators: Separators,
    indices: Indices,
    gap: Gap,
    row: Row,
    first: Row,
    previous: Row,
    /// The first row of another width than the first.
    ragged: Option<Row>,
    /// The first row, other than the last, that does not end as the first does.
    odd_ending: Option<Row>,
    /// The error that dots become if a number follows.
    dots: Option<Error>,
}

impl Rows {
    pub fn new(layout: &Layout) -> Self {
        let header_width = layout.header.len();
        let is_wide = header_width > 2 && layout.separator != Separator::Space;
        Self {
            header_width,
            wide_header: (is_wide && header_width == layout.width).then_some(header_width),
            from_spreadsheet: matches!(layout.separator, Separator::Tab | Separator::Semicolon),
            separators: Separators::new(layout.declared),
            ..Self::default()
        }
    }

    pub fn list() -> Self {
        Self { shape: Shape::List, ..Self::default() }
    }

    fn begin_row(&mut self, number: &Number, gap: Gap, place: Place) -> Result<(), Error> {
        self.row = Row { line: place.line, indent: gap.delimiters, ..Row::default() };
        let is_first = self.indices.rows == 0;
        if !is_first && self.row.indent != self.first.indent {
            return Err(Cause::EmptyCell.at(place.line));
        }
        if !is_first && self.previous.continued != self.first.continued {
            self.odd_ending.get_or_insert(self.previous);
        }
        let wraps = is_first || self.shape == Shape::List && self.previous.continued;
        self.separators.note(if wraps { Joint::Wrap } else { Joint::Firm }, place);
        self.indices.push(Some(number), place);
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        let continued = mem::take(&mut self.gap).delimiters == 1;
        let row = Row { continued, ..mem::take(&mut self.row) };
        if row.width == 0 {
            return Ok(());
        }
        self.previous = row;
        if self.indices.rows == 1 {
            self.first = row;
            self.shape = match (self.shape, row.width, continued) {
                (Shape::Open, 1, false) => Shape::Single,
                (Shape::Open, 2, false) => Shape::Pairs,
                (shape, ..) => shape,
            };
            return Ok(());
        }
        if row.width != self.first.width {
            self.ragged.get_or_insert(row);
        }
        match self.shape {
            Shape::Single if self.ragged.is_some() => self.check_table(),
            Shape::Pairs if self.ragged.is_some() || self.indices.defect.is_some() => {
                self.check_table()
            }
            _ => Ok(()),
        }
    }

    /// Refuses the first row that does not fit a table.
    fn check_table(&mut self) -> Result<(), Error> {
        let expected = self.first.width;
        let ragged = self.ragged.map(|r| Cause::RowWidth { expected, found: r.width }.at(r.line));
        let defect = self.indices.defect.take().filter(|_| self.shape != Shape::Single);
        let Some(error) = ragged.into_iter().chain(defect).min_by_key(Error::line) else {
            return Ok(());
        };
        // Thousands separators explain the defect, unless the rows have counted up before it.
        let grouping = self.separators.any_grouping();
        let grouping = grouping.filter(|_| self.indices.steps < 2 || self.shape == Shape::Single);
        Err(grouping.map_or(error, |line| Cause::DigitGroups.at(line)))
    }

    /// Commas end the rows, and nothing but a single step up, which may be chance, suggests a table.
    fn looks_wrapped(&self) -> bool {
        let has_columns = self.header_width == self.first.width || self.from_spreadsheet;
        self.first.continued && self.odd_ending.is_none() && self.indices.steps < 2 && !has_columns
    }

    fn is_table(&self) -> bool {
        let headed = self.header_width == self.first.width;
        match self.shape {
            Shape::List | Shape::Single => false,
            _ if self.indices.rows == 1 => self.first.width == 2 && headed,
            Shape::Pairs => true,
            // A wrapped list is ragged, and one step up is then too likely to be chance.
            Shape::Open if self.ragged.is_some() => {
                self.wide_header.is_some() || self.indices.steps > 1 && self.indices.mostly_count()
            }
            Shape::Open if self.looks_wrapped() && !self.previous.continued => false,
            Shape::Open => {
                let has_columns = headed || self.from_spreadsheet && !self.first.continued;
                self.first.width > 1 && (has_columns || self.indices.mostly_count())
            }
        }
    }

    fn finish_table(mut self) -> Result<Terms, Error> {
        let Row { line, width, .. } = self.first;
        if width > 2 && self.ragged.is_none() && self.separators.any_grouping().is_none() {
            return Err(Cause::ColumnNeeded(width).at(line));
        }
        self.check_table()?;
        let grouping = if width > 2 || self.separators.padded_group.is_some() {
            self.separators.any_grouping()
        } else {
            let unheaded = self.header_width != width;
            self.separators.grouping(&[Joint::Comma, Joint::NoBreakSpace]).filter(|_| unheaded)
        };
        if let Some(line) = grouping {
            return Err(Cause::DigitGroups.at(line));
        }
        if self.shape == Shape::Pairs {
            self.terms.remove(0);
        } else if self.looks_wrapped() || self.odd_ending.is_none() && !self.previous.continued {
            return Err(Cause::TableOrList.at(line));
        } else {
            self.terms = self.terms.into_iter().skip(1).step_by(2).collect();
        }
        Ok(Terms { first_index: self.indices.first, terms: self.terms })
    }

    fn finish_list(self) -> Result<Terms, Error> {
        let is_column = self.indices.rows > 1 && self.terms.len() == self.indices.rows;
        let only_indices =
            self.header_width == 2 && self.first.continued && self.indices.defect.is_none();
        let lacks_cell = if is_column { only_indices } else { self.first.indent > 0 };
        if lacks_cell {
            return Err(Cause::EmptyCell.at(self.first.line));
        }
        self.separators.check_list()?;
        // Where only some lines end in a comma, the others may end inside a number.
        if let Some(row) = self.odd_ending.filter(|_| !is_column) {
            return Err(Cause::MixedSeparators("commas", "bare line breaks").at(row.line));
        }
        Ok(Terms { first_index: None, terms: self.terms })
    }
}

impl Form for Rows {
    #[inline]
    fn number(&mut self, number: Number, place: Place) -> Result<(), Error> {
        if let Some(error) = self.dots.take() {
            return Err(error);
        }
        let gap = mem::take(&mut self.gap);
        if self.row.width == 0 {
            self.begin_row(&number, gap, place)?;
        } else {
            self.separators.join(gap, place)?;
        }
        self.row.width += 1;
        if self.shape == Shape::Pairs && self.row.width == 1 {
            return Ok(());
        }
        push_term(&mut self.terms, number, place.line)
    }

    #[inline]
    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        match mark {
            Mark::LineEnd => self.end_row(),
            _ if self.gap.add(mark) => Ok(()),
            Mark::Dots => {
                self.dots.get_or_insert_with(|| place.unexpected());
                Ok(())
            }
            _ => Err(match self.wide_header {
                Some(width) => Cause::ColumnNeeded(width).at(place.line),
                None => self.dots.take().unwrap_or_else(|| place.unexpected()),
            }),
        }
    }

    fn finish(self) -> Result<Terms, Error> {
        if self.is_table() { self.finish_table() } else { self.finish_list() }
    }
}
