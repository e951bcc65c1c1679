//! Rows of numbers without brackets: a table of indices and terms, or a list.

use std::mem;

use linrec_integer::Number;

use super::across;
use super::columns::Columns;
use super::indices::Indices;
use super::preamble::Layout;
use super::separators::{Gap, Joint, Separator, Separators};
use super::{Form, push_term};
use crate::tokens::{Mark, Place};
use crate::{Cause, Error, Options, ReadAs, Room, Terms};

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
    /// Two numbers, and no such comma. The first column is set apart.
    Pairs,
    /// Known to be indices above terms.
    Across,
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
    /// The first column of pairs, for as long as the second may be the indices.
    leading: Vec<Number>,
    columns: Columns,
    rows: usize,
    room: Room,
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
    pub fn new(layout: &Layout, options: &Options) -> Self {
        let header_width = layout.header.len();
        let is_wide = header_width > 2 && layout.separator != Separator::Space;
        Self {
            shape: if options.read_as == Some(ReadAs::Rows) { Shape::Across } else { Shape::Open },
            header_width,
            wide_header: (is_wide && header_width == layout.width).then_some(header_width),
            from_spreadsheet: matches!(layout.separator, Separator::Tab | Separator::Semicolon),
            separators: Separators::new(layout.declared),
            columns: Columns::new(layout),
            room: options.room.clone(),
            ..Self::default()
        }
    }

    pub fn list(room: &Room) -> Self {
        Self { shape: Shape::List, room: room.clone(), ..Self::default() }
    }

    /// The entries of the first column.
    fn indices(&self) -> &Indices {
        self.columns.first()
    }

    fn begin_row(&mut self, gap: Gap, place: Place) -> Result<(), Error> {
        self.row = Row { line: place.line, indent: gap.delimiters, ..Row::default() };
        let is_first = self.rows == 0;
        if !is_first && self.row.indent != self.first.indent {
            return Err(Cause::EmptyCell.at(place.line));
        }
        if !is_first && self.previous.continued != self.first.continued {
            self.odd_ending.get_or_insert(self.previous);
        }
        let wraps = is_first || self.shape == Shape::List && self.previous.continued;
        self.separators.note(if wraps { Joint::Wrap } else { Joint::Firm }, place);
        self.rows += 1;
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        let continued = mem::take(&mut self.gap).delimiters == 1;
        let row = Row { continued, ..mem::take(&mut self.row) };
        if row.width == 0 {
            return Ok(());
        }
        self.previous = row;
        if self.rows == 1 {
            self.first = row;
            self.shape = match (self.shape, row.width, continued) {
                (Shape::Open, 1, false) => Shape::Single,
                (Shape::Open, 2, false) => Shape::Pairs,
                (shape, ..) => shape,
            };
            if self.shape == Shape::Pairs {
                self.leading.push(self.terms.remove(0));
            }
            return Ok(());
        }
        if row.width != self.first.width {
            self.ragged.get_or_insert(row);
        }
        match (self.shape, self.ragged) {
            (Shape::Single | Shape::Pairs, Some(row)) => Err(self.ragged_error(row)),
            _ => Ok(()),
        }
    }

    fn ragged_error(&self, row: Row) -> Error {
        self.explained(
            Cause::RowWidth { expected: self.first.width, found: row.width }.at(row.line),
        )
    }

    /// Thousands separators explain a defect, unless the rows have counted up before it.
    fn explained(&self, defect: Error) -> Error {
        let grouping = self.separators.any_grouping();
        let grouping = grouping.filter(|_| self.indices().ups() < 2 || self.shape == Shape::Single);
        grouping.map_or(defect, |line| Cause::DigitGroups.at(line))
    }

    /// Commas end the rows, and nothing but a single step up, which may be chance, suggests a table.
    fn looks_wrapped(&self) -> bool {
        let has_columns = self.header_width == self.first.width || self.from_spreadsheet;
        self.first.continued
            && self.odd_ending.is_none()
            && self.indices().ups() < 2
            && !has_columns
    }

    fn is_table(&self) -> bool {
        let headed = self.header_width == self.first.width;
        let counts_up = self.indices().mostly_counts_up();
        let is_indexed = self.columns.shows_indices();
        match self.shape {
            Shape::List | Shape::Single | Shape::Across => false,
            _ if self.rows == 1 => self.first.width == 2 && headed,
            Shape::Pairs => true,
            // A wrapped list is ragged, and one step up is then too likely to be chance.
            Shape::Open if self.ragged.is_some() => {
                self.wide_header.is_some()
                    || self.indices().ups() > 1 && counts_up
                    || is_indexed && !self.looks_wrapped()
            }
            Shape::Open if self.looks_wrapped() && !self.previous.continued => false,
            Shape::Open => {
                let has_columns = headed || self.from_spreadsheet && !self.first.continued;
                self.first.width > 1 && (has_columns || counts_up || is_indexed)
            }
        }
    }

    /// Whether a row of indices stands above or below the terms.
    fn is_across(&self) -> Result<bool, Error> {
        let is_wrapped =
            self.first.continued && (self.ragged.is_some() || !self.previous.continued);
        let is_headed = self.header_width == self.first.width && self.rows > 2;
        if self.shape != Shape::Open || self.rows < 2 || is_wrapped || is_headed {
            return Ok(self.shape == Shape::Across);
        }
        let is_pair = self.rows == 2 && self.ragged.is_none();
        // Among more rows, a column of indices is the better evidence.
        if self.rows > 2 && self.is_table() {
            return Ok(false);
        }
        across::is_meant(&self.terms, self.first.width, is_pair).map_err(|c| c.at(self.first.line))
    }

    fn finish_across(self) -> Result<Terms, Error> {
        self.separators.check(&[Joint::NoBreakSpace])?;
        if self.rows != 2 || self.ragged.is_some() {
            return Err(Cause::NotTwoRows.at(self.previous.line));
        }
        across::sequence(self.terms, [self.first.line, self.previous.line])
    }

    fn finish_table(mut self) -> Result<Terms, Error> {
        let Row { line, width, .. } = self.first;
        if let Some(row) = self.ragged {
            return Err(self.ragged_error(row));
        }
        if width > 2 {
            return Err(match self.separators.any_grouping() {
                Some(line) => Cause::DigitGroups.at(line),
                None => Cause::ColumnNeeded(width).at(line),
            });
        }
        let index = self.columns.index_of_pair(line).map_err(|defect| self.explained(defect))?;
        let grouping = if self.separators.padded_group.is_some() {
            self.separators.any_grouping()
        } else {
            let unheaded = self.header_width != width;
            self.separators.grouping(&[Joint::Comma, Joint::NoBreakSpace]).filter(|_| unheaded)
        };
        if let Some(line) = grouping {
            return Err(Cause::DigitGroups.at(line));
        }
        let terms = if self.shape == Shape::Pairs {
            if index == 0 { mem::take(&mut self.terms) } else { mem::take(&mut self.leading) }
        } else if self.looks_wrapped() || self.odd_ending.is_none() && !self.previous.continued {
            return Err(Cause::TableOrList.at(line));
        } else {
            self.terms.into_iter().skip(1 - index).step_by(2).collect()
        };
        self.columns.indexed_by(index, 1 - index, terms)
    }

    fn finish_list(mut self) -> Result<Terms, Error> {
        // A lone pair is a list after all.
        self.terms.splice(..0, self.leading.pop());
        let is_column = self.rows > 1 && self.terms.len() == self.rows;
        let only_indices =
            self.header_width == 2 && self.first.continued && self.indices().ups() + 1 == self.rows;
        let lacks_cell = if is_column { only_indices } else { self.first.indent > 0 };
        if lacks_cell {
            return Err(Cause::EmptyCell.at(self.first.line));
        }
        self.separators.check_list()?;
        // Where only some lines end in a comma, the others may end inside a number.
        if let Some(row) = self.odd_ending.filter(|_| !is_column) {
            return Err(Cause::MixedSeparators("commas", "bare line breaks").at(row.line));
        }
        let form = match self.rows {
            1 => "a list".to_owned(),
            _ if is_column => "a list of one term a line".to_owned(),
            lines => format!("a list wrapped over {lines} lines"),
        };
        Ok(Terms::list(self.terms, form))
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
            self.begin_row(gap, place)?;
        } else {
            self.separators.join(gap, place)?;
        }
        let column = self.row.width;
        self.row.width += 1;
        let may_be_swapped = self.shape == Shape::Pairs && self.columns.second_may_index();
        if column == 0 || may_be_swapped || self.shape == Shape::Open {
            self.columns.push(column, Some(&number), place);
        }
        match (self.shape, column) {
            (Shape::Pairs, 0) if !may_be_swapped => Ok(()),
            (Shape::Pairs, 0) => push_term(&mut self.leading, number, place.line, &self.room),
            _ => push_term(&mut self.terms, number, place.line, &self.room),
        }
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
        if self.is_across()? {
            self.finish_across()
        } else if self.is_table() {
            self.finish_table()
        } else {
            self.finish_list()
        }
    }
}
