//! A generating function in a ring, and its expansion from the low end.

use dashu_int::IBig;
use linrec_context::{Context, Interruption};
use linrec_integer::{Number, big};

use crate::ring::Ring;
use crate::{Definition, Failure};

/// Terms are taken in blocks of the order, or of this many if that is more.
pub(crate) const MIN_BLOCK: usize = 512;

/// Lowest degree first. The denominator's constant term is 1.
#[derive(Clone)]
pub(crate) struct Series<E> {
    pub(crate) numerator: Vec<E>,
    pub(crate) denominator: Vec<E>,
}

impl<E: Clone + Default> Series<E> {
    pub(crate) fn new<R: Ring<Element = E>>(
        ring: &R,
        definition: Definition<'_>,
    ) -> Result<Self, Failure> {
        let elements = |numbers: &[Number], first, of_start, name: &str| {
            ring.elements(numbers, first, of_start).map_err(|place| {
                Failure::NotInvertible(name.replace('#', &(place + 1).to_string()))
            })
        };
        let coefficients = elements(definition.coefficients, 1, false, "coefficient #")?;
        let mut denominator: Vec<E> =
            [ring.one()].into_iter().chain(coefficients.iter().map(|c| ring.neg(c))).collect();
        let mut numerator = elements(
            definition.start,
            0,
            true,
            if definition.is_numerator { "entry # of the numerator" } else { "initial term #" },
        )?;
        if !definition.is_numerator {
            numerator = ring.multiply(&numerator, &denominator, numerator.len())?;
        }
        if definition.summed {
            let one_minus_x = [1.into(), Number::from(-1)];
            denominator =
                ring.multiply(&denominator, &elements(&one_minus_x, 0, false, "")?, usize::MAX)?;
        }
        Ok(Self { numerator, denominator })
    }

    pub(crate) fn order(&self) -> usize {
        self.denominator.len() - 1
    }
}

impl Series<IBig> {
    /// Without common factors or leading zeros. The calling thread must not belong to the pool.
    pub(crate) fn in_lowest_terms(self, context: &Context) -> Result<Self, Interruption> {
        let fraction = [self.numerator, self.denominator]
            .map(|part| part.iter().map(big::from_signed_dashu).collect());
        let [numerator, denominator] =
            linrec_transfer::sum_in_lowest_terms(vec![fraction], context)?.map(|part| {
                let mut part: Vec<IBig> = part.iter().map(big::to_signed_dashu).collect();
                while part.pop_if(|top| top.is_zero()).is_some() {}
                part
            });
        Ok(Self { numerator, denominator })
    }
}

/// A series whose first terms are taken away: P becomes (P − terms·Q) / x^count.
pub(crate) struct Expansion<R: Ring> {
    pub(crate) ring: R,
    pub(crate) series: Series<R::Element>,
    /// The first coefficients of 1/Q.
    reciprocal: Vec<R::Element>,
}

impl<R: Ring> Expansion<R> {
    pub(crate) fn new(ring: R, series: Series<R::Element>) -> Self {
        Self { reciprocal: vec![ring.one()], ring, series }
    }

    /// The most terms to take at once.
    pub(crate) fn block(&self) -> usize {
        self.series.order().max(MIN_BLOCK)
    }

    /// Takes the next terms, at most a block of them.
    pub(crate) fn advance(&mut self, count: usize) -> Result<Vec<R::Element>, Interruption> {
        if count.min(self.series.order()) <= R::SCHOOLBOOK {
            return Ok(self.step(count));
        }
        self.extend_reciprocal(count)?;
        let (ring, Series { numerator, denominator }) = (&self.ring, &mut self.series);
        let mut terms = ring.multiply(numerator, &self.reciprocal, count)?;
        terms.resize(count, R::Element::default());
        let taken = ring.multiply(&terms, denominator, usize::MAX)?;
        numerator.resize(numerator.len().max(taken.len()), R::Element::default());
        numerator
            .iter_mut()
            .zip(&taken)
            .skip(count)
            .for_each(|(left, taken)| *left = ring.sub(left, taken));
        numerator.drain(..count);
        Ok(terms)
    }

    /// The same, one term at a time.
    pub(crate) fn step(&mut self, count: usize) -> Vec<R::Element> {
        let (ring, Series { numerator, denominator }) = (&self.ring, &mut self.series);
        let order = denominator.len() - 1;
        numerator.resize(numerator.len().max(count + order), R::Element::default());
        for degree in 1..count + order {
            // The coefficients below `count` have become terms.
            let (known, rest) = numerator.split_at_mut(degree);
            rest[0] = ring.sub(
                &rest[0],
                &ring.dot(crate::ring::pairs(denominator, &known[..degree.min(count)], degree)),
            );
        }
        numerator.drain(..count).collect()
    }

    /// Newton's method: Q·R = 1 + x^known·E gives the next coefficients as −R·E.
    fn extend_reciprocal(&mut self, count: usize) -> Result<(), Interruption> {
        while self.reciprocal.len() < count {
            let (known, next) = (self.reciprocal.len(), count.min(2 * self.reciprocal.len()));
            let product = self.ring.multiply(&self.series.denominator, &self.reciprocal, next)?;
            let correction =
                self.ring.multiply(&product[known..], &self.reciprocal, next - known)?;
            self.reciprocal.extend(correction.iter().map(|coefficient| self.ring.neg(coefficient)));
            self.reciprocal.resize(next, R::Element::default());
        }
        Ok(())
    }
}
