//! A rectangular array of integers or fractions: plain rows, or lists nested to any depth.

use std::mem;

use linrec_integer::Number;

use super::indices::Indices;
use super::lines::Lines;
use super::preamble::{self, Layout, Preamble};
use super::separators::{Gap, Joint, Separator, Separators};
use super::{Data, cell, push_term};
use crate::error::excerpt;
use crate::reading::Skipped;
use crate::tokens::{Kind, Mark, Place, Real};
use crate::{Cause, Error, Labels, Room, limits};

/// Stops on the first line of data, as [`preamble::read`] does.
pub(super) fn read_preamble(lines: &mut Lines) -> Result<Preamble, Error> {
    preamble::read(lines, None).map_err(|error| match error.cause() {
        Cause::Empty => Cause::NoEntries.at(error.line().unwrap_or(1)),
        _ => error,
    })
}

pub(super) struct Array {
    pub shape: Vec<usize>,
    /// Row-major.
    pub values: Vec<Number>,
    pub skipped: Skipped,
}

impl Array {
    pub fn drop_labels(&mut self, labels: Labels) -> Result<(), Cause> {
        if labels == Labels::default() {
            return Ok(());
        }
        let top = usize::from(labels.row);
        let left = usize::from(labels.column);
        let width = match self.shape[..] {
            [height, width] if height > top && width > left => width,
            _ => return Err(Cause::OnlyLabels),
        };
        let mut places = 0..;
        self.values
            .retain(|_| places.next().is_some_and(|at| at / width >= top && at % width >= left));
        self.shape[0] -= top;
        self.shape[1] -= left;
        Ok(())
    }

    /// Drops the first column, which a header has marked as labels. A missing row would shift cells.
    pub fn drop_row_labels(&mut self) -> Result<(), Cause> {
        let labels = self.values.iter().step_by(self.shape[1]);
        if Indices::of(labels, 0).indexing().is_ok_and(|indexing| indexing.step > 0) {
            self.drop_labels(Labels { row: false, column: true })
        } else {
            Err(Cause::BadLabels)
        }
    }
}

/// Reads plain rows, which have two dimensions, if there is a `layout`, and else lists in brackets.
/// `watch` is given the line of each value.
pub(super) fn read(
    data: Data,
    layout: Option<&Layout>,
    mut watch: impl FnMut(u64) -> Result<(), Cause> + Send,
) -> Result<Array, Error> {
    let mut reader = Reader {
        plain: layout.map(|layout| layout.separator),
        separators: Separators::new(layout.and_then(|layout| layout.declared)),
        headed: layout.is_some_and(|layout| {
            layout.separator == Separator::Comma && layout.header.len() == layout.width
        }),
        levels: vec![Level::default(); 2],
        room: data.room.clone(),
        ..Reader::default()
    };
    let line = data.line;
    let skipped =
        data.for_each_value(layout.is_none(), |kind, place| match cell::resolve(kind, place)? {
            Some(Kind::Number(number)) => {
                watch(place.line).map_err(|cause| cause.at(place.line))?;
                reader.number(number, place)
            }
            Some(Kind::Mark(mark)) => reader.mark(mark, place),
            None => Ok(()),
        })?;
    reader.finish(line, skipped)
}

/// The lists of one depth.
#[derive(Clone, Copy, Default)]
struct Level {
    /// The length of the first.
    length: Option<usize>,
    /// The items of the current one so far.
    count: usize,
}

#[derive(Default)]
struct Reader {
    /// The separator of the first row, if there are no brackets.
    plain: Option<Separator>,
    /// A header has as many cells as the first row, so its commas separate cells.
    headed: bool,
    /// Level 0 is the whole text. Its items are the rows, or the outermost list.
    levels: Vec<Level>,
    /// The open brackets and their lines.
    open: Vec<(u8, u64)>,
    /// The depth of every number.
    rank: Option<usize>,
    /// Semicolons divide the outermost list into rows, as in PARI.
    divided: bool,
    /// Empty cells before every plain row.
    indent: Option<usize>,
    gap: Gap,
    separators: Separators,
    values: Vec<Number>,
    room: Room,
}

fn misplaced(place: Place) -> Error {
    Cause::MisplacedInArray(excerpt(place.text)).at(place.line)
}

impl Reader {
    fn depth(&self) -> usize {
        if self.plain.is_some() { 1 } else { self.open.len() }
    }

    fn number(&mut self, number: Number, place: Place) -> Result<(), Error> {
        let depth = self.depth();
        if depth == 0 {
            return Err(misplaced(place));
        }
        if *self.rank.get_or_insert(depth) != depth {
            return Err(Cause::UnevenDepth.at(place.line));
        }
        if Real::parse(place.text).is_some_and(|real| real.is_abridged()) {
            return Err(Cause::Rounded(excerpt(place.text)).at(place.line));
        }
        let gap = mem::take(&mut self.gap);
        if self.levels[depth].count == 0 {
            self.begin_row(gap, place)?;
        } else {
            self.separators.join(gap, place)?;
            // The second half of `1,00` or `1,05`. That of `1,024` is judged with the other groups.
            let digits = place.text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            if gap.is_bare_comma() && place.text[0] == b'0' && !matches!(digits, 1 | 3) {
                return Err(Cause::DecimalComma.at(place.line));
            }
        }
        self.levels[depth].count += 1;
        push_term(&mut self.values, number, place.line, &self.room)
    }

