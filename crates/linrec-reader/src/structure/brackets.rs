//! A list in brackets, as programs print it.

use std::mem;

use linrec_integer::Number;

use super::separators::{Gap, Joint, Separators};
use super::{Form, push_term};
use crate::error::excerpt;
use crate::tokens::{Mark, Place};
use crate::{Cause, Error, Terms, limits};

/// How much of Python's `Fraction(1, 3)` has been read.
enum Call {
    Name,
    Open,
    Numerator(Number),
    Comma(Number),
    Value(Number),
}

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
    call: Option<Call>,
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

    fn continue_call(&mut self, call: Call, mark: Mark, place: Place) -> Result<(), Error> {
        self.call = match (call, place.text) {
            (Call::Name, b"(") => Some(Call::Open),
            (Call::Numerator(numerator), b",") => Some(Call::Comma(numerator)),
            (Call::Numerator(value) | Call::Value(value), b")") => {
                return push_term(&mut self.terms, value, place.line);
            }
            (call, _) if matches!(mark, Mark::Space | Mark::LineEnd) => Some(call),
            _ => return Err(place.unexpected()),
        };
        Ok(())
    }
}

impl Form for Brackets {
    fn number(&mut self, number: Number, place: Place) -> Result<(), Error> {
        self.at_line_start = false;
        let is_integer = number.denominator().is_none();
        self.call = Some(match self.call.take() {
            None => {
                self.begin_term(place)?;
                return push_term(&mut self.terms, number, place.line);
            }
            Some(Call::Open) if is_integer => Call::Numerator(number),
            Some(Call::Comma(top)) if is_integer => {
                let zero = || Cause::ZeroDenominator(excerpt(format!("{top}/0").as_bytes()));
                let value = Number::fraction(top.numerator().clone(), number.numerator().clone());
                Call::Value(value.ok_or_else(|| zero().at(place.line))?)
            }
            Some(_) => return Err(misplaced(place)),
        });
        Ok(())
    }

    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        if let Some(call) = self.call.take() {
            return self.continue_call(call, mark, place);
        }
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
            (_, b"Fraction") => {
                self.begin_term(place)?;
                self.call = Some(Call::Name);
            }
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
