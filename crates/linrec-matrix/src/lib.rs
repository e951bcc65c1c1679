//! Powers of a sparse integer matrix applied to a vector, modulo primes and exactly.
//!
//! An [`Automaton`] is the matrix with its two vectors. A [`Machine`] adds a circuit of additions
//! that applies the matrix with fewer operations than it has entries.

mod automaton;
mod circuit;
mod exact;
mod residues;
mod single;

pub use automaton::{Automaton, Entry, Rows};
pub use circuit::Machine;
pub use exact::ExactVector;
pub use residues::ResidueVector;
