//! The size line and the entries of a Matrix Market file.

use std::collections::HashSet;
use std::mem;

use linrec_integer::Number;

use super::banner::{Banner, Field, Symmetry};
use super::indices::as_index;
use super::separators::Gap;
use super::{Data, cell};
use crate::error::excerpt;
use crate::tokens::{Kind, Mark, Place};
use crate::{Cause, Error, Matrix, Room, limits};

/// Reads from the size line on.
pub(super) fn read(data: Data, banner: Banner) -> Result<Matrix, Error> {
    let first_line = data.line;
    let room = data.room.clone();
    let mut body: Option<Body> = None;
    let mut numbers = Vec::new();
    let mut gap = Gap::default();
    let mut in_comment = false;
    data.for_each(|kind, place| {
        if matches!(kind, Kind::Mark(Mark::LineEnd)) {
            match &mut body {
                _ if numbers.is_empty() => {}
                Some(body) => body.push(&numbers, &room).map_err(|cause| cause.at(place.line))?,
                None => body = Some(Body::new(banner, &numbers).map_err(|c| c.at(place.line))?),
            }
            numbers.clear();
            gap = Gap::default();
            in_comment = false;
            return Ok(());
        }
        in_comment |= place.text.starts_with(b"%");
        if in_comment {
            return Ok(());
        }
        match cell::resolve(kind, place)? {
            Some(Kind::Number(number)) => {
                check_gap(mem::take(&mut gap), place)?;
                // No line has four numbers, so those suffice to refuse a longer one.
                if numbers.len() < 4 {
                    numbers.push(number);
                }
            }
            Some(Kind::Mark(mark)) if !gap.add(mark) => return Err(cell::unexpected(place)),
            _ => {}
        }
        Ok(())
    })?;
    body.ok_or(Cause::NoEntries)
        .and_then(|body| body.finish(&room))
        .map_err(|cause| cause.at(first_line))
}

fn check_gap(gap: Gap, place: Place) -> Result<(), Error> {
    if gap.delimiters > 0 { Err(Cause::MarketSeparator.at(place.line)) } else { Ok(()) }
}

fn size(number: &Number) -> Option<u64> {
    as_index(number)?.try_into().ok()
}

fn shown(number: &Number) -> String {
    excerpt(number.to_string().as_bytes())
}

/// Counted from 0.
#[derive(Clone, Copy)]
struct Position {
    row: usize,
    column: usize,
}

impl Position {
    /// The first position that the array format stores of a column.
    fn top_of(column: usize, symmetry: Symmetry) -> Self {
        let row = match symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        Self { row, column }
    }
}

struct Body {
    banner: Banner,
    /// The entries as they are stored. Those of the coordinate format include zeros.
    matrix: Matrix,
    declared: u64,
    found: u64,
    /// Where the array format's next value belongs.
    next: Position,
    has_entry_above_diagonal: bool,
    has_entry_below_diagonal: bool,
    /// The rows and columns of the entries. Filled only once both sides have one.
    stored: HashSet<(usize, usize)>,
}

impl Body {
    fn new(banner: Banner, numbers: &[Number]) -> Result<Self, Cause> {
        let (rows, columns, count) = match (numbers, banner.sparse) {
            ([rows, columns, count], true) => (rows, columns, Some(count)),
            ([rows, columns], false) => (rows, columns, None),
            (_, true) => return Err(Cause::MarketLine("the numbers of rows, columns and entries")),
            (_, false) => return Err(Cause::MarketLine("the numbers of rows and columns")),
        };
        let dimension = |number| {
            let size = size(number).filter(|size| (1..=limits::DIMENSION).contains(size));
            size.ok_or_else(|| Cause::BadDimension(shown(number)))
        };
        let height = dimension(rows)?;
        let width = dimension(columns)?;
        let rows = height as usize;
        let columns = width as usize;
        if banner.symmetry != Symmetry::General && rows != columns {
            return Err(Cause::SymmetricNotSquare { rows, columns });
        }
        let declared = match (count, banner.symmetry) {
            (Some(count), _) => size(count).ok_or_else(|| Cause::BadCount(shown(count)))?,
            (None, Symmetry::General) => height * width,
            (None, Symmetry::Symmetric) => height * (height + 1) / 2,
            (None, Symmetry::Skew) => height * (height - 1) / 2,
        };
        Ok(Self {
            banner,
            matrix: Matrix { rows, columns, entries: Vec::new() },
            declared,
            found: 0,
            next: Position::top_of(0, banner.symmetry),
            has_entry_above_diagonal: false,
            has_entry_below_diagonal: false,
            stored: HashSet::new(),
        })
    }

