//! What a search is asked, and the one way to ask it.

use crate::{
    Answer, Error, MonomialOrder, NoResult, Reason, RelationsMethod, Residues, Sequence, Solver,
    Table, TransferMatrix, residues,
};

/// An input, with the kind of result to look for in it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Question<'a> {
    /// The minimal recurrence of terms, as from [`Solver::find`].
    Terms(&'a Sequence),
    /// The minimal recurrence of a transfer matrix, as from [`Solver::prove`].
    Matrix(&'a TransferMatrix),
    /// The exact minimal recurrence of terms that are known modulo primes. It takes no
    /// [`Solver::modulus`], and ignores the method, checkpoints and [`Solver::allow_unconfirmed`].
    Residues(&'a Residues),
    /// A recurrence with polynomial coefficients, as from [`Solver::holonomic`].
    Holonomic {
        /// The terms.
        sequence: &'a Sequence,
        /// The highest order to search, or else what the terms support.
        max_order: Option<usize>,
        /// The highest degree to search, or else what the terms support.
        max_degree: Option<usize>,
    },
    /// The relations of a table, as from [`Solver::relations`].
    Relations {
        /// The table.
        table: &'a Table,
        /// The order of the monomials.
        order: MonomialOrder,
        /// The algorithm.
        method: RelationsMethod,
    },
}

impl Solver {
    /// A result that has passed its exact check, or the reason why there is none.
    ///
    /// Finding nothing is an [`Answer::None`]. An error means that the search could not be made.
    pub fn search(&self, question: Question<'_>) -> Result<Answer, Error> {
        match question {
            Question::Terms(sequence) => match self.find(sequence) {
                Err(Error::NoRecurrence(none)) => Ok(self.none(Reason::TooFewTerms(none))),
                solution => solution.map(Answer::from),
            },
            Question::Matrix(matrix) => self.prove(matrix).map(Answer::from),
            Question::Residues(_) if self.modulus.is_some() => Err(Error::Residues(
                "residues bring their own primes, and take no modulus".to_owned(),
            )),
            Question::Residues(given) => residues::search(given, &self.context()?),
            Question::Holonomic { sequence, max_order, max_degree } => {
                self.search_holonomic(sequence, max_order, max_degree)
            }
            Question::Relations { table, order, method } => {
                let found = self.relations(table, order, method)?;
                Ok(found.map_or_else(|| self.none(table.too_small(order)), Answer::from))
            }
        }
    }

    pub(crate) fn none(&self, reason: Reason) -> Answer {
        Answer::None(NoResult::new(reason, self.modulus))
    }
}
