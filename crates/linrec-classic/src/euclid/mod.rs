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
use linrec_context::{Context, Interruption, Stage};
use linrec_integer::cleared;
use linrec_reconstruct::{balanced_fraction, over_common_denominator, symmetric};
use linrec_verify::{Examiner, Fit};
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use polynomial::Polynomial;
use rayon::prelude::*;

use crate::Failure;

/// Finding a prime takes the fourth power of its length: minutes at this size.
pub const MAX_BITS: u64 = 8192;

/// The first prime, unless the user gives one. Its repeated squares just fit whole words.
pub const FIRST_PRIME: u32 = (1 << 31) - 1;

/// Which primes to try.
#[derive(Clone, Debug)]
pub enum Strategy {
    /// This prime, and after each failure the least prime above the square of the last.
    Squaring(BigUint),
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
) -> Result<Fit, Failure> {
    let within_limit = |bits: u64| {
        let message = || {
            format!(
                "the Euclidean method takes primes of up to {MAX_BITS} bits, and this needs {bits}"
            )
        };
        if bits <= MAX_BITS { Ok(()) } else { Err(Failure::TooLarge(message())) }
    };
    let mut prime = match strategy {
        Strategy::Squaring(first) => {
            within_limit(first.bits())?;
            if primes::is_prime(first) {
                first.clone()
            } else {
                return Err(Failure::Composite(first.clone()));
            }
        }
        Strategy::Bits(bits) => within_limit(*bits)
            .and_then(|()| Ok(primes::nearest(&(BigUint::one() << bits), context)?))?,
    };
    let terms = cleared(examiner.terms);
    loop {
        context.memory.require(5.0 * terms.len() as f64 * (prime.bits() / 8 + 8) as f64)?;
        context.monitor.update(Stage::Solving, |progress| {
            (progress.primes, progress.bits) = (progress.primes + 1, prime.bits())
        })?;
        let image = image(&terms, &Field::new(&prime), context)?;
        let fit = judge(examiner, &image, &prime, context)?;
        on_trial(&Trial { prime: prime.clone().into(), image, accepted: fit.is_some() });
        match (fit, strategy) {
            (Some(fit), _) => return Ok(fit),
            (None, Strategy::Bits(_)) => return Err(Failure::PrimeTooSmall),
            (None, Strategy::Squaring(_)) => prime = &prime * &prime,
        }
        within_limit(prime.bits())?;
        prime = primes::above(&prime, context)?;
    }
}

/// c₁ to c_K modulo the prime.
fn image(terms: &[BigInt], field: &Field, context: &Context) -> Result<Vec<BigInt>, Interruption> {
    let count = terms.len();
    let (mut remainder, mut cofactor) =
        (Polynomial::new(field, terms), Polynomial::power_of_x(field, 0));
    let (mut dividend, mut older) =
        (Polynomial::power_of_x(field, count), Polynomial::new(field, &[]));
    while remainder.length() > count / 2 {
        let inverse = field.inverse(remainder.coefficient(remainder.length() - 1));
        while dividend.length() >= remainder.length() {
            let (shift, quotient) = dividend.leading_quotient(&remainder, &inverse);
            dividend.add_multiple(&remainder, shift, &quotient);
            older.add_multiple(&cofactor, shift, &quotient);
            context.monitor.report(
                Stage::Solving,
                cofactor.length() as u64,
                Some(count as u64 / 2),
            )?;
        }
        (dividend, remainder, older, cofactor) = (remainder, dividend, cofactor, older);
    }

    let power = (0..cofactor.length())
        .take_while(|&degree| cofactor.coefficient(degree).iter().all(|&word| word == 0))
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
