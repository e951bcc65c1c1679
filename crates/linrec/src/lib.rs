//! Finds the exact minimal linear recurrence of a sequence of huge integers or fractions.
//!
//! ```
//! use linrec::{BigInt, Status};
//!
//! let terms = [1, 14, 154, 1696, 18684, 205832, 2267544, 24980352].map(BigInt::from);
//! let solution = linrec::find(terms)?;
//!
//! // a(n) = 11·a(n−1) + 2·a(n−3)
//! assert_eq!(solution.status(), Status::Confirmed);
//! assert_eq!(solution.recurrence().coefficients(), [11.into(), 0.into(), 2.into()]);
//! # Ok::<(), linrec::Error>(())
//! ```
//!
//! [`find`] takes [`BigInt`]s, [`BigRational`]s, machine integers or parsed [`Number`]s.
//! A [`Solver`] adds a modulus, a thread count, progress and cancellation, and proves recurrences
//! from a [`TransferMatrix`]: your own, or one that it builds for a [`Strip`] or a [`Lattice`].
//! An [`Evaluator`] computes far terms, sums and growth constants, and a
//! [`RingRecurrence`] computes over a type of your own.
//!
//! [`Solver::search`] takes any [`Question`], about constant coefficients, polynomial ones or the
//! relations of a table. Its [`Answer`] is a result or a reasoned "none", and can be shown, saved
//! and loaded.

mod answer;
mod error;
mod evaluator;
mod family;
mod fit;
mod holonomic;
mod identity;
mod matrix_terms;
mod member;
mod method;
mod names;
mod question;
mod recurrence;
mod relations;
mod residues;
mod ring;
mod scale;
mod sequence;
mod solution;
mod solver;
mod strip;
mod transfer;
mod verify;

pub use answer::{Answer, Constant, Kind, LoadError, NoResult, Origin, Reason, Warning};
pub use error::Error;
pub use evaluator::Evaluator;
pub use family::Family;
pub use holonomic::Holonomic;
pub use identity::Identify;
pub use linrec_context::{Canceller, CheckpointError, Progress, Stage};
pub use linrec_evaluate::growth::{ClassGrowth, Growth};
pub use linrec_integer::{Number, ParseNumberError};
pub use linrec_modular::{Kernel, KernelError};
pub use linrec_multimodular::Shard;
pub use linrec_transfer::Lattice;
pub use matrix_terms::MatrixTerms;
pub use member::Member;
pub use method::{Method, Trial};
pub use names::Listing;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use question::Question;
pub use recurrence::Recurrence;
pub use relations::{MonomialOrder, Relations, RelationsMethod, Table};
pub use residues::{Agreement, ResidueFile, Residues, ResiduesRead, SetAside, TooFewPrimes};
pub use ring::RingRecurrence;
pub use sequence::Sequence;
pub use solution::{Break, Caution, NoRecurrence, Solution, Status};
pub use solver::Solver;
pub use strip::{Graph, GraphFile, OddEdge, Strip};
pub use transfer::TransferMatrix;
pub use verify::{Data, Gap, Mismatch, Verdict, Verification};

/// The minimal recurrence of the terms, checked exactly on all of them, with the first at index 0.
///
/// Fails with [`Error::NoRecurrence`] unless the terms are more than twice as many as the
/// recurrence is long. See [`Solver::find`] for the cost.
pub fn find(terms: impl IntoIterator<Item = impl Into<Number>>) -> Result<Solution, Error> {
    Solver::new().find(&Sequence::new(terms))
}

/// Whether a word is a prime, and so can be a [`Solver::modulus`]. The test is deterministic.
pub fn is_prime(value: u64) -> bool {
    linrec_modular::Prime::new(value).is_some()
}
