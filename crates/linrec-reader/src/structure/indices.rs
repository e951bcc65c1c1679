//! Watches whether the first entries of rows count up by one.

use linrec_integer::Number;

use crate::error::excerpt;
use crate::tokens::Place;
use crate::{Cause, Error, limits};

pub(super) fn is_in_range(index: &i64) -> bool {
    index.unsigned_abs() <= limits::INDEX
}

#[derive(Default)]
pub(super) struct Indices {
    pub first: Option<i64>,
    pub rows: usize,
    /// Rows whose entry is one more than that of the row before.
    pub steps: usize,
    /// The first reason why the entries are no indices.
    pub defect: Option<Error>,
    previous: Option<i64>,
}

impl Indices {
    /// Takes a row's first entry, which is `None` if it is no number.
    #[inline]
    pub fn push(&mut self, entry: Option<&Number>, place: Place) {
        let integer = entry.filter(|entry| entry.denominator().is_none());
        let value = integer.and_then(|entry| entry.numerator().to_i64());
        let counts = self.previous.is_some_and(|p| value.is_some() && p.checked_add(1) == value);
        if self.defect.is_none() {
            self.defect = match (self.previous, value.filter(is_in_range)) {
                (_, None) => Some(Cause::BadIndex(excerpt(place.text)).at(place.line)),
                (Some(previous), Some(found)) if !counts => {
                    Some(Cause::IndexStep { previous, found }.at(place.line))
                }
                _ => None,
            };
        }
        if self.rows == 0 {
            self.first = value;
        }
        self.rows += 1;
        self.steps += usize::from(counts);
        self.previous = value;
    }

    /// Whether so many entries count up that the others must be mistakes: at least half.
    pub fn mostly_count(&self) -> bool {
        self.steps > 0 && 2 * self.steps + 1 >= self.rows
    }
}
