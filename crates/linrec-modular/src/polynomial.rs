//! Polynomials and power series, as residues with the lowest degree first.

use std::convert::Infallible;
use std::ops::Range;

use crate::{Convolver, SeriesArithmetic, Spectrum, extend_reciprocal};

/// A quotient of polynomials, each with the lowest degree first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction<T> {
    /// It may be empty.
    pub numerator: Vec<T>,
    /// Its constant term is 1.
    pub denominator: Vec<T>,
}

impl<T> Fraction<T> {
    /// The coefficients of the longer polynomial.
    pub fn length(&self) -> usize {
        self.numerator.len().max(self.denominator.len())
    }

    /// The same with each coefficient converted.
    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Fraction<U> {
        Fraction {
            numerator: self.numerator.iter().map(&convert).collect(),
            denominator: self.denominator.iter().map(&convert).collect(),
        }
    }
}

/// Drops the leading zeros of a polynomial over any ring whose default element is zero.
pub fn trim<T: Default + PartialEq>(polynomial: &mut Vec<T>) {
    let zero = T::default();
    let top = polynomial.iter().rposition(|coefficient| *coefficient != zero);
    polynomial.truncate(top.map_or(0, |top| top + 1));
}

/// The polynomial after [`trim`].
pub fn trimmed<T: Default + PartialEq>(mut polynomial: Vec<T>) -> Vec<T> {
    trim(&mut polynomial);
    polynomial
}

impl SeriesArithmetic for Convolver {
    type Element = u64;
    type Prepared<'a> = Spectrum;
    type Error = Infallible;

    fn prepare(&self, polynomial: &[u64], precision: usize) -> Spectrum {
        self.transform(polynomial, Self::size_for(precision))
    }

    fn product(
        &self,
        a: &[u64],
        b: &Spectrum,
        degrees: Range<usize>,
    ) -> Result<Vec<u64>, Infallible> {
        let mut product = vec![0; degrees.len()];
        self.products(&[[&self.transform(a, b.size()), b]], degrees.start, &mut product);
        Ok(product)
    }

    fn negative(&self, a: &u64) -> u64 {
        self.modulus().neg(*a)
    }
}

impl Convolver {
    /// The product of two polynomials.
    pub fn multiply(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let mut product = vec![0; a.len() + b.len() - 1];
        let size = Self::size_for(product.len());
        self.products(&[[&self.transform(a, size), &self.transform(b, size)]], 0, &mut product);
        product
    }

    /// The first `count` coefficients of a product. The tables must hold twice as many.
    pub fn multiply_low(&self, a: &[u64], b: &[u64], count: usize) -> Vec<u64> {
        let mut product = self.multiply(&a[..a.len().min(count)], &b[..b.len().min(count)]);
        product.resize(count, 0);
        product
    }

    /// The first `count` coefficients of 1/`series`, whose constant term is 1, by Newton's method.
    /// The tables must hold that many.
    pub fn reciprocal(&self, series: &[u64], count: usize) -> Vec<u64> {
        let mut inverse = vec![self.modulus().reduce(1)];
        let Ok(()) = extend_reciprocal(self, series, &mut inverse, count);
        inverse.truncate(count);
        inverse
    }

    /// The first `count` coefficients of a quotient whose denominator has constant term 1.
    /// The tables must hold twice as many.
    pub fn series(&self, numerator: &[u64], denominator: &[u64], count: usize) -> Vec<u64> {
        self.multiply_low(numerator, &self.reciprocal(denominator, count), count)
    }

    /// The sum of fractions, over the product of all the denominators. The tables must hold the
    /// lengths of the fractions together.
    pub fn sum_of_fractions(&self, fractions: &[Fraction<u64>]) -> Fraction<u64> {
        let (low, high) = match fractions {
            [] => {
                let one = self.modulus().reduce(1);
                return Fraction { numerator: Vec::new(), denominator: vec![one] };
            }
            [fraction] => return fraction.clone(),
            _ => fractions.split_at(fractions.len() / 2),
        };
        // a/b + c/d = (a·d + c·b) / (b·d)
        let Fraction { numerator: a, denominator: b } = self.sum_of_fractions(low);
        let Fraction { numerator: c, denominator: d } = self.sum_of_fractions(high);
        let mut numerator = vec![0; (a.len() + d.len()).max(c.len() + b.len()) - 1];
        let mut denominator = vec![0; b.len() + d.len() - 1];
        let size = Self::size_for(numerator.len().max(denominator.len()));
        let [a, b, c, d] = [a, b, c, d].map(|polynomial| self.transform(&polynomial, size));
        self.products(&[[&a, &d], [&c, &b]], 0, &mut numerator);
        self.products(&[[&b, &d]], 0, &mut denominator);
        Fraction { numerator, denominator }
    }
}
