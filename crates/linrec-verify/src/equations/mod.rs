//! Given equations against given values, one by one, to name the first that fails.

mod arithmetic;
pub mod polynomial;
pub mod table;

use linrec_integer::Number;
use linrec_modular::Modulus;

/// The terms of a sequence, or the cells of a table with the last index varying fastest.
#[derive(Clone, Copy, Debug)]
pub enum Values<'a> {
    /// Integers or fractions.
    Exact(&'a [Number]),
    /// Reduced residues.
    Residues(Modulus, &'a [u64]),
}
