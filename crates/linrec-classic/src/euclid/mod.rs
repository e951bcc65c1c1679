//! The paper's method: the extended Euclidean algorithm modulo one big prime.
//!
//! On xⁿ and the series S of the terms, each remainder r and cofactor t has t·S ≡ r modulo xⁿ.
//! At the first remainder of degree below n/2, cancel the common power of x. What is left of t is
//! the recurrence of the greatest normal length, K = max(deg t, 1 + deg r). If a power was
//! cancelled, that recurrence fails among the last terms.

mod field;
mod polynomial;
mod primes;

use field::Field;
use linrec_context::{Context, Interruption, Monitor, Stage};
use linrec_integer::cleared;
use linrec_reconstruct::{balanced_fraction, over_common_denominator, symmetric};
use linrec_verify::{Examiner, Fit};
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use polynomial::Polynomial;
use rayon::prelude::*;

use crate::{Limit, MethodError};

/// Finding a prime takes the fourth power of its length: minutes at this size.
pub const MAX_BITS: u64 = 8192;

/// The first prime, unless the user gives one. Its repeated squares just fit whole words.
pub const FIRST_PRIME: u32 = (1 << 31) - 1;

/// The lists of up to one element for each term: two remainders, two cofactors and the image.
const LISTS: f64 = 2.0 + 2.0 + 1.0;

/// Which primes to try. They are the paper's, and far wider than a word.
#[derive(Clone, Debug)]
pub enum Strategy {
    /// This prime, and after each failure the least prime above the square of the last.
    Squaring(BigInt),
    /// Only the prime nearest to 2 to this power.
    Bits(u64),
}

/// What one prime gave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// The prime.
    pub prime: BigInt,
    /// c₁ to c_L modulo the prime, from 0 up.
    pub image: Vec<BigInt>,
    /// Whether this prime ended the search.
    pub accepted: bool,
}

/// Quadratic in the terms, and in the length of the last prime.
pub fn fit(
    examiner: Examiner<'_>,
    strategy: &Strategy,
    on_trial: &dyn Fn(&Trial),
    context: &Context,
) -> Result<Fit, MethodError> {
    let mut prime = strategy.first_prime(context)?;
    let terms = cleared(examiner.terms);
    loop {
        let element_bytes = prime.bits() / 8 + size_of::<u64>() as u64;
        context.memory.require(LISTS * terms.len() as f64 * element_bytes as f64)?;
        context.monitor.update(Stage::Solving, |progress| {
            progress.primes += 1;
            progress.bits = prime.bits();
        })?;
        let image = image(&terms, &Field::new(&prime), &context.monitor)?;
        let fit = judge(examiner, &image, &prime, context)?;
        on_trial(&Trial { prime: prime.clone().into(), image, accepted: fit.is_some() });
        match fit {
            Some(fit) => return Ok(fit),
            None => prime = strategy.prime_after(&prime, context)?,
        }
    }
}

impl Strategy {
    fn first_prime(&self, context: &Context) -> Result<BigUint, MethodError> {
        match self {
            Self::Squaring(first) => {
                let not_prime = || MethodError::NotPrime(first.clone());
                let prime = first.to_biguint().ok_or_else(not_prime)?;
                within_limit(prime.bits())?;
                if primes::is_prime(&prime) { Ok(prime) } else { Err(not_prime()) }
            }
            Self::Bits(bits) => {
                within_limit(*bits)?;
                let power = BigUint::one() << bits;
                Ok(primes::nearest(&power, &context.threads, &context.monitor.stop)?)
            }
        }
    }

    fn prime_after(&self, failed: &BigUint, context: &Context) -> Result<BigUint, MethodError> {
        if let Self::Bits(bits) = *self {
            return Err(MethodError::PrimeTooSmall { bits });
        }
        let square = failed * failed;
        within_limit(square.bits())?;
        Ok(primes::above(&square, &context.threads, &context.monitor.stop)?)
    }
}

fn within_limit(bits: u64) -> Result<(), MethodError> {
    if bits > MAX_BITS {
        return Err(MethodError::TooLarge(Limit::PrimeBits(bits)));
    }
    Ok(())
}

/// A remainder r and its cofactor t, with t·S ≡ r modulo xⁿ.
struct Row<'a> {
    remainder: Polynomial<'a>,
    cofactor: Polynomial<'a>,
}

/// c₁ to c_K modulo the prime.
fn image(terms: &[BigInt], field: &Field, monitor: &Monitor) -> Result<Vec<BigInt>, Interruption> {
    let half = terms.len() / 2;
    let mut older = Row {
        remainder: Polynomial::power_of_x(field, terms.len()),
        cofactor: Polynomial::new(field, &[]),
    };
    let mut newer = Row {
        remainder: Polynomial::new(field, terms),
        cofactor: Polynomial::power_of_x(field, 0),
    };
    while newer.remainder.length() > half {
        let divisor = &newer.remainder;
        let inverse = field.inverse(divisor.coefficient(divisor.length() - 1));
        while older.remainder.length() >= divisor.length() {
            let quotient = older.remainder.leading_quotient(divisor, &inverse);
            older.remainder.add_multiple(divisor, &quotient);
            older.cofactor.add_multiple(&newer.cofactor, &quotient);
            monitor.report(Stage::Solving, newer.cofactor.length() as u64, Some(half as u64))?;
        }
        std::mem::swap(&mut older, &mut newer);
    }

    let Row { remainder, cofactor } = newer;
    let power = (0..cofactor.length())
        .take_while(|&degree| cofactor.coefficient(degree) == field.zero())
        .count();
    let length = (cofactor.length() - 1).max(remainder.length()) - power;
    let scale = field.negative(&field.inverse(cofactor.coefficient(power)));
    let coefficient =
        |j: usize| field.value(&field.product(cofactor.coefficient(power + j), &scale)).into();
    Ok((1..=length).into_par_iter().map(coefficient).collect())
}

/// Lifts the image into (−p/2, p/2] as the paper does, and failing that to fractions.
fn judge(
    examiner: Examiner<'_>,
    image: &[BigInt],
    prime: &BigUint,
    context: &Context,
) -> Result<Option<Fit>, Interruption> {
    if let Some(fit) = examiner.settled_by(image.len()) {
        return Ok(Some(fit));
    }
    let integers: Vec<BigInt> = image.iter().map(|residue| symmetric(residue, prime)).collect();
    if let Some(fit) = examiner.examine(&integers, &BigInt::one(), context)?.settled() {
        return Ok(Some(fit));
    }
    match over_common_denominator(&integers, prime, balanced_fraction)
        .filter(|(_, denominator)| !denominator.is_one())
    {
        Some((numerators, denominator)) => {
            Ok(examiner.examine(&numerators, &denominator, context)?.settled())
        }
        None => Ok(None),
    }
}
