//! A result against data: a recurrence against terms, or relations against a table.

mod constant;
mod holonomic;
mod relations;
mod verification;

pub(crate) use holonomic::first_exception;
use linrec_context::Context;
use linrec_modular::Prime;
pub use verification::{Gap, Mismatch, Verdict, Verification};

use crate::sequence::residues;
use crate::{Answer, Error, Evaluator, NoResult, Number, Recurrence, Sequence, Solver, Table};

/// What a result is checked against.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Data<'a> {
    /// For a recurrence of either kind. They start at its offset, or later.
    Terms(&'a Sequence),
    /// For relations.
    Table(&'a Table),
}

impl<'a> From<&'a Sequence> for Data<'a> {
    fn from(sequence: &'a Sequence) -> Self {
        Self::Terms(sequence)
    }
}

impl<'a> From<&'a Table> for Data<'a> {
    fn from(table: &'a Table) -> Self {
        Self::Table(table)
    }
}

impl Solver {
    /// Checks a result of any kind: exactly, or under its own modulus if it has one.
    ///
    /// Terms are compared with what a recurrence gives at their indices. Relations hold no cells,
    /// so each is tested at every shift within the table. A check that can test nothing fails.
    pub fn check<'a>(
        &self,
        answer: &Answer,
        data: impl Into<Data<'a>>,
    ) -> Result<Verification, Error> {
        match (answer, data.into()) {
            (Answer::Constant(found), Data::Terms(terms)) => {
                constant::verify(self, &found.recurrence, terms)
            }
            (Answer::Holonomic(found), Data::Terms(terms)) => holonomic::verify(self, found, terms),
            (Answer::Relations(found), Data::Table(table)) => {
                relations::verify(found, table, &self.context()?)
            }
            (Answer::None(none), _) => Err(nothing_to("verify", none)),
            (Answer::Relations(_), Data::Terms(_)) => {
                Err(Error::Table("relations are checked against a table, not terms".to_owned()))
            }
            (_, Data::Table(_)) => {
                Err(Error::Table("a recurrence is checked against terms, not a table".to_owned()))
            }
        }
    }
}

impl Answer {
    /// Checks this result against terms or a table: see [`Solver::check`].
    ///
    /// ```
    /// use linrec::{Answer, Recurrence, Sequence};
    ///
    /// let fibonacci = Answer::from(Recurrence::new([1, 1], [0, 1])?);
    /// let later = Sequence::new([55, 89, 145]).with_offset(10)?;
    /// assert_eq!(fibonacci.verify(&later)?.mismatch().unwrap().index(), Some(12));
    /// # Ok::<(), linrec::Error>(())
    /// ```
    pub fn verify<'a>(&self, data: impl Into<Data<'a>>) -> Result<Verification, Error> {
        Solver::new().check(self, data)
    }
}

/// The error of using a "none" as a result.
pub(crate) fn nothing_to(verb: &str, none: &NoResult) -> Error {
    Error::Evaluation(format!("there is no result to {verb}: {none}"))
}

pub(crate) fn verify(
    solver: &Solver,
    recurrence: &Recurrence,
    sequence: &Sequence,
) -> Result<Verdict, Error> {
    let failure = constant::first_wrong_index(solver, recurrence, sequence)?;
    Ok(failure.map_or(Verdict::Holds, Verdict::FailsAt))
}

/// There must be terms, and none before the recurrence's offset.
fn require_terms_from(offset: i64, sequence: &Sequence) -> Result<(), Error> {
    if sequence.terms().is_empty() {
        return Err(Error::NoTerms);
    }
    if sequence.offset() < offset {
        return Err(Error::DifferentOffsets { sequence: sequence.offset(), recurrence: offset });
    }
    Ok(())
}

fn prime(modulus: Option<u64>) -> Result<Option<Prime>, Error> {
    modulus.map(|value| Prime::new(value).ok_or(Error::CompositeModulus(value))).transpose()
}

/// The first terms of a sequence, which its own earlier terms do not determine. They are compared
/// with what the result gives there, and the recurrence is then checked on the rest.
struct Head {
    offset: i64,
    /// Reduced, if the result has a modulus.
    terms: Vec<Number>,
}

/// How far a head agrees with a result.
enum Agreement {
    Whole,
    DiffersAt(i64),
    /// The result gives no term at this index or later, for this reason.
    EndsAt {
        index: i64,
        reason: Error,
    },
}

impl Head {
    /// At least `order` terms, and all before the index `start_end`, as far as there are any.
    fn new(
        sequence: &Sequence,
        order: usize,
        start_end: i64,
        prime: Option<Prime>,
        context: &Context,
    ) -> Result<Self, Error> {
        let in_start = usize::try_from(start_end - sequence.offset()).unwrap_or(0);
        let terms = &sequence.terms()[..order.max(in_start).min(sequence.terms().len())];
        let terms = match prime {
            None => terms.to_vec(),
            Some(prime) => {
                let name = |position| format!("a({})", sequence.index(position));
                residues(terms, *prime, context, name)?.into_iter().map(Number::from).collect()
            }
        };
        Ok(Self { offset: sequence.offset(), terms })
    }

    /// The first index after it.
    fn end(&self) -> i64 {
        self.offset + self.terms.len() as i64
    }

    fn compare(&self, evaluator: &Evaluator<'_>) -> Result<Agreement, Error> {
        let computed = evaluator.consecutive(self.offset, self.terms.len() as u64)?;
        for (index, (given, computed)) in (self.offset..).zip(self.terms.iter().zip(computed)) {
            match computed {
                Ok(term) if term == *given => {}
                Ok(_) => return Ok(Agreement::DiffersAt(index)),
                Err(reason @ Error::Evaluation(_)) => {
                    return Ok(Agreement::EndsAt { index, reason });
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Agreement::Whole)
    }
}
