//! A list in brackets, as programs print it.

use std::mem;

use linrec_integer::Number;

use super::separators::{Gap, Joint, Separators};
use super::{Form, push_term};
use crate::error::excerpt;
use crate::tokens::{Mark, Place};
use crate::{Cause, Error, Terms, limits};

#[derive(Default)]
pub(super) struct Brackets {
    terms: Vec<Number>,
    separators: Separators,
    gap: Gap,
    /// The open brackets and their lines. All of them enclose the whole list.
    open: Vec<(u8, u64)>,
    closing: bool,
    /// The error that dots become if a number follows.
    dots: Option<Error>,
    at_line_start: bool,
}

fn misplaced(place: Place) -> Error {
    Cause::Misplaced(excerpt(place.text)).at(place.line)
}

impl Brackets {
    fn begin_term(&mut self, place: Place) -> Result<(), Error> {
        if self.closing {
            return Err(misplaced(place));
        }
        if let Some(error) = self.dots.take() {
            return Err(error);
        }
        let gap = mem::take(&mut self.gap);
        if !self.terms.is_empty() {
            return self.separators.join(gap, place);
        }
        self.separators.note(Joint::Wrap, place);
        Ok(())
    }
}

impl Form for Brackets {
    const IN_BRACKETS: bool = true;

    fn number(&mut self, number: Number, place: Place) -> Result<(), Error> {
        self.at_line_start = false;
        self.begin_term(place)?;
        push_term(&mut self.terms, number, place.line)
    }

    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        let at_line_start = self.at_line_start;
        self.at_line_start = mark == Mark::LineEnd || at_line_start && mark == Mark::Space;
        if self.gap.add(mark) {
            let allowed = usize::from(!self.terms.is_empty());
            let is_empty_cell = self.gap.delimiters > allowed && !self.closing;
            return if is_empty_cell { Err(Cause::EmptyCell.at(place.line)) } else { Ok(()) };
        }
        match (mark, place.text) {
            (Mark::Open, &[bracket]) if self.terms.is_empty() && !self.closing => {
                if self.open.len() == limits::NESTING {
                    return Err(Cause::TooDeep.at(place.line));
                }
                self.open.push((bracket, place.line));
            }
            (Mark::Close, &[bracket]) => match (self.open.pop(), bracket) {
                (Some((b'(', _)), b')') | (Some((b'[', _)), b']') | (Some((b'{', _)), b'}') => {
                    self.closing = true;
                }
                _ => return Err(misplaced(place)),
            },
            (Mark::Dots, _) => {
                self.dots.get_or_insert_with(|| place.unexpected());
                self.gap = Gap::default();
            }
            // Mathematica's indent, the end of a Maple statement, and PARI's transpose.
            (_, b">") if at_line_start => {}
            (_, b":" | b"~") if self.open.is_empty() => {}
            _ => return Err(self.dots.take().unwrap_or_else(|| place.unexpected())),
        }
        Ok(())
    }

    fn finish(self) -> Result<Terms, Error> {
        if let Some(&(bracket, line)) = self.open.last() {
            return Err(Cause::Unclosed(bracket.into()).at(line));
        }
        self.separators.check_list()?;
        Ok(Terms { first_index: None, terms: self.terms })
    }
}
