//! Decides which numbers are the terms, or the entries of a matrix.
//!
//! The lines before the data choose the form. Each form then sees the tokens in file order, so
//! neither threads nor the cuts between pieces can change its verdict.

mod array;
mod banner;
mod brackets;
mod calls;
mod cell;
mod column;
mod entry;
mod indices;
mod lines;
mod market;
mod matrix;
mod preamble;
mod rows;
mod separators;
mod table;
#[cfg(test)]
mod tests;
mod title;

use std::io::Read;

use linrec_integer::Number;

use self::brackets::Brackets;
use self::calls::Calls;
use self::column::ChosenColumn;
use self::lines::Lines;
use self::preamble::Start;
use self::rows::Rows;
use crate::tokens::{Kind, Mark, PIECE_BYTES, Place, for_each_token};
use crate::{Cause, Error, Options, Terms, limits};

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
    text: &'a mut (dyn Read + Send),
    line: u64,
    piece_bytes: usize,
}

impl<'a> Data<'a> {
    fn new(text: &'a mut (dyn Read + Send), line: u64) -> Self {
        Self { text, line, piece_bytes: PIECE_BYTES }
    }

    fn for_each(
        self,
        accept: impl FnMut(Kind, Place) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        for_each_token(self.text, self.line, self.piece_bytes, accept)
    }

    /// The same, where text in brackets may have constructors such as `Fraction(1, 3)`.
    fn for_each_value(
        self,
        in_brackets: bool,
        mut accept: impl FnMut(Kind, Place) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        if !in_brackets {
            return self.for_each(accept);
        }
        let (mut calls, line) = (Calls::default(), self.line);
        self.for_each(|kind, place| {
            calls.filter(kind, place)?.map_or(Ok(()), |(kind, place)| accept(kind, place))
        })?;
        if calls.is_unclosed() { Err(Cause::Unclosed('(').at(line)) } else { Ok(()) }
    }

    fn read_as<F: Form>(self, mut form: F) -> Result<Terms, Error> {
        let line = self.line;
        self.for_each_value(F::IN_BRACKETS, |kind, place| match kind {
            Kind::Number(number) => form.number(number, place),
            Kind::Mark(mark) => form.mark(mark, place),
        })?;
        let read = form.finish()?;
        if read.terms.is_empty() { Err(Cause::Empty.at(line)) } else { Ok(read) }
    }
}

pub(crate) fn read(
    text: &mut (dyn Read + Send),
    options: &Options,
    piece_bytes: usize,
) -> Result<Terms, Error> {
    let mut lines = Lines::new(text);
    let (start, skipped) = preamble::read(&mut lines, options.column.as_ref())?;
    let line = lines.number();
    if matches!(start, Start::Market(_)) {
        return Err(Cause::MatrixForTerms.at(line));
    }
    if options.column.is_some() && !matches!(start, Start::Rows(_)) {
        return Err(Cause::NotATable.at(line));
    }
    if matches!(start, Start::Entry) {
        let entry = entry::read(&mut lines)?;
        let data = Data { text: &mut entry.terms.as_slice(), line, piece_bytes };
        return Ok(Terms { first_index: entry.offset, ..data.read_as(Rows::list())? });
    }
    let data = Data { text: &mut lines.into_rest(skipped), line, piece_bytes };
    match (start, &options.column) {
        (Start::Brackets, _) => data.read_as(Brackets::default()),
        (Start::Rows(layout), None) => data.read_as(Rows::new(&layout)),
        (Start::Rows(layout), Some(column)) => {
            data.read_as(ChosenColumn::new(column, &layout).map_err(|cause| cause.at(line))?)
        }
        _ => data.read_as(Rows::list()),
    }
}

pub(crate) fn read_list(text: &[u8]) -> Result<Vec<Number>, Error> {
    let bracket = preamble::opening_bracket(text);
    let (skipped, mut rest) = text.split_at(bracket.unwrap_or(0));
    let line = 1 + skipped.iter().filter(|&&byte| byte == b'\n').count() as u64;
    let data = Data { piece_bytes: PIECE_BYTES.min(rest.len() + 1), text: &mut rest, line };
    let read = match bracket {
        Some(_) => data.read_as(Brackets::default()),
        None => data.read_as(Rows::list()),
    };
    Ok(read?.terms)
}

#[inline]
fn push_term(terms: &mut Vec<Number>, term: Number, line: u64) -> Result<(), Error> {
    if terms.len() == limits::TERMS {
        return Err(Cause::TooManyTerms.at(line));
    }
    terms.push(term);
    Ok(())
}
