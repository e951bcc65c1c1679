//! Watches whether a series of entries counts with a constant step, as indices do.

use linrec_integer::Number;

use crate::error::excerpt;
use crate::reading::Indexing;
use crate::tokens::Place;
use crate::{Cause, Error, limits};

/// Indices with more distinct steps than this before their usual one count as none.
const TALLIED_STEPS: usize = 8;

pub(super) fn is_in_range(index: &i64) -> bool {
    index.unsigned_abs() <= limits::INDEX
}

#[inline]
pub(super) fn as_index(number: &Number) -> Option<i64> {
    number.denominator().is_none().then(|| number.numerator().to_i64())?.filter(is_in_range)
}

/// One difference between neighbours: how often it occurs, and where it does first.
#[derive(Clone, Copy)]
struct Step {
    size: i64,
    count: usize,
    from: i64,
    row: usize,
    line: u64,
}

/// An entry that is no index at all.
#[derive(Clone)]
struct Stray {
    text: String,
    row: usize,
    line: u64,
}

#[derive(Clone, Default)]
pub(super) struct Indices {
    pub rows: usize,
    pub first: Option<i64>,
    last: Option<i64>,
    /// In the order of their first rows.
    steps: Vec<Step>,
    /// The first one.
    stray: Option<Stray>,
}

impl Indices {
    pub const NONE: &Self =
        &Self { rows: 0, first: None, last: None, steps: Vec::new(), stray: None };

    /// Of numbers on one line.
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Number>, line: u64) -> Self {
        let mut indices = Self::default();
        for number in numbers {
            indices.push_value(as_index(number), line, || excerpt(number.to_string().as_bytes()));
        }
        indices
    }

    pub fn of_cells(cells: &[String]) -> Self {
        let mut indices = Self::default();
        for cell in cells {
            indices.push_value(cell.parse().ok().filter(is_in_range), 0, String::new);
        }
        indices
    }

    /// Takes the next entry, which is `None` if it is no number.
    #[inline]
    pub fn push(&mut self, entry: Option<&Number>, place: Place) {
        self.push_value(entry.and_then(as_index), place.line, || excerpt(place.text));
    }

    #[inline]
    fn push_value(&mut self, value: Option<i64>, line: u64, text: impl FnOnce() -> String) {
        let row = self.rows;
        match (self.last, value) {
            (Some(from), Some(value)) => {
                let size = value - from;
                if let Some(step) = self.steps.iter_mut().find(|step| step.size == size) {
                    step.count += 1;
                } else if self.steps.len() < TALLIED_STEPS || size.abs() == 1 {
                    self.steps.push(Step { size, count: 1, from, row, line });
                }
            }
            (_, None) if self.stray.is_none() => {
                self.stray = Some(Stray { text: text(), row, line })
            }
            _ => {}
        }
        if row == 0 {
            self.first = value;
        }
        self.rows += 1;
        self.last = value;
    }

    fn count(&self, size: i64) -> usize {
        self.steps.iter().find(|step| step.size == size).map_or(0, |step| step.count)
    }

    /// The entries that are one more than the one before.
    pub fn ups(&self) -> usize {
        self.count(1)
    }

    /// The commonest step other than 0. One that occurs only once says nothing, so 1 is assumed.
    pub fn step(&self) -> i64 {
        let repeated = self.steps.iter().filter(|step| step.size != 0 && step.count > 1);
        let commonest = repeated.max_by_key(|step| (step.count, -step.size.abs(), step.size));
        commonest.map_or(1, |step| step.size)
    }

    /// Whether every entry is an index, and all have that step.
    #[inline]
    pub fn is_flawless(&self) -> bool {
        self.stray.is_none() && self.steps.len() < 2 && self.count(self.step()) + 1 == self.rows
    }

    /// The same, with a step to show for it.
    pub fn is_regular(&self) -> bool {
        self.rows > 1 && self.is_flawless()
    }

    /// Whether nothing so far rules out a constant step other than 0.
    #[inline]
    pub fn may_count(&self) -> bool {
        self.stray.is_none() && self.steps.len() < 2 && self.count(0) == 0
    }

    pub fn is_constant(&self) -> bool {
        self.count(0) + 1 == self.rows
    }

    /// Whether at least half of the entries count up by one: enough, where indices are expected.
    pub fn mostly_counts_up(&self) -> bool {
        self.ups() > 0 && 2 * self.ups() + 1 >= self.rows
    }

    /// Whether so many entries have one step that the others must be mistakes. Entries that also
    /// take that step backwards merely alternate.
    pub fn counts(&self) -> bool {
        let step = self.step();
        let count = self.count(step);
        count > 1 && 2 * count >= self.rows && self.count(-step) == 0
    }

    /// Whether chance hardly explains that they count. Small terms often repeat some step once.
    pub fn clearly_counts(&self) -> bool {
        self.counts() && (self.step().abs() == 1 || self.count(self.step()) > 2)
    }

    /// The indices, or the first reason why these are none.
    pub fn indexing(&self) -> Result<Indexing, Error> {
        let step = self.step();
        let odd = self.steps.iter().find(|odd| odd.size != step);
        match (&self.stray, odd) {
            (Some(stray), _) if odd.is_none_or(|odd| stray.row < odd.row) => {
                let is_empty = stray.text.is_empty();
                let cause =
                    if is_empty { Cause::EmptyCell } else { Cause::BadIndex(stray.text.clone()) };
                Err(cause.at(stray.line))
            }
            (_, Some(odd)) => {
                let previous = odd.from;
                let found = previous + odd.size;
                // Only in order and with a usual step does a jump show a row to be missing.
                let is_ordered =
                    self.steps.iter().all(|other| other.size.signum() == step.signum());
                let is_gap =
                    is_ordered && odd.size % step == 0 && 2 * self.count(step) + 2 >= self.rows;
                Err(if is_gap {
                    Cause::MissingRow { previous, found, missing: previous + step }.at(odd.line)
                } else {
                    Cause::IndexStep { previous, found }.at(odd.line)
                })
            }
            _ => Ok(Indexing { least: self.first.min(self.last).ok_or(Cause::Empty)?, step }),
        }
    }
}
