//! Powers of a sparse integer matrix applied to a vector, modulo primes and exactly.
//!
//! An [`Automaton`] is the matrix with its two vectors. A [`Machine`] adds a circuit of additions
//! that applies the matrix with fewer operations than it has entries.

mod automaton;
mod barrett;
mod circuit;
mod constants;
mod exact;
mod machine;
mod residues;
mod rows;
mod single;

pub use automaton::Automaton;
pub use constants::Constants;
pub use exact::ExactVector;
pub use machine::Machine;
pub use residues::ResidueVector;
pub use rows::{Entry, Rows};
