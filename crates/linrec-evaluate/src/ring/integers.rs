//! The integers, or their residues modulo a number beyond a word.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use linrec_context::{Context, Interruption};
use linrec_integer::{Number, big, common_denominator};
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rayon::prelude::*;

use super::kronecker::Kronecker;
use super::{PIECE_BITS, Polynomials, Ring, Sum, pieces};
use crate::Definition;
use crate::series::Series;

pub(crate) struct Integers {
    /// Residues lie strictly between minus and plus this.
    modulus: Option<(BigUint, ConstDivisor)>,
    /// d, the coefficients' common denominator, and e, the start's.
    pub(crate) step_scale: BigInt,
    pub(crate) start_scale: BigInt,
    kronecker: Kronecker,
}

impl Integers {
    pub(crate) fn new(
        definition: Definition<'_>,
        modulus: Option<&BigUint>,
        context: &Context,
    ) -> Self {
        let scales =
            || (common_denominator(definition.coefficients), common_denominator(definition.start));
        let (step_scale, start_scale) = if modulus.is_some() {
            (BigInt::one(), BigInt::one())
        } else {
            context.threads.install(scales)
        };
        let modulus =
            modulus.map(|modulus| (modulus.clone(), ConstDivisor::new(big::to_dashu(modulus))));
        Self { modulus, step_scale, start_scale, kronecker: Kronecker::new(context.clone()) }
    }

    /// The same, unless the definition's numbers would not fit in memory as elements.
    pub(crate) fn checked(
        definition: Definition<'_>,
        modulus: Option<&BigUint>,
        context: &Context,
    ) -> Result<Self, Interruption> {
        // The series, its even and odd parts, and their products, which are twice as wide.
        const COPIES: f64 = 4.0;
        let ring = Self::new(definition, modulus, context);
        let count = (definition.coefficients.len() + definition.start.len()) as f64;
        let longest = definition.coefficients.len().max(definition.start.len()) as f64;
        // On average, an element gains half the highest power of d.
        let scale_bits = (ring.step_scale.bits() - 1) as f64 * longest / 2.0;
        let bits = modulus.map_or(scale_bits, |modulus| modulus.bits() as f64);
        let bytes = count * (size_of::<IBig>() as f64 + bits / 8.0);
        context.memory.require(COPIES * bytes)?;
        // A transform counts its own inputs and results, but not the series that they come from.
        Ok(Self { kronecker: Kronecker::new(context.holding(bytes)), ..ring })
    }

    /// The numerator and the coefficients that a series stands for.
    pub(crate) fn unscaled(&self, series: Series<IBig>) -> [Vec<Number>; 2] {
        let numbers = |elements: Vec<IBig>| {
            elements
                .into_iter()
                .enumerate()
                .map(|(degree, element)| self.number(element, &degree.into()))
        };
        let scale = -big::to_signed_dashu(&self.start_scale);
        [
            numbers(series.numerator).collect(),
            numbers(series.denominator.iter().map(|q| q * &scale).collect()).skip(1).collect(),
        ]
    }

    #[inline]
    fn reduced(&self, value: IBig) -> IBig {
        match &self.modulus {
            Some((_, divisor)) => value % divisor,
            None => value,
        }
    }
}

impl Ring for Integers {
    type Element = IBig;

    const SCHOOLBOOK: usize = 10;

    fn elements(
        &self,
        numbers: &[Number],
        first: usize,
        of_start: bool,
    ) -> Result<Vec<IBig>, usize> {
        let element = |(place, number): (usize, &Number)| {
            let (numerator, denominator) = number.to_rational().into_raw();
            let value = match &self.modulus {
                Some((modulus, _)) => {
                    numerator
                        * BigInt::from(big::inverse(denominator.magnitude(), modulus).ok_or(place)?)
                }
                None => {
                    let scale = num_traits::pow(self.step_scale.clone(), first + place);
                    numerator
                        * (if of_start { scale * &self.start_scale } else { scale } / denominator)
                }
            };
            Ok(self.reduced(big::to_signed_dashu(&value)))
        };
        // In order, so that the error is the first one.
        numbers.par_iter().enumerate().map(element).collect::<Vec<_>>().into_iter().collect()
    }

    fn number(&self, element: IBig, position: &UBig) -> Number {
        if let Some((_, divisor)) = &self.modulus {
            return big::from_dashu(&divisor.reduce(element).residue()).into();
        }
        let mut scale = big::to_signed_dashu(&self.start_scale);
        if !self.step_scale.is_one() && !element.is_zero() {
            scale *= big::to_signed_dashu(&self.step_scale)
                .pow(position.try_into().expect("the size was checked"));
        }
        Number::quotient(&element, &scale)
    }

    fn bits(element: &IBig) -> usize {
        element.bit_len()
    }

    fn one(&self) -> IBig {
        IBig::ONE
    }

    fn sub(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduced(a - b)
    }

    fn neg(&self, a: &IBig) -> IBig {
        -a
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a IBig, &'a IBig)>) -> IBig {
        self.reduced(pairs.map(|(a, b)| a * b).sum())
    }

    /// Residues have one width, and the sums of their pieces would have to be reduced.
    fn multiply(&self, a: &[IBig], b: &[IBig], length: usize) -> Result<Vec<IBig>, Interruption> {
        let limit = if self.modulus.is_some() { usize::MAX } else { PIECE_BITS };
        pieces::multiply(self, a, b, length, limit)
    }

    fn transform_products(
        &self,
        inputs: &[&[IBig]],
        sums: &[Sum<'_>],
        length: usize,
        full: usize,
    ) -> Polynomials<IBig> {
        let mut products = self.kronecker.products(inputs, sums, length, full)?;
        products
            .par_iter_mut()
            .flatten()
            .for_each(|value| *value = self.reduced(std::mem::take(value)));
        Ok(products)
    }
}