    fn begin_row(&mut self, gap: Gap, place: Place) -> Result<(), Error> {
        let indent = if self.plain == Some(Separator::Tab) { gap.tabs } else { gap.delimiters };
        if *self.indent.get_or_insert(indent) != indent {
            return Err(Cause::EmptyCell.at(place.line));
        }
        self.separators.note(if self.plain.is_some() { Joint::Firm } else { Joint::Wrap }, place);
        Ok(())
    }

    /// Ends the current list of this depth, which becomes an item of the one around it.
    fn end_list(&mut self, depth: usize, line: u64) -> Result<(), Error> {
        self.gap = Gap::default();
        let found = mem::take(&mut self.levels[depth].count);
        if found == 0 {
            return Err(Cause::NoEntries.at(line));
        }
        let expected = *self.levels[depth].length.get_or_insert(found);
        if found != expected {
            let outer = &self.levels[usize::from(depth > 1)..depth];
            let path: Vec<_> = outer.iter().map(|level| (level.count + 1).to_string()).collect();
            return Err(Cause::Ragged { row: path.join("."), expected, found }.at(line));
        }
        self.levels[depth - 1].count += 1;
        Ok(())
    }

    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        if self.plain.is_none() {
            return self.mark_in_brackets(mark, place);
        }
        match mark {
            Mark::LineEnd if self.levels[1].count > 0 => return self.end_list(1, place.line),
            Mark::LineEnd => self.gap = Gap::default(),
            _ if self.gap.add(mark) => {}
            _ => return Err(cell::unexpected(place)),
        }
        Ok(())
    }

    fn mark_in_brackets(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        let depth = self.depth();
        let is_flat = self.rank == Some(1) && !self.divided;
        match (mark, place.text) {
            // PARI prints a matrix as one flat list a line.
            (Mark::Open, _) if depth == 0 && self.rank.is_some() && !is_flat => {
                return Err(misplaced(place));
            }
            (Mark::Open, &[bracket]) => self.open_list(bracket, place.line)?,
            (Mark::Close, &[bracket]) => match (self.open.pop(), bracket) {
                (Some((b'(', _)), b')') | (Some((b'[', _)), b']') | (Some((b'{', _)), b'}') => {
                    if !self.divided || self.levels[depth].count > 0 {
                        self.end_list(depth, place.line)?;
                    }
                }
                _ => return Err(misplaced(place)),
            },
            (Mark::Semicolon, _) if depth == 1 && self.rank == Some(1) => {
                self.divided = true;
                self.end_list(1, place.line)?;
            }
            (Mark::Semicolon, _) if depth > 0 => return Err(misplaced(place)),
            _ if self.gap.add(mark) => {
                if self.gap.delimiters > usize::from(self.levels[depth].count > 0) {
                    return Err(Cause::EmptyCell.at(place.line));
                }
            }
            // The end of a Maple statement, and PARI's transpose of a vector.
            (_, b":") if depth == 0 => {}
            (_, b"~") if depth == 0 && is_flat && self.levels[0].count == 1 => {}
            _ => return Err(cell::unexpected(place)),
        }
        Ok(())
    }

    fn open_list(&mut self, bracket: u8, line: u64) -> Result<(), Error> {
        if self.rank == Some(self.open.len()) {
            return Err(Cause::UnevenDepth.at(line));
        }
        if self.open.len() == limits::NESTING {
            return Err(Cause::TooDeep.at(line));
        }
        self.open.push((bracket, line));
        if self.levels.len() == self.open.len() {
            self.levels.push(Level::default());
        }
        self.gap = Gap::default();
        Ok(())
    }

    fn finish(self, line: u64, skipped: Skipped) -> Result<Array, Error> {
        if let Some(&(bracket, line)) = self.open.last() {
            return Err(Cause::Unclosed(bracket.into()).at(line));
        }
        if self.values.is_empty() {
            return Err(Cause::NoEntries.at(line));
        }
        if self.plain == Some(Separator::Space) {
            self.separators.check(&[Joint::Comma, Joint::NoBreakSpace])?;
        } else if self.headed {
            self.separators.check(&[Joint::Space, Joint::NoBreakSpace])?;
        } else {
            self.separators.check_list()?;
        }
        let rows = self.levels[0].count;
        let outer = (self.plain.is_some() || self.divided || rows > 1).then_some(rows);
        let shape = outer.into_iter().chain(self.levels.iter().filter_map(|level| level.length));
        Ok(Array { shape: shape.collect(), values: self.values, skipped })
    }
}
