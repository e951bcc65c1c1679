//! Terms with their indices.

use linrec_context::Context;
use linrec_integer::{residues_modulo, residues_of_words};
use linrec_modular::Modulus;

use crate::{Error, Number};

/// Consecutive terms a(offset), a(offset + 1), …
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sequence {
    offset: i64,
    terms: Vec<Number>,
}

impl Sequence {
    /// Terms from index 0. Takes time linear in their size.
    pub fn new(terms: impl IntoIterator<Item = impl Into<Number>>) -> Self {
        Self { offset: 0, terms: terms.into_iter().map(Into::into).collect() }
    }

    /// The same terms from another index, at most 10^18 in size.
    pub fn with_offset(self, offset: i64) -> Result<Self, Error> {
        Ok(Self { offset: checked_offset(offset)?, ..self })
    }

    /// The index of the first term.
    pub fn offset(&self) -> i64 {
        self.offset
    }

    /// The terms.
    pub fn terms(&self) -> &[Number] {
        &self.terms
    }

    /// The index of the term at a position.
    pub(crate) fn index(&self, position: usize) -> i64 {
        self.offset + position as i64
    }

    pub(crate) fn residues(&self, modulus: Modulus, context: &Context) -> Result<Vec<u64>, Error> {
        residues(&self.terms, modulus, context, |position| format!("a({})", self.index(position)))
    }
}

/// The limit leaves room to add any count of terms that fits in memory.
pub(crate) fn checked_offset(offset: i64) -> Result<i64, Error> {
    if offset.unsigned_abs() <= 10u64.pow(18) {
        Ok(offset)
    } else {
        Err(Error::OffsetOutOfRange(offset))
    }
}

/// Numbers modulo a word. `name` says what the one at a position is called in an error.
pub(crate) fn residues(
    numbers: &[Number],
    modulus: Modulus,
    context: &Context,
    name: impl Fn(usize) -> String,
) -> Result<Vec<u64>, Error> {
    if let Some(residues) = residues_of_words(modulus, numbers) {
        return Ok(residues);
    }
    let reduced = context.threads.install(|| residues_modulo(context.kernel, modulus, numbers));
    reduced.map_err(|position| Error::NotInvertible {
        what: name(position),
        modulus: modulus.get().to_string(),
    })
}
