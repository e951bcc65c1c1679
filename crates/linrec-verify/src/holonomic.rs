//! The exact check of Σ pᵢ(n)·a(n − i) = 0 on every term, and the count of its evidence.

use linrec_modular::Prime;
use num_bigint::BigInt;
use rayon::prelude::*;

/// What the terms say of a recurrence with polynomial coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence {
    /// The position from which every equation holds.
    pub first: usize,
    /// The count of terms that the recurrence does not give: up to `first`, and up to the last
    /// position at which p₀ is zero.
    pub stored: usize,
    /// The equations that hold, less the unknowns and the exceptional terms. An equation that only
    /// says 0 = 0 does not count, and nothing does if p₀ or the last polynomial is zero.
    pub spare: isize,
}

struct Equation {
    holds: bool,
    has_terms: bool,
    has_products: bool,
    determines: bool,
}

impl Equation {
    /// From the values pᵢ(n) and the terms a(n − i).
    fn new<'a, T: Default + PartialEq + 'a>(
        values: &[T],
        terms: impl Iterator<Item = &'a T> + Clone,
        holds: bool,
    ) -> Self {
        let zero = T::default();
        let has_products =
            values.iter().zip(terms.clone()).any(|(value, term)| *value != zero && *term != zero);
        Self {
            holds,
            has_terms: terms.take(values.len()).any(|term| *term != zero),
            has_products,
            determines: values[0] != zero,
        }
    }
}

impl Evidence {
    /// Over the integers. The polynomials have no leading zeros.
    pub fn exact(polynomials: &[Vec<BigInt>], terms: &[BigInt], offset: i64) -> Self {
        Self::count(polynomials, terms.len(), |position| {
            let (n, earlier) = (offset + position as i64, terms[..=position].iter().rev());
            let values: Vec<BigInt> = polynomials
                .iter()
                .map(|p| p.iter().rfold(BigInt::ZERO, |value, c| value * n + c))
                .collect();
            let sum: BigInt =
                values.iter().zip(earlier.clone()).map(|(value, term)| value * term).sum();
            Equation::new(&values, earlier, sum == BigInt::ZERO)
        })
    }

    /// The same modulo a prime.
    pub fn modulo(prime: Prime, polynomials: &[Vec<u64>], terms: &[u64], offset: i64) -> Self {
        Self::count(polynomials, terms.len(), |position| {
            let (n, earlier) = (
                (offset as i128 + position as i128).rem_euclid(prime.get().into()) as u64,
                terms[..=position].iter().rev(),
            );
            let values: Vec<u64> = polynomials
                .iter()
                .map(|p| p.iter().rfold(0, |value, &c| prime.add(prime.mul(value, n), c)))
                .collect();
            let sum = values
                .iter()
                .zip(earlier.clone())
                .fold(0, |sum, (&value, &term)| prime.add(sum, prime.mul(value, term)));
            Equation::new(&values, earlier, sum == 0)
        })
    }

    fn count<T>(
        polynomials: &[Vec<T>],
        terms: usize,
        equation: impl Fn(usize) -> Equation + Send + Sync,
    ) -> Self {
        let order = polynomials.len() - 1;
        let equations: Vec<Equation> = (order..terms).into_par_iter().map(equation).collect();
        let exceptional =
            equations.iter().rposition(|equation| !equation.holds).map_or(0, |last| last + 1);
        let undetermined =
            equations.iter().rposition(|equation| !equation.determines).map_or(0, |last| last + 1);
        let count = |counts: fn(&&Equation) -> bool| {
            equations[exceptional..].iter().filter(counts).count() as isize
        };
        // Zeros in the terms can split the system, so the unknowns in use must have their own spare.
        let (all, used) = (
            polynomials.len() * polynomials.iter().map(Vec::len).max().unwrap_or(0),
            polynomials.iter().map(Vec::len).sum::<usize>(),
        );
        let spare = (count(|equation| equation.has_terms) - all as isize)
            .min(count(|equation| equation.has_products) - used as isize);
        let is_proper = !polynomials[0].is_empty() && !polynomials[order].is_empty();
        Self {
            first: order + exceptional,
            stored: order + exceptional.max(undetermined),
            spare: if is_proper { spare + 1 - exceptional as isize } else { 0 },
        }
    }
}
