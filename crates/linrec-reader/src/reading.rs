//! How an input was read, in words for the user.

use std::fmt;

use linrec_integer::Number;

use crate::error::excerpt;

/// A sequence as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms {
    /// The offset of the options, or else the least index divided by the step, or an OEIS entry's
    /// offset. A list has none.
    pub first_index: Option<i64>,
    /// At least one term, in the order of their indices.
    pub terms: Vec<Number>,
    /// Such as "a list".
    pub(crate) form: String,
    pub(crate) indexing: Option<Indexing>,
    pub(crate) skipped: Skipped,
}

/// Indices with a constant step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Indexing {
    pub least: i64,
    /// Negative if they count down.
    pub step: i64,
}

impl Indexing {
    pub fn offset(self) -> i64 {
        self.least.div_euclid(self.step.abs())
    }
}

impl Terms {
    pub(crate) fn list(terms: Vec<Number>, form: impl Into<String>) -> Self {
        let skipped = Skipped::default();
        Self { first_index: None, terms, form: form.into(), indexing: None, skipped }
    }

    /// Puts terms that are in the order of the file into that of their indices.
    pub(crate) fn indexed(mut self, indexing: Indexing) -> Self {
        if indexing.step < 0 {
            self.terms.reverse();
        }
        Self { first_index: Some(indexing.offset()), indexing: Some(indexing), ..self }
    }

    /// Whether both have indices, and those differ in their step or their class modulo it.
    pub fn is_out_of_step_with(&self, other: &Self) -> bool {
        let class = |it: Indexing| [it.step.abs(), it.least.rem_euclid(it.step.abs())];
        self.indexing.zip(other.indexing).is_some_and(|(own, other)| class(own) != class(other))
    }

    /// One line on how the terms were read, if the first of them gets this index.
    pub fn describe(&self, offset: i64) -> String {
        self.describe_count(self.terms.len(), offset)
    }

    /// The same after this many terms have been taken out.
    pub fn describe_count(&self, count: usize, offset: i64) -> String {
        let form = &self.form;
        let mut line = match count {
            1 => format!("read 1 term, a({offset}), from {form}"),
            count => {
                let last = i128::from(offset) + count as i128 - 1;
                format!("read {count} terms, a({offset}) to a({last}), from {form}")
            }
        };
        if let Some(Indexing { least, step }) = self.indexing {
            if step < 0 {
                line += "; the indices count down, so the order is reversed";
            }
            let step = step.abs();
            if step > 1 {
                let shift = match i128::from(least) - i128::from(step) * i128::from(offset) {
                    0 => String::new(),
                    shift @ 1.. => format!(" + {shift}"),
                    shift => format!(" - {}", -shift),
                };
                line += &format!(
                    "; the indices have step {step}, so a(k) is the row n = {step}k{shift} and the \
                     offset is {offset}"
                );
            }
        }
        format!("{line}{}", self.skipped)
    }
}

/// The lines that were skipped although they hold a digit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Skipped {
    /// The first few, by number and text.
    shown: Vec<(u64, String)>,
    count: u64,
}

impl Skipped {
    /// More would not fit a line.
    const SHOWN: usize = 3;

    pub fn note(&mut self, line: u64, text: &[u8]) {
        if !text.iter().any(u8::is_ascii_digit) {
            return;
        }
        self.count += 1;
        // Comments come first in most files, but a title is the likelier to hold a term.
        let is_comment = |text: &[u8]| text.trim_ascii_start().starts_with(b"#");
        if self.shown.len() == Self::SHOWN && !is_comment(text) {
            let comment = self.shown.iter().rposition(|(_, text)| is_comment(text.as_bytes()));
            self.shown.remove(comment.unwrap_or(0));
        }
        if self.shown.len() < Self::SHOWN {
            self.shown.push((line, excerpt(text.trim_ascii())));
        }
    }
}

/// Nothing, or a clause that begins with a semicolon.
impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, (line, text)) in self.shown.iter().enumerate() {
            write!(f, "{} line {line} \"{text}\"", if at == 0 { "; skipped" } else { "," })?;
        }
        match self.count - self.shown.len() as u64 {
            0 => Ok(()),
            more => write!(f, " and {more} more with digits"),
        }
    }
}

/// A box of integers or fractions in any number of dimensions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// The length of each dimension. There is at least one, and none is zero.
    pub shape: Vec<usize>,
    /// Row-major: the last index varies fastest.
    pub values: Vec<Number>,
    /// One line on how it was read.
    pub description: String,
    /// What was read as data, although it counts up as labels do.
    pub possible_labels: Option<crate::Labels>,
}
