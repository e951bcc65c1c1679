//! What a search gives: a recurrence, or the reason why there is none.

use linrec_verify::holonomic::Evidence;
use num_bigint::BigInt;

/// The end of a search.
#[derive(Debug, PartialEq, Eq)]
pub enum Finding {
    /// The recurrence of least order, and for it least degree.
    Found(Guess),
    /// No recurrence within the bounds has enough equations to spare.
    None(Shortfall),
}

/// A recurrence that has passed the exact check.
#[derive(Debug, PartialEq, Eq)]
pub struct Guess {
    /// p₀ to p_r, each ascending in n and without leading zeros.
    pub polynomials: Vec<Vec<BigInt>>,
    /// What the check found.
    pub evidence: Evidence,
    /// Whether it has [`spare_needed`](crate::spare_needed) equations to spare. If not, it has at
    /// least one, and the search allowed that.
    pub confirmed: bool,
}

/// What was searched in vain, and what the terms lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortfall {
    /// The count of terms.
    pub terms: usize,
    /// The highest order that was searched.
    pub max_order: usize,
    /// The highest degree that was searched. Without one, all that the terms can support were.
    pub max_degree: Option<usize>,
    /// The equations that a recurrence had to have to spare.
    pub spare_needed: usize,
    /// Whether the last two terms are zero. An equation among zeros is no evidence.
    pub ends_in_zeros: bool,
}
