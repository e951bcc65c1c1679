//! A generating function in a ring, and its expansion from the low end.

use std::ops::Range;

use dashu_int::IBig;
use linrec_context::{Context, Interruption};
use linrec_integer::{Number, big};
use linrec_massey::Massey;
use linrec_modular::{Convolver, Prime, SeriesArithmetic, extend_reciprocal, primes, trim};
use linrec_transfer::{Fraction, sum_in_lowest_terms};

use crate::ring::Ring;
use crate::{Definition, EvaluationError};

/// Terms are taken in blocks of the order, or of this many if that is more.
pub(crate) const MIN_BLOCK: usize = 512;

/// A block needs as many coefficients of 1/Q, and is no longer than keeps those within this many
/// bits. Its products then come in pieces that are not much smaller than they may be.
const RECIPROCAL_BITS: usize = 5 << 20;

/// A block longer than the order is there to spread a fixed cost, so it holds at most this many bits.
const BLOCK_BITS: usize = 1 << 24;

/// Berlekamp–Massey and its transforms take about this much for each term.
const MASSEY_BYTES: f64 = 300.0;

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
    ) -> Result<Self, EvaluationError> {
        let elements = |numbers: &[Number], first, of_start, name: &str| {
            ring.elements(numbers, first, of_start).map_err(|place| {
                EvaluationError::NotInvertible(name.replace('#', &(place + 1).to_string()))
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
    pub(crate) fn in_lowest_terms(mut self, context: &Context) -> Result<Self, Interruption> {
        self.trim();
        if self.has_full_complexity(context)? {
            return Ok(self);
        }
        let fraction = Fraction { numerator: self.numerator, denominator: self.denominator };
        let lowest = sum_in_lowest_terms(vec![fraction.map(big::from_signed_dashu)], context)?;
        let Fraction { numerator, denominator } = lowest.map(big::to_signed_dashu);
        let mut reduced = Self { numerator, denominator };
        reduced.trim();
        Ok(reduced)
    }

    fn trim(&mut self) {
        trim(&mut self.numerator);
        trim(&mut self.denominator);
    }

    /// A common factor lowers the complexity modulo every prime, so one prime can rule it out.
    fn has_full_complexity(&self, context: &Context) -> Result<bool, Interruption> {
        let complexity = self.numerator.len().max(self.order());
        let count = 2 * complexity + 1;
        context.memory.require(MASSEY_BYTES * count as f64)?;
        let prime = primes().next().expect("there are millions");
        let convolver = Convolver::for_prime(context.kernel, prime, 2 * count);
        let numerator = residues(&self.numerator, prime);
        let denominator = residues(&self.denominator, prime);
        let mut massey = Massey::new(context.kernel, prime);
        massey.advance(&convolver.series(&numerator, &denominator, count));
        Ok(massey.lengths().current == complexity)
    }
}

fn residues(polynomial: &[IBig], prime: Prime) -> Vec<u64> {
    polynomial.iter().map(|value| big::residue(&big::from_signed_dashu(value), *prime)).collect()
}

/// A series whose first terms are taken away: P becomes (P − terms·Q) / x^count.
pub(crate) struct Expansion<R: Ring> {
    pub(crate) ring: R,
    pub(crate) series: Series<R::Element>,
    /// The first coefficients of 1/Q.
    reciprocal: Vec<R::Element>,
    /// No term this far ahead will be taken.
    horizon: usize,
}

impl<R: Ring> Expansion<R> {
    pub(crate) fn new(ring: R, series: Series<R::Element>) -> Self {
        Self { reciprocal: vec![ring.one()], ring, series, horizon: usize::MAX }
    }

    /// The most terms to take at once.
    pub(crate) fn block(&self) -> usize {
        self.series.order().max(MIN_BLOCK)
    }

    /// The most terms, up to those wanted, whose block stays small in memory.
    pub(crate) fn affordable(&self, wanted: usize) -> usize {
        // The coefficients of 1/Q grow evenly, so b of them take b²/2 times the rate.
        let widest = self.reciprocal.iter().map(R::bits).max().unwrap_or(0);
        let rate = widest as f64 / self.reciprocal.len() as f64;
        let by_reciprocal = (2.0 * RECIPROCAL_BITS as f64 / rate).sqrt() as usize;
        let by_terms = self.series.order().max(BLOCK_BITS / self.term_bits().max(1));
        wanted.min(self.block()).min(by_reciprocal).min(by_terms).max(1)
    }

    /// About the size of the next terms.
    pub(crate) fn term_bits(&self) -> usize {
        self.series.numerator.iter().take(self.block()).map(R::bits).max().unwrap_or(0)
    }

    /// Drops what only terms after the next `count` depend on. The count is at least 1.
    pub(crate) fn end_after(&mut self, count: usize) {
        self.horizon = count;
        self.series.numerator.truncate(count);
        self.series.denominator.truncate(count);
    }

    /// Takes the next terms, at most a block of them.
    pub(crate) fn advance(&mut self, count: usize) -> Result<Vec<R::Element>, Interruption> {
        if count.min(self.series.order()) <= R::SCHOOLBOOK {
            return Ok(self.step(count));
        }
        let ring = &self.ring;
        let Series { numerator, denominator } = &mut self.series;
        extend_reciprocal(&Newton(ring), denominator, &mut self.reciprocal, count)?;
        let mut terms = ring.multiply(numerator, &self.reciprocal, count)?;
        terms.resize(count, R::Element::default());
        let taken = ring.multiply(&terms, denominator, self.horizon)?;
        numerator.resize(numerator.len().max(taken.len()), R::Element::default());
        for (left, taken) in numerator.iter_mut().zip(taken).skip(count) {
            *left = ring.sub(left, &taken);
        }
        numerator.drain(..count);
        Ok(terms)
    }

    /// The same, one term at a time.
    pub(crate) fn step(&mut self, count: usize) -> Vec<R::Element> {
        let ring = &self.ring;
        let Series { numerator, denominator } = &mut self.series;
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
}

/// A ring's polynomials, as Newton's method sees them.
struct Newton<'a, R>(&'a R);

impl<R: Ring> SeriesArithmetic for Newton<'_, R> {
    type Element = R::Element;
    type Prepared<'a>
        = &'a [R::Element]
    where
        R::Element: 'a;
    type Error = Interruption;

    fn prepare<'a>(&self, polynomial: &'a [R::Element], _precision: usize) -> &'a [R::Element] {
        polynomial
    }

    fn product(
        &self,
        a: &[R::Element],
        b: &&[R::Element],
        degrees: Range<usize>,
    ) -> Result<Vec<R::Element>, Interruption> {
        let mut product = self.0.multiply(a, b, degrees.end)?;
        product.drain(..degrees.start.min(product.len()));
        Ok(product)
    }

    fn negative(&self, a: &R::Element) -> R::Element {
        self.0.neg(a)
    }
}
