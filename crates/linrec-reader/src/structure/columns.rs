//! Finds the column of a table that holds the indices.

use linrec_integer::Number;

use super::indices::Indices;
use super::preamble::{Layout, columns_named};
use super::separators::Separator;
use crate::error::excerpt;
use crate::tokens::Place;
use crate::{Cause, Column, Error, IndexColumn, Options, Terms};

/// A list on one line has a column for each term, so only this many are watched.
const WATCHED: usize = 1 << 10;

/// How well a column serves as the indices. An earlier field outweighs all later ones.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    is_named_n: bool,
    steps_by_one: bool,
    is_flawless: bool,
}

/// The names of a table's columns, and how each of them counts. Columns count from 0.
#[derive(Default)]
pub(super) struct Columns {
    /// Empty, unless the header fits the rows.
    names: Vec<String>,
    width: usize,
    has_row_labels: bool,
    /// Neither a header nor brackets say that the rows are those of a table.
    is_bare: bool,
    watched: Vec<Indices>,
    /// The rows that [`Self::end_row`] has ended, and the line of the first.
    rows: usize,
    first_line: Option<u64>,
}

impl Columns {
    pub fn new(layout: &Layout) -> Self {
        // Between spaces, a name of two words would shift the others.
        let fits = layout.separator != Separator::Space || layout.header.len() == layout.width;
        let names = if fits { layout.header.clone() } else { Vec::new() };
        let width = layout.width.max(names.len());
        let is_bare = names.len() != layout.width;
        Self { names, width, is_bare, has_row_labels: layout.has_row_labels, ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn set_width(&mut self, width: usize) {
        self.width = width;
    }

    pub fn place_of(&self, column: &Column) -> Result<usize, Cause> {
        match column {
            Column::Number(number) if number.get() <= self.width => Ok(number.get() - 1),
            Column::Number(number) => Err(Cause::NoSuchColumn(number.get(), self.width)),
            Column::Name(name) => match columns_named(&self.names, name)[..] {
                [place] => Ok(place),
                _ => Err(Cause::NoSuchName(excerpt(name.as_bytes()))),
            },
        }
    }

    /// Takes a cell, whose `entry` is `None` if it is no number.
    #[inline]
    pub fn push(&mut self, column: usize, entry: Option<&Number>, place: Place) {
        if column >= self.watched.len() {
            if column >= WATCHED {
                return;
            }
            self.watched.resize(column + 1, Indices::default());
            self.first_line.get_or_insert(place.line);
        }
        self.watched[column].push(entry, place);
    }

    /// Notes the cells that a row has left empty.
    pub fn end_row(&mut self, line: u64) {
        self.rows += 1;
        for column in &mut self.watched {
            while column.rows < self.rows {
                column.push(None, Place { text: b"", line });
            }
        }
    }

    fn column(&self, column: usize) -> &Indices {
        self.watched.get(column).unwrap_or(Indices::NONE)
    }

    pub fn first(&self) -> &Indices {
        self.column(0)
    }

    /// Whether a table of two columns may yet prove to have its indices in the second.
    #[inline]
    pub fn second_may_index(&self) -> bool {
        self.column(1).may_count() || self.is_named_n(1)
    }

    fn is_named_n(&self, column: usize) -> bool {
        self.names.get(column).is_some_and(|name| name.eq_ignore_ascii_case("n"))
    }

    /// Whether some column makes these rows a table. A wrapped list that grows linearly has one
    /// step in every column.
    pub fn shows_indices(&self) -> bool {
        let step = self.first().step();
        let is_linear = self.watched.iter().all(|column| column.counts() && column.step() == step);
        self.watched.iter().any(Indices::clearly_counts) && (!is_linear || step.abs() == 1)
    }

    /// Which of two columns holds the indices: the first, unless only the second can.
    pub fn index_of_pair(&self, line: u64) -> Result<usize, Error> {
        let first = self.column(0);
        let second = self.column(1);
        let is_expected = self.is_named_n(0) || first.counts() || first.mostly_counts_up();
        let counts_alone =
            !is_expected && second.is_flawless() && second.step().abs() == 1 && second.rows > 3;
        let is_named = self.is_named_n(1) && !self.is_named_n(0) && !self.has_row_labels;
        let index = usize::from(counts_alone || is_named && second.is_regular());
        self.column(index).indexing()?;
        // `1 2⏎3 4⏎5 6` is also a linear sequence, wrapped.
        let half_step = first.first.zip(second.first).map(|(left, right)| right - left);
        let is_linear_list = half_step.is_some_and(|half| 2 * half == first.step())
            && second.is_flawless()
            && second.step() == first.step();
        if is_linear_list && self.is_bare {
            return Err(Cause::TableOrList.at(line));
        }
        Ok(index)
    }

    /// The terms of the chosen column, with the indices that the table gives them.
    pub fn sequence(
        &self,
        chosen: usize,
        terms: Vec<Number>,
        options: &Options,
    ) -> Result<Terms, Error> {
        let line = self.first_line.unwrap_or(1);
        let index = match &options.index_column {
            None => self.find_index(chosen, options.offset.is_some()),
            Some(IndexColumn::None) => Ok(None),
            Some(IndexColumn::In(column)) => self.place_of(column).map(Some),
        };
        match index.map_err(|cause| cause.at(line))? {
            Some(index) if index == chosen => Err(Cause::IndexIsTerm.at(line)),
            Some(index) => self.indexed_by(index, chosen, terms),
            None => {
                Ok(Terms::list(terms, format!("{} of a table without indices", self.name(chosen))))
            }
        }
    }

    pub fn indexed_by(
        &self,
        index: usize,
        chosen: usize,
        terms: Vec<Number>,
    ) -> Result<Terms, Error> {
        let form = format!("{} of a table indexed by {}", self.name(chosen), self.name(index));
        Ok(Terms::list(terms, form).indexed(self.column(index).indexing()?))
    }

    fn may_index(&self, at: usize) -> bool {
        let column = self.column(at);
        let is_expected = at == 0 || self.is_named_n(at);
        column.counts() || is_expected && (column.mostly_counts_up() || column.is_flawless())
    }

    fn is_row_label(&self, at: usize) -> bool {
        at == 0 && self.has_row_labels
    }

    fn varies(&self, at: usize) -> bool {
        self.column(at).first.is_some() && !self.column(at).is_constant()
    }

    fn merit(&self, at: usize) -> Merit {
        Merit {
            is_named_n: self.is_named_n(at),
            steps_by_one: self.column(at).step().abs() == 1,
            is_flawless: self.column(at).is_flawless(),
        }
    }

    /// Of the columns that count, those of the greatest merit. Mere labels of the rows give way to
    /// a column that rises.
    fn best_indices(&self, chosen: usize) -> Vec<usize> {
        let others = (0..self.watched.len()).filter(|&at| at != chosen);
        let mut candidates: Vec<usize> = others.clone().filter(|&at| self.may_index(at)).collect();
        if candidates.iter().all(|&at| self.is_row_label(at)) {
            // Shuffled or scattered indices are an error, not a table without any.
            candidates.extend(others.filter(|&at| self.is_named_n(at) && self.varies(at)));
        }
        if candidates.iter().any(|&at| !self.is_row_label(at) && self.column(at).step() > 0) {
            candidates.retain(|&at| !self.is_row_label(at));
        }
        let best = candidates.iter().map(|&at| self.merit(at)).max();
        candidates.retain(|&at| Some(self.merit(at)) == best);
        candidates
    }

    /// The first of the best columns, unless another reading would number the terms otherwise.
    fn find_index(&self, chosen: usize, has_offset: bool) -> Result<Option<usize>, Cause> {
        let candidates = self.best_indices(chosen);
        let Some((&index, rivals)) = candidates.split_first() else { return Ok(None) };

        // A flaw is reported when the indices are taken.
        let Ok(indexing) = self.column(index).indexing() else { return Ok(Some(index)) };
        let differs = |&&rival: &&usize| {
            self.column(rival).indexing().is_ok_and(|other| {
                (other.step < 0) != (indexing.step < 0)
                    || !has_offset && other.offset() != indexing.offset()
            })
        };
        let (second, second_flag) = match rivals.iter().find(differs) {
            Some(&rival) => (self.name(rival), (rival + 1).to_string()),
            // What falls to the right of the terms may well be another quantity.
            None if indexing.step < 0 && index > chosen && !self.is_named_n(index) => {
                ("the order of the rows".to_owned(), "none".to_owned())
            }
            None => return Ok(Some(index)),
        };
        let first_flag = (index + 1).to_string();
        Err(Cause::TwoIndexColumns { first: self.name(index), second, first_flag, second_flag })
    }

    fn name(&self, column: usize) -> String {
        let is_header = self.names.len() == self.width;
        match self.names.get(column).filter(|name| is_header && !name.is_empty()) {
            Some(name) => format!("column {} \"{}\"", column + 1, excerpt(name.as_bytes())),
            None => format!("column {}", column + 1),
        }
    }
}
