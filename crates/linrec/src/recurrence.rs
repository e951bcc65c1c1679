//! A recurrence with its start: a whole sequence in finite form.

use linrec_modular::Prime;
use num_traits::{One, Zero};

use crate::sequence::checked_offset;
use crate::{BigRational, Error, Number};

/// A sequence given by a(n) = Σ c_j·a(n − j) for n ≥ [`valid_from`](Self::valid_from), and by its
/// start: either its initial terms, or the numerator of its generating function.
///
/// By itself this claims nothing about any data. A [`Solution`](crate::Solution) does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrence {
    coefficients: Vec<Number>,
    start: Start,
    offset: i64,
    modulus: Option<Prime>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    Terms(Vec<Number>),
    Numerator(Vec<Number>),
}

impl Recurrence {
    /// From c₁, c₂, … and the terms from index 0. More initial terms than coefficients make an
    /// exceptional start: the recurrence holds only after them.
    pub fn new(
        coefficients: impl IntoIterator<Item = impl Into<Number>>,
        initial_terms: impl IntoIterator<Item = impl Into<Number>>,
    ) -> Result<Self, Error> {
        let coefficients = without_trailing_zeros(coefficients);
        let terms: Vec<Number> = initial_terms.into_iter().map(Into::into).collect();
        if terms.len() < coefficients.len() {
            return Err(Error::TooFewInitialTerms {
                order: coefficients.len(),
                initial_terms: terms.len(),
            });
        }
        Ok(Self { coefficients, start: Start::Terms(terms), offset: 0, modulus: None })
    }

    /// From Σ a(k)·xᵏ = numerator / (1 − Σ c_j·xʲ), with the numerator's lowest degree first.
    pub fn from_numerator(
        coefficients: impl IntoIterator<Item = impl Into<Number>>,
        numerator: impl IntoIterator<Item = impl Into<Number>>,
    ) -> Self {
        let start = Start::Numerator(without_trailing_zeros(numerator));
        Self { coefficients: without_trailing_zeros(coefficients), start, offset: 0, modulus: None }
    }

    /// The same terms from another index, at most 10^18 in size.
    pub fn with_offset(self, offset: i64) -> Result<Self, Error> {
        Ok(Self { offset: checked_offset(offset)?, ..self })
    }

    /// The same recurrence as a statement about residues modulo a prime.
    pub fn with_modulus(self, prime: u64) -> Result<Self, Error> {
        Ok(Self { modulus: Some(Prime::new(prime).ok_or(Error::CompositeModulus(prime))?), ..self })
    }

    /// The sequence with the same start whose later terms each gain a constant, as in a
    /// congruential generator. Its recurrence is the difference of two steps, one order higher.
    #[must_use]
    pub fn with_constant(self, constant: impl Into<Number>) -> Self {
        let constant = constant.into().to_rational();
        let coefficients = rationals(&self.coefficients);
        let start = match &self.start {
            Start::Terms(terms) => {
                let next: BigRational = coefficients
                    .iter()
                    .zip(rationals(terms).iter().rev())
                    .map(|(c, term)| c * term)
                    .sum();
                Start::Terms([&terms[..], &[(next + constant).into()]].concat())
            }
            Start::Numerator(numerator) => {
                let mut numerator = times_one_minus_x(&rationals(numerator));
                numerator.resize(self.complexity() + 1, BigRational::zero());
                numerator[self.complexity()] += constant;
                Start::Numerator(without_trailing_zeros(numerator))
            }
        };
        let polynomial = times_one_minus_x(&[&[-BigRational::one()], &coefficients[..]].concat());
        Self { coefficients: without_trailing_zeros(&polynomial[1..]), start, ..self }
    }

    /// c₁ to the last coefficient that is not zero.
    pub fn coefficients(&self) -> &[Number] {
        &self.coefficients
    }

    /// The count of coefficients.
    pub fn order(&self) -> usize {
        self.coefficients.len()
    }

    /// The count of terms before the recurrence takes over. At least the order.
    pub fn complexity(&self) -> usize {
        let (Start::Terms(start) | Start::Numerator(start)) = &self.start;
        start.len().max(self.order())
    }

    /// The index of the first term.
    pub fn offset(&self) -> i64 {
        self.offset
    }

    /// The first index that the recurrence gives: the offset plus the complexity.
    pub fn valid_from(&self) -> i64 {
        self.offset + self.complexity() as i64
    }

    /// The prime that the recurrence holds modulo, if it is not exact.
    pub fn modulus(&self) -> Option<u64> {
        self.modulus.map(|prime| prime.get())
    }

    /// The terms before [`Self::valid_from`], if the start is held in that form.
    pub fn initial_terms(&self) -> Option<&[Number]> {
        match &self.start {
            Start::Terms(terms) => Some(terms),
            Start::Numerator(_) => None,
        }
    }

    /// The numerator of Σ a(offset + k)·xᵏ, if the start is held in that form.
    pub fn numerator(&self) -> Option<&[Number]> {
        match &self.start {
            Start::Terms(_) => None,
            Start::Numerator(numerator) => Some(numerator),
        }
    }

    pub(crate) fn start(&self) -> &Start {
        &self.start
    }

    pub(crate) fn prime(&self) -> Option<Prime> {
        self.modulus
    }

    /// Places the recurrence at an offset that is known to be in range.
    pub(crate) fn placed(self, offset: i64, modulus: Option<Prime>) -> Self {
        Self { offset, modulus, ..self }
    }
}

fn rationals(numbers: &[Number]) -> Vec<BigRational> {
    numbers.iter().map(Number::to_rational).collect()
}

fn times_one_minus_x(polynomial: &[BigRational]) -> Vec<BigRational> {
    let mut product = polynomial.to_vec();
    product.push(BigRational::zero());
    for (shifted, coefficient) in product[1..].iter_mut().zip(polynomial) {
        *shifted -= coefficient;
    }
    product
}

fn without_trailing_zeros(numbers: impl IntoIterator<Item = impl Into<Number>>) -> Vec<Number> {
    linrec_modular::trimmed(numbers.into_iter().map(Into::into).collect())
}
