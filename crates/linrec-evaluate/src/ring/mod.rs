//! The numbers that a sequence is computed in, and products of their polynomials.

mod integers;
mod kronecker;
mod pieces;
mod words;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
pub(crate) use integers::Integers;
use linrec_context::Interruption;
use linrec_integer::Number;
pub(crate) use pieces::PIECE_BITS;
pub(crate) use words::Words;

/// A sum of products, each naming two polynomials by their places in a list.
pub(crate) type Sum<'a> = &'a [[usize; 2]];

pub(crate) type Polynomials<E> = Result<Vec<Vec<E>>, Interruption>;

/// A commutative ring. Over the integers, position k holds the term times e·dᵏ, which clears every
/// denominator; elsewhere d = e = 1.
pub(crate) trait Ring: Send + Sync {
    type Element: Clone + Default + PartialEq + Send + Sync;

    /// Polynomials of at most this many coefficients are multiplied by the schoolbook method.
    const SCHOOLBOOK: usize;

    /// The coefficients of a polynomial from x^`first` on, times e if they are of the start.
    /// The error is the place of a number whose denominator has no inverse.
    fn elements(
        &self,
        numbers: &[Number],
        first: usize,
        of_start: bool,
    ) -> Result<Vec<Self::Element>, usize>;

    /// The term that an element at a position stands for.
    fn number(&self, element: Self::Element, position: &UBig) -> Number;

    /// The size of an element.
    fn bits(element: &Self::Element) -> usize;

    fn one(&self) -> Self::Element;

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element
    where
        Self::Element: 'a;

    /// The first `length` coefficients of each sum, by transforms. No product is longer than `full`.
    fn transform_products(
        &self,
        inputs: &[&[Self::Element]],
        sums: &[Sum<'_>],
        length: usize,
        full: usize,
    ) -> Polynomials<Self::Element>;

    #[inline]
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&Self::Element::default(), a)
    }

    /// The first `length` coefficients of each sum, or as many as the longest has.
    fn products(
        &self,
        inputs: &[&[Self::Element]],
        sums: &[Sum<'_>],
        length: usize,
    ) -> Polynomials<Self::Element> {
        let inputs: Vec<_> = inputs.iter().map(|input| &input[..input.len().min(length)]).collect();
        let lengths =
            || sums.iter().copied().flatten().map(|&[a, b]| (inputs[a].len(), inputs[b].len()));
        let full = lengths().map(|(a, b)| (a + b).saturating_sub(1)).max().unwrap_or(0);
        if lengths().any(|(a, b)| a.min(b) > Self::SCHOOLBOOK) {
            return self.transform_products(&inputs, sums, length.min(full), full);
        }
        let coefficient = |sum: Sum<'_>, degree| {
            self.dot(sum.iter().flat_map(|&[a, b]| pairs(inputs[a], inputs[b], degree)))
        };
        Ok(sums
            .iter()
            .map(|sum| (0..length.min(full)).map(|degree| coefficient(sum, degree)).collect())
            .collect())
    }

    /// The first `length` coefficients of a product, or as many as it has.
    fn multiply(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        length: usize,
    ) -> Result<Vec<Self::Element>, Interruption> {
        Ok(self.products(&[a, b], &[&[[0, 1]]], length)?.swap_remove(0))
    }
}

/// The bits of the widest coefficient.
pub(crate) fn widest(polynomial: &[IBig]) -> usize {
    polynomial.iter().map(IBig::bit_len).max().unwrap_or(0)
}

/// The pairs of coefficients whose products make one coefficient of a·b.
#[inline]
pub(crate) fn pairs<'a, E>(
    a: &'a [E],
    b: &'a [E],
    degree: usize,
) -> impl Iterator<Item = (&'a E, &'a E)> {
    let reach = b.len().min(degree + 1);
    a.get(degree + 1 - reach..).unwrap_or_default().iter().zip(b[..reach].iter().rev())
}
