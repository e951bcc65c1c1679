//! Polynomials over a big prime field, with the steps of long division.

use linrec_modular::trim;
use num_bigint::BigInt;
use rayon::prelude::*;

use super::field::Field;

/// The products of words in one task.
const TASK_PRODUCTS: usize = 1 << 15;

/// The coefficients side by side, lowest degree first, without leading zeros.
pub(super) struct Polynomial<'a> {
    field: &'a Field,
    words: Vec<u64>,
}

/// x^shift·(low + high·x).
pub(super) struct Binomial {
    shift: usize,
    low: Vec<u64>,
    high: Vec<u64>,
}

impl<'a> Polynomial<'a> {
    pub(super) fn new(field: &'a Field, coefficients: &[BigInt]) -> Self {
        let mut polynomial = Self {
            field,
            words: coefficients.par_iter().flat_map_iter(|value| field.element(value)).collect(),
        };
        polynomial.trim();
        polynomial
    }

    pub(super) fn power_of_x(field: &'a Field, degree: usize) -> Self {
        Self { field, words: [&field.zero().repeat(degree), field.one()].concat() }
    }

    /// The degree plus one.
    pub(super) fn length(&self) -> usize {
        self.words.len() / self.field.width()
    }

    /// Zero outside the polynomial, where a degree below zero has wrapped around to.
    #[inline]
    pub(super) fn coefficient(&self, degree: usize) -> &[u64] {
        let width = self.field.width();
        if degree < self.length() {
            &self.words[degree * width..][..width]
        } else {
            self.field.zero()
        }
    }

    fn trim(&mut self) {
        trim(&mut self.words);
        // The leading coefficient keeps all its words.
        self.words.resize(self.words.len().next_multiple_of(self.field.width()), 0);
    }

    /// Minus the top two terms of the quotient by a divisor that is no longer.
    /// `inverse` is that of the divisor's leading coefficient.
    pub(super) fn leading_quotient(&self, divisor: &Self, inverse: &[u64]) -> Binomial {
        let field = self.field;
        let top = self.length() - 1;
        let divisor_top = divisor.length() - 1;
        let cancelling = |coefficient: &[u64]| field.negative(&field.product(coefficient, inverse));
        let high = cancelling(self.coefficient(top));
        if top == divisor_top {
            return Binomial { shift: 0, low: high, high: field.zero().to_vec() };
        }
        let mut next = self.coefficient(top - 1).to_vec();
        field.add_products(
            &mut next,
            [[&high, divisor.coefficient(divisor_top.wrapping_sub(1))]],
            &mut field.zero().to_vec(),
        );
        Binomial { shift: top - divisor_top - 1, low: cancelling(&next), high }
    }

    /// Adds `factor`·`other`, on all threads.
    pub(super) fn add_multiple(&mut self, other: &Self, factor: &Binomial) {
        let field = self.field;
        let width = self.field.width();
        let start = factor.shift * width;
        let end = (factor.shift + other.length() + 1) * width;
        self.words.resize(self.words.len().max(end), 0);
        let coefficients = self.words[start..end].par_chunks_mut(width).enumerate();
        coefficients.with_min_len(TASK_PRODUCTS.div_ceil(width * width)).for_each_init(
            || field.zero().to_vec(),
            |scratch, (degree, sum)| {
                let pairs = [
                    [&factor.low, other.coefficient(degree)],
                    [&factor.high, other.coefficient(degree.wrapping_sub(1))],
                ];
                field.add_products(sum, pairs, scratch);
            },
        );
        self.trim();
    }
}
