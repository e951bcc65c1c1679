//! Decides which numbers are the terms, or the entries of a matrix.
//!
//! The lines before the data choose the form. Each form then sees the tokens in file order, so
//! neither threads nor the cuts between pieces can change its verdict.

mod across;
mod array;
mod banner;
mod bits;
mod brackets;
mod calls;
mod cell;
mod column;
mod columns;
mod entry;
mod equations;
mod indices;
mod lines;
mod market;
mod markup;
mod matrix;
mod notation;
mod preamble;
mod rows;
mod separators;
mod table;
#[cfg(test)]
mod tests;
mod title;

use std::io::{Cursor, Read};
use std::mem;

use linrec_integer::Number;

use self::bits::{Bits, BitsWatch};
use self::brackets::Brackets;
use self::calls::Calls;
use self::column::ChosenColumn;
use self::lines::{Lines, Text};
use self::notation::Notation;
use self::preamble::{Preamble, Start};
use self::rows::Rows;
use crate::reading::Skipped;
use crate::tokens::{Kind, Mark, PIECE_BYTES, Place, Position, for_each_token};
use crate::{Cause, Error, Options, ReadAs, Room, Terms, limits};

pub(crate) use self::matrix::read_matrix;
pub(crate) use self::table::read_table;

/// One way to lay out terms.
trait Form: Send {
    const IN_BRACKETS: bool = false;

    fn number(&mut self, number: Number, place: Place) -> Result<(), Error>;
    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error>;
    fn finish(self) -> Result<Terms, Error>;
}

/// The text from the first term on.
struct Data<'a> {
    text: Text<'a>,
    line: u64,
    piece_bytes: usize,
    room: Room,
    skipped: Skipped,
}

impl<'a> Data<'a> {
    /// All that follows the first `label` bytes of the current line.
    fn rest_of(mut lines: Lines<'a>, label: usize) -> Self {
        Self {
            text: lines.take_rest(label),
            line: lines.number(),
            piece_bytes: PIECE_BYTES,
            skipped: mem::take(&mut lines.skipped),
            room: lines.room,
        }
    }

    fn for_each(
        mut self,
        accept: impl FnMut(Kind, Place) -> Result<(), Error> + Send,
    ) -> Result<Skipped, Error> {
        let position = Position { line: self.line, has_number: false, skipped: self.skipped };
        for_each_token(&mut self.text, position, self.piece_bytes, &self.room, accept)
    }

    /// The same, where text in brackets may have constructors such as `Fraction(1, 3)`.
    fn for_each_value(
        self,
        in_brackets: bool,
        mut accept: impl FnMut(Kind, Place) -> Result<(), Error> + Send,
    ) -> Result<Skipped, Error> {
        if !in_brackets {
            return self.for_each(accept);
        }
        let mut calls = Calls::default();
        let line = self.line;
        let skipped = self.for_each(|kind, place| {
            calls.filter(kind, place)?.map_or(Ok(()), |(kind, place)| accept(kind, place))
        })?;
        if calls.is_unclosed() { Err(Cause::Unclosed('(').at(line)) } else { Ok(skipped) }
    }

    fn read_as<F: Form>(self, mut form: F, options: &Options) -> Result<Terms, Error> {
        let line = self.line;
        let mut watch = BitsWatch::new(options);
        let outcome = self.for_each_value(F::IN_BRACKETS, |kind, place| match kind {
            Kind::Number(number) => {
                watch.note(place);
                form.number(number, place)
            }
            Kind::Mark(mark) => form.mark(mark, place),
        });
        watch.finish()?;
        let skipped = outcome?;
        let read = form.finish()?;
        if read.terms.is_empty() {
            Err(Cause::Empty.at(line))
        } else {
            Ok(Terms { skipped, ..read })
        }
    }

    fn read(self, start: &Start, options: &Options) -> Result<Terms, Error> {
        let line = self.line;
        match (start, &options.column, options.read_as) {
            (Start::Market(_), ..) => Err(Cause::MatrixForTerms.at(line)),
            (.., Some(ReadAs::Bits)) => self.read_as(Bits::new(&options.room), options),
            (Start::Brackets, ..) => self.read_as(Brackets::new(options), options),
            (Start::Rows(layout), Some(column), _) => {
                let form = ChosenColumn::new(column, layout, options);
                self.read_as(form.map_err(|cause| cause.at(line))?, options)
            }
            (_, Some(_), _) => Err(Cause::NotATable.at(line)),
            (Start::Rows(layout), None, None | Some(ReadAs::Rows)) => {
                self.read_as(Rows::new(layout, options), options)
            }
            (.., Some(ReadAs::Rows)) => Err(Cause::NotTwoRows.at(line)),
            _ => self.read_as(Rows::list(&options.room), options),
        }
    }
}

pub(crate) fn read(
    text: &mut (dyn Read + Send),
    options: &Options,
    piece_bytes: usize,
) -> Result<Terms, Error> {
    let mut lines = Lines::new(text, &options.room);
    let Preamble { start, label, notations, doubt } =
        preamble::read(&mut lines, options.column.as_ref())?;
    let line = lines.number();
    let entry = matches!(start, Start::Entry).then(|| entry::read(&mut lines)).transpose()?;
    let mut data = Data { line, piece_bytes, ..Data::rest_of(lines, label) };
    let mut options = options.clone();
    match notations.last() {
        Some(Notation::LabelledRows(_)) => options.read_as = Some(ReadAs::Rows),
        Some(Notation::Equations(_)) => options.read_as = None,
        _ => {}
    }
    let mut read = if let Some(entry) = entry {
        data.text = Box::new(Cursor::new(entry.terms));
        let form = "an OEIS entry".to_owned();
        Terms { first_index: entry.offset, form, ..data.read(&start, &options)? }
    } else {
        data.read(&start, &options)?
    };
    // Indices, brackets and columns show where the terms begin.
    let is_open = matches!(start, Start::Rows(_)) && options.column.is_none();
    if let Some(doubt) = doubt.filter(|_| is_open && read.first_index.is_none()) {
        return Err(doubt);
    }
    match notations.first() {
        // A lone pair in brackets would be a list of two terms.
        Some(Notation::Equations(_)) if read.first_index.is_none() => {
            return Err(Cause::LoneEquation.at(line));
        }
        Some(Notation::Equations(_)) => read.form = "equations of an index and a term".to_owned(),
        Some(Notation::Markdown) => read.form += ", in Markdown",
        Some(Notation::Latex) => read.form += ", in LaTeX",
        _ => {}
    }
    Ok(Terms { first_index: options.offset.or(read.first_index), ..read })
}

pub(crate) fn read_flag(text: &[u8], options: &Options) -> Result<Terms, Error> {
    let bracket = preamble::opening_bracket(text);
    let (label, rest) = text.split_at(bracket.unwrap_or(0));
    let data = Data {
        text: Box::new(rest),
        line: 1 + label.iter().filter(|&&byte| byte == b'\n').count() as u64,
        piece_bytes: PIECE_BYTES.min(rest.len() + 1),
        room: options.room.clone(),
        skipped: Skipped::default(),
    };
    let start = if bracket.is_some() { Start::Brackets } else { Start::List };
    let read = data.read(&start, options)?;
    Ok(Terms { first_index: options.offset.or(read.first_index), ..read })
}

#[inline]
fn push_term(terms: &mut Vec<Number>, term: Number, line: u64, room: &Room) -> Result<(), Error> {
    if terms.len() == limits::TERMS {
        return Err(Cause::TooManyTerms.at(line));
    }
    room.push(terms, term).map_err(|cause| cause.at(line))
}
