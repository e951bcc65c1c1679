//! A recurrence over numbers of the caller's own.

use std::collections::VecDeque;

use num_traits::{One, Zero};

use crate::Error;

/// a(n) = Σ c_j·a(n − j) from n = 0, over any commutative ring: a type with `+`, `*`, [`Zero`]
/// and [`One`].
///
/// ```
/// use linrec::{BigInt, RingRecurrence};
///
/// let exact = RingRecurrence::new([1, 2].map(BigInt::from), [2, 1].map(BigInt::from))?;
/// assert_eq!(exact.nth(100), BigInt::from(2).pow(100) + 1);
///
/// let real = RingRecurrence::new([0.5, 0.5], [0.0, 3.0])?;
/// assert_eq!(real.iter().take(4).collect::<Vec<f64>>(), [0.0, 3.0, 1.5, 2.25]);
/// assert!((real.nth(1000) - 2.0).abs() < 1e-9);
///
/// // A modular type: the integers modulo 2^32.
/// use std::num::Wrapping;
/// let fibonacci = RingRecurrence::new([Wrapping(1u32); 2], [Wrapping(0), Wrapping(1)])?;
/// assert_eq!(fibonacci.nth(3 << 40), Wrapping(0));
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RingRecurrence<T> {
    coefficients: Vec<T>,
    initial_terms: Vec<T>,
}

impl<T: Clone + Zero + One> RingRecurrence<T> {
    /// From c₁, c₂, … and at least as many initial terms. More make an exceptional start.
    pub fn new(
        coefficients: impl IntoIterator<Item = T>,
        initial_terms: impl IntoIterator<Item = T>,
    ) -> Result<Self, Error> {
        let coefficients: Vec<T> = coefficients.into_iter().collect();
        let initial_terms: Vec<T> = initial_terms.into_iter().collect();
        if initial_terms.len() < coefficients.len() {
            return Err(Error::TooFewInitialTerms {
                order: coefficients.len(),
                initial_terms: initial_terms.len(),
            });
        }
        Ok(Self { coefficients, initial_terms })
    }

    /// The term a(n), in O(L²·log n) operations, from xⁿ modulo the characteristic polynomial.
    pub fn nth(&self, n: u64) -> T {
        if let Some(term) = usize::try_from(n).ok().and_then(|n| self.initial_terms.get(n)) {
            return term.clone();
        }
        let skipped = self.initial_terms.len() - self.coefficients.len();
        let exponent = n - skipped as u64;
        let mut power = vec![T::one()];
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = square(&power);
            if exponent >> bit & 1 == 1 {
                power.insert(0, T::zero());
            }
            self.reduce(&mut power);
        }
        dot(power.iter().zip(&self.initial_terms[skipped..]))
    }

    /// Modulo the characteristic polynomial: from the top down, xᵏ becomes Σ c_j·x^(k − j).
    fn reduce(&self, polynomial: &mut Vec<T>) {
        while polynomial.len() > self.coefficients.len()
            && let Some(top) = polynomial.pop()
        {
            for (sum, coefficient) in polynomial.iter_mut().rev().zip(&self.coefficients) {
                add_product(sum, &top, coefficient);
            }
        }
    }

    /// All the terms, without end, in O(L) operations each.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let mut newest_first: VecDeque<T> =
            self.initial_terms.iter().rev().take(self.coefficients.len()).cloned().collect();
        self.initial_terms.iter().cloned().chain(std::iter::repeat_with(move || {
            let term = dot(self.coefficients.iter().zip(&newest_first));
            newest_first.push_front(term.clone());
            newest_first.pop_back();
            term
        }))
    }
}

fn square<T: Clone + Zero + One>(polynomial: &[T]) -> Vec<T> {
    let mut square = vec![T::zero(); (2 * polynomial.len()).saturating_sub(1)];
    for (degree, a) in polynomial.iter().enumerate() {
        for (sum, b) in square[degree..].iter_mut().zip(polynomial) {
            add_product(sum, a, b);
        }
    }
    square
}

fn add_product<T: Clone + Zero + One>(sum: &mut T, a: &T, b: &T) {
    *sum = sum.clone() + a.clone() * b.clone();
}

fn dot<'a, T: Clone + Zero + One + 'a>(pairs: impl Iterator<Item = (&'a T, &'a T)>) -> T {
    pairs.fold(T::zero(), |sum, (a, b)| sum + a.clone() * b.clone())
}