    fn push(&mut self, numbers: &[Number], room: &Room) -> Result<(), Cause> {
        if self.found == self.declared {
            return Err(Cause::ExtraEntry(self.declared));
        }
        self.found += 1;
        let Banner { sparse, field, symmetry } = self.banner;
        let (Position { row, column }, value) = match (numbers, sparse, field == Field::Pattern) {
            ([value], false, _) => (self.advance(), value.clone()),
            ([row, column], true, true) => (self.locate(row, column)?, 1.into()),
            ([row, column, value], true, false) => (self.locate(row, column)?, value.clone()),
            (_, false, _) => return Err(Cause::MarketLine("one value")),
            (_, true, true) => return Err(Cause::MarketLine("a row and a column")),
            (_, true, false) => return Err(Cause::MarketLine("a row, a column and a value")),
        };
        if field == Field::Unsigned && value.numerator().is_negative() {
            return Err(Cause::NegativeUnsigned(shown(&value)));
        }
        if symmetry == Symmetry::Skew && row == column && !value.is_zero() {
            return Err(Cause::SkewDiagonal);
        }
        if symmetry != Symmetry::General && row != column {
            self.check_mirror(row, column, room)?;
        }
        if self.matrix.entries.len() == limits::TERMS {
            return Err(Cause::TooManyTerms);
        }
        if sparse || !value.is_zero() {
            room.push(&mut self.matrix.entries, (row, column, value))?;
        }
        Ok(())
    }

    fn advance(&mut self) -> Position {
        let Position { row, column } = self.next;
        self.next = if row + 1 < self.matrix.rows {
            Position { row: row + 1, column }
        } else {
            Position::top_of(column + 1, self.banner.symmetry)
        };
        Position { row, column }
    }

    fn locate(&self, row: &Number, column: &Number) -> Result<Position, Cause> {
        let index = |axis, number, last: usize| match size(number) {
            Some(index) if (1..=last as u64).contains(&index) => Ok(index as usize - 1),
            _ => Err(Cause::OutOfRange { axis, index: shown(number), last }),
        };
        Ok(Position {
            row: index("row", row, self.matrix.rows)?,
            column: index("column", column, self.matrix.columns)?,
        })
    }

    fn check_mirror(&mut self, row: usize, column: usize, room: &Room) -> Result<(), Cause> {
        /// A hash set's slot: the key and a byte of control.
        const SLOT_BYTES: usize = size_of::<Position>() + 1;
        /// While the set grows, an entry has its old slot and two new ones, and 7 slots of 8 are used.
        const PLACE_BYTES: usize = 3 * SLOT_BYTES * 8 / 7;
        self.has_entry_above_diagonal |= row < column;
        self.has_entry_below_diagonal |= row > column;
        if !(self.has_entry_above_diagonal && self.has_entry_below_diagonal) {
            return Ok(());
        }
        room.hold(PLACE_BYTES)?;
        if self.stored.is_empty() {
            room.hold(PLACE_BYTES * self.matrix.entries.len())?;
            self.stored.extend(self.matrix.entries.iter().map(|&(row, column, _)| (row, column)));
        }
        if self.stored.contains(&(column, row)) {
            return Err(Cause::BothTriangles { row: row + 1, column: column + 1 });
        }
        self.stored.insert((row, column));
        Ok(())
    }

    fn finish(self, room: &Room) -> Result<Matrix, Cause> {
        let Self { banner, mut matrix, declared, found, .. } = self;
        if found < declared {
            return Err(Cause::MissingEntries { declared, found });
        }
        matrix.entries.retain(|(.., value)| !value.is_zero());
        for at in 0..matrix.entries.len() {
            let (row, column, ref value) = matrix.entries[at];
            let mirrored = match banner.symmetry {
                Symmetry::General => break,
                _ if row == column => continue,
                Symmetry::Symmetric => value.clone(),
                Symmetry::Skew => (-value.to_rational()).into(),
            };
            room.push(&mut matrix.entries, (column, row, mirrored))?;
        }
        Ok(matrix)
    }
}
