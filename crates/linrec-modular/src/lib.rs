//! Word-size modular arithmetic: primes, SIMD kernels, the NTT and polynomial products.
//!
//! An algorithm is written once, as a [`Job`] over the [`Lanes`] trait. [`Moduli::run`] compiles
//! it for every kernel and runs the one that was chosen.

mod combination;
mod convolver;
mod elimination;
mod filter;
mod kernel;
mod lanes;
mod modulus;
mod newton;
mod ntt;
mod packed;
mod panel;
mod polynomial;
mod prime;
mod reducer;
mod row_filter;
mod scratch;
mod sheet;
pub mod stored;
mod supply;
mod workspace;

pub use combination::{linear_combination, multiply_add};
pub use convolver::{Convolver, Spectrum};
pub use elimination::Elimination;
pub use filter::Filter;
pub use kernel::{Kernel, KernelError};
pub use lanes::{
    Block, Factor, Job, LANES, Lanes, Moduli, SUM_CAPACITY, StoredFactor, Words, padded, write,
};
pub use modulus::Modulus;
pub use newton::{SeriesArithmetic, extend_reciprocal};
pub use packed::PackedRows;
pub use polynomial::{Fraction, trim, trimmed};
pub use prime::Prime;
pub use reducer::{Limbs, Reducer};
pub use row_filter::{RowFilter, Rows, Shape, Sums};
pub use sheet::Sheet;
pub use supply::{PRIME_BITS, deep_primes, drawn_primes, primes};
pub use workspace::Workspace;
