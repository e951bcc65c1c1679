//! The reciprocal of a power series by Newton's method, over any ring.

use std::ops::Range;

/// What Newton's method needs of a ring's polynomials, which have the lowest degree first.
pub trait SeriesArithmetic {
    /// A coefficient. The default is zero.
    type Element: Clone + Default;
    /// A polynomial that is ready for several products.
    type Prepared<'a>
    where
        Self::Element: 'a;
    /// Why a product was not finished.
    type Error;

    /// Makes a polynomial ready for products that are wanted below x^`precision`.
    fn prepare<'a>(&self, polynomial: &'a [Self::Element], precision: usize) -> Self::Prepared<'a>;

    /// These coefficients of a·b, perhaps without the last zeros. The product may be taken modulo
    /// x^n − 1 for any n from the precision up: what wraps around lands below `degrees`.
    fn product(
        &self,
        a: &[Self::Element],
        b: &Self::Prepared<'_>,
        degrees: Range<usize>,
    ) -> Result<Vec<Self::Element>, Self::Error>;

    /// −a.
    fn negative(&self, a: &Self::Element) -> Self::Element;
}

/// Extends the first coefficients R of 1/`series`, of which there is at least one, to `count`.
///
/// If series·R = 1 + x^known·E, then as many coefficients again are those of −R·E.
pub fn extend_reciprocal<A: SeriesArithmetic>(
    arithmetic: &A,
    series: &[A::Element],
    reciprocal: &mut Vec<A::Element>,
    count: usize,
) -> Result<(), A::Error> {
    while reciprocal.len() < count {
        let known = reciprocal.len();
        let next = count.min(2 * known);
        let correction = {
            let prepared = arithmetic.prepare(reciprocal, next);
            let error =
                arithmetic.product(&series[..series.len().min(next)], &prepared, known..next)?;
            arithmetic.product(&error, &prepared, 0..next - known)?
        };
        reciprocal.extend(correction.iter().map(|coefficient| arithmetic.negative(coefficient)));
        reciprocal.resize(next, A::Element::default());
    }
    Ok(())
}
