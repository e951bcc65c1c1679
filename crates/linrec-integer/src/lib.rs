//! Huge integers and fractions, kept in the radix that they came in.
//!
//! Converting a term from decimal to binary costs more than everything else that linrec does with
//! it, and nothing needs it: a residue is a dot product of limbs with powers of the radix,
//! whatever the radix is.

mod arena;
pub mod big;
mod clear;
mod gcd;
mod integer;
mod number;
mod residues;
mod system;

pub use arena::{Arena, SealedArena, Slot};
pub use clear::{cleared, common_denominator, scaled};
pub use integer::{Integer, Radix};
pub use number::{Number, ParseNumberError};
pub use residues::{Rows, reduce, reduce_limbs, residues, residues_modulo, residues_of_words};
pub use system::{Fractions, solve_system};
