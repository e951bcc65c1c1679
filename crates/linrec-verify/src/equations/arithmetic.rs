//! Whether a sum of values with integer weights is zero: exactly, or under a modulus.

use dashu_int::IBig;
use linrec_integer::{Integer, Number, big};
use linrec_modular::Modulus;
use num_bigint::BigInt;
use rayon::prelude::*;

/// A list of values, with the arithmetic that they are checked in.
pub(super) trait Arithmetic: Sync {
    /// An integer in this arithmetic. The default is zero.
    type Weight: Clone + Default + PartialEq + Sync;

    fn count(&self) -> usize;

    fn weight(&self, integer: &BigInt) -> Self::Weight;

    /// A polynomial, ascending, at n.
    fn value_at(&self, polynomial: &[Self::Weight], n: i64) -> Self::Weight;

    /// Whether Σ weight·value\[position\] is zero.
    fn vanishes<'a>(&self, summands: impl Iterator<Item = (&'a Self::Weight, usize)>) -> bool
    where
        Self::Weight: 'a;
}

/// Not always in lowest terms.
struct Fraction {
    numerator: IBig,
    denominator: IBig,
}

pub(super) struct Exact {
    values: Vec<Fraction>,
}

impl Exact {
    pub(super) fn new(numbers: &[Number]) -> Self {
        let binary = |integer: &Integer| big::to_signed_dashu(&integer.to_bigint());
        let fraction = |number: &Number| Fraction {
            numerator: binary(number.numerator()),
            denominator: number.denominator().map_or(IBig::ONE, binary),
        };
        Self { values: numbers.par_iter().map(fraction).collect() }
    }
}

impl Arithmetic for Exact {
    type Weight = IBig;

    fn count(&self) -> usize {
        self.values.len()
    }

    fn weight(&self, integer: &BigInt) -> IBig {
        big::to_signed_dashu(integer)
    }

    fn value_at(&self, polynomial: &[IBig], n: i64) -> IBig {
        polynomial.iter().rfold(IBig::ZERO, |value, coefficient| value * n + coefficient)
    }

    /// Each sum has a common denominator of its own. One for all values could be vast.
    fn vanishes<'a>(&self, summands: impl Iterator<Item = (&'a IBig, usize)>) -> bool {
        let mut sum = Fraction { numerator: IBig::ZERO, denominator: IBig::ONE };
        for (weight, position) in summands {
            let value = &self.values[position];
            let mut summand = weight * &value.numerator;
            if value.denominator != sum.denominator {
                let common = big::signed_gcd(&sum.denominator, &value.denominator);
                let widening = &value.denominator / &common;
                summand *= &sum.denominator / &common;
                sum.numerator *= &widening;
                sum.denominator *= &widening;
            }
            sum.numerator += summand;
        }
        sum.numerator.is_zero()
    }
}

pub(super) struct Residues<'a> {
    pub(super) modulus: Modulus,
    pub(super) values: &'a [u64],
}

impl Arithmetic for Residues<'_> {
    type Weight = u64;

    fn count(&self) -> usize {
        self.values.len()
    }

    fn weight(&self, integer: &BigInt) -> u64 {
        big::residue(integer, self.modulus)
    }

    fn value_at(&self, polynomial: &[u64], n: i64) -> u64 {
        let modulus = self.modulus;
        let n = i128::from(n).rem_euclid(modulus.get().into()) as u64;
        polynomial.iter().rfold(0, |value, &c| modulus.add(modulus.mul(value, n), c))
    }

    fn vanishes<'a>(&self, summands: impl Iterator<Item = (&'a u64, usize)>) -> bool {
        let mut sum = 0;
        for (&weight, position) in summands {
            sum = self.modulus.add(sum, self.modulus.mul(weight, self.values[position]));
        }
        sum == 0
    }
}
