//! The exact check of Σ pᵢ(n)·a(n − i) = 0 on every term, and the count of its evidence.

use rayon::prelude::*;

use crate::ring::Ring;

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

impl Evidence {
    /// Checks every equation in a ring. The polynomials have no leading zeros.
    pub fn new<R: Ring>(
        ring: &R,
        polynomials: &[Vec<R::Element>],
        terms: &[R::Element],
        offset: i64,
    ) -> Self {
        let order = polynomials.len() - 1;
        let equation = |position: usize| {
            let n = ring.integer(i128::from(offset) + position as i128);
            Equation::new(ring, polynomials, &n, &terms[position - order..=position])
        };
        let equations: Vec<Equation> = (order..terms.len()).into_par_iter().map(equation).collect();
        let exceptional = count_to_last(&equations, |equation| !equation.holds);
        let undetermined = count_to_last(&equations, |equation| !equation.determines);
        let is_proper = !polynomials[0].is_empty() && !polynomials[order].is_empty();
        let surplus = surplus(polynomials, &equations[exceptional..]);
        Self {
            first: order + exceptional,
            stored: order + exceptional.max(undetermined),
            spare: if is_proper { surplus - exceptional as isize } else { 0 },
        }
    }
}

/// What the equation at one n shows.
struct Equation {
    holds: bool,
    /// Whether some a(n − i) is not zero.
    has_terms: bool,
    /// Whether some pᵢ(n)·a(n − i) is not zero.
    has_products: bool,
    /// Whether p₀(n) is not zero, so that it gives a(n).
    determines: bool,
}

impl Equation {
    /// For the terms a(n − r) to a(n).
    fn new<R: Ring>(
        ring: &R,
        polynomials: &[Vec<R::Element>],
        n: &R::Element,
        terms: &[R::Element],
    ) -> Self {
        let zero = R::Element::default();
        let values: Vec<_> = polynomials.iter().map(|p| value_at(ring, p, n)).collect();
        let mut sum = zero.clone();
        let mut has_products = false;
        for (value, term) in values.iter().zip(terms.iter().rev()) {
            let product = ring.product(value, term);
            has_products |= product != zero;
            ring.add(&mut sum, product);
        }
        Self {
            holds: sum == zero,
            has_terms: terms.iter().any(|term| *term != zero),
            has_products,
            determines: values[0] != zero,
        }
    }
}

fn value_at<R: Ring>(ring: &R, polynomial: &[R::Element], n: &R::Element) -> R::Element {
    let mut value = R::Element::default();
    for coefficient in polynomial.iter().rev() {
        value = ring.product(&value, n);
        ring.add(&mut value, coefficient.clone());
    }
    value
}

/// The count of equations up to and including the last of a kind.
fn count_to_last(equations: &[Equation], is_of_kind: fn(&Equation) -> bool) -> usize {
    equations.iter().rposition(is_of_kind).map_or(0, |last| last + 1)
}

/// The equations beyond those that determine the coefficients up to scale.
///
/// Zeros in the terms can split the system, so the coefficients in use must have a surplus of
/// their own, beside that over all the coefficients of this order and degree.
fn surplus<T>(polynomials: &[Vec<T>], equations: &[Equation]) -> isize {
    let lengths = polynomials.iter().map(Vec::len);
    let all = polynomials.len() * lengths.clone().max().unwrap_or(0);
    let used: usize = lengths.sum();
    let with_terms = equations.iter().filter(|equation| equation.has_terms).count();
    let with_products = equations.iter().filter(|equation| equation.has_products).count();
    (with_terms as isize - all as isize).min(with_products as isize - used as isize) + 1
}
