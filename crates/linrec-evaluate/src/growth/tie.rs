//! Proofs that several roots of S = Π (1 − λᵢ·x) share the largest size.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use linrec_context::{Context, Interruption};

use super::interval::Interval;
use crate::series::Series;

/// The factor of S with those roots whose negatives are not roots.
pub(super) struct Unpaired(Vec<IBig>);

impl Unpaired {
    /// The calling thread must not belong to the context's pool.
    pub(super) fn new(polynomial: &[IBig], context: &Context) -> Result<Self, Interruption> {
        let mirror = |(degree, s): (usize, &IBig)| if degree % 2 == 1 { -s } else { s.clone() };
        let numerator = polynomial.iter().enumerate().map(mirror).collect();
        let quotient = Series { numerator, denominator: polynomial.to_vec() };
        Ok(Self(quotient.in_lowest_terms(context)?.denominator))
    }

    /// Whether it certainly has no real root of this size. Any root of S of that size then shares
    /// it with its conjugate or its negative.
    pub(super) fn avoids(&self, size: &Interval) -> bool {
        let is_no_root = |pole: &Interval| pole.evaluate(&self.0).is_positive().is_some();
        size.recip().is_some_and(|pole| is_no_root(&pole) && is_no_root(&pole.neg()))
    }
}

/// If one root dominates, its ratio to any other size is above 1 + 2 to the minus this.
///
/// That root λ is real, and λ² − μ·μ̄ is an algebraic integer other than zero. It has at most
/// D = L²·(L − 1)/2 conjugates, each below 2λ², and their product is at least 1. So it is above
/// (2λ²)^(1−D), and 1 − |μ/λ| is above (2λ²)^−D.
pub(super) fn separation_bits(polynomial: &[IBig]) -> usize {
    let degree = polynomial.len() - 1;
    let conjugates = degree.saturating_mul(degree).saturating_mul(degree - 1) / 2;
    // The largest root is at most twice the largest |s_j|^(1/j).
    let root_bits = (1..).zip(&polynomial[1..]).map(|(j, s)| s.bit_len().div_ceil(j) + 1).max();
    conjugates.saturating_mul(2 * root_bits.unwrap_or(0) + 1)
}
