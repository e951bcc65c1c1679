//! Terms before the offset, from the mirror image b(n) = a(−n), which has a recurrence of its own.

use std::borrow::Cow;

use linrec_evaluate::Definition;
use linrec_integer::big;
use num_bigint::BigUint;
use num_traits::One;

use super::ray::{Ray, Rule, Terms, definition};
use crate::verify::first_exception;
use crate::{BigInt, Error, Holonomic, Number, Recurrence};

/// A held term takes this much beside its digits: its place in a list that may have doubled, and
/// the allocator's records of its two parts.
const HELD_TERM_BYTES: usize = 2 * size_of::<Number>() + 64;

impl Ray<'_> {
    /// The sequence b(n) = a(−n), at least from n = 1 − offset on.
    pub(super) fn mirror(&self) -> Result<Ray<'static>, Error> {
        let rule = match &self.rule {
            Rule::Constant(recurrence) => Rule::Constant(Cow::Owned(self.constant(recurrence)?)),
            Rule::Holonomic(recurrence) => Rule::Holonomic(Cow::Owned(self.holonomic(recurrence)?)),
        };
        Ok(Ray {
            rule,
            is_mirrored: true,
            modulus: self.modulus.clone(),
            algorithm: self.algorithm,
            context: self.context.clone(),
        })
    }

    /// `count` terms from a(first) upwards, which all lie before the offset.
    pub(super) fn earlier_terms(&self, first: &BigInt, count: u64) -> Result<Terms, Error> {
        let mirror = self.mirror()?;
        match &self.rule {
            // The lowest terms are a new start, and the rest stream from there.
            Rule::Constant(recurrence) if count > recurrence.order() as u64 => {
                let start = &mirror.reversed_terms(first, recurrence.order() as u64)?;
                let restarted = Definition { start, is_numerator: false, ..definition(recurrence) };
                self.expand(restarted, &BigUint::ZERO, Some(count))
            }
            // With polynomial coefficients, the way back up may be barred by a zero of p₀.
            _ => Ok(Box::new(mirror.reversed_terms(first, count)?.into_iter().map(Ok))),
        }
    }

    /// Of a mirror image: `count` terms of the original from a(first) upwards.
    fn reversed_terms(&self, first: &BigInt, count: u64) -> Result<Vec<Number>, Error> {
        let mut terms = Vec::new();
        let mut bytes = 0;
        for term in self.terms(&(1 - first - count), Some(count))? {
            let term = term?;
            bytes += HELD_TERM_BYTES + term.numerator().bytes();
            bytes += term.denominator().map_or(0, |denominator| denominator.bytes());
            self.context.memory.require(bytes as f64)?;
            terms.push(term);
        }
        terms.reverse();
        Ok(terms)
    }

    /// If Σ a(offset + k)·xᵏ = P/Q and P has the lower degree, then Σ a(offset − k)·xᵏ over k ≥ 1 is
    /// −P(1/x)/Q(1/x). That reverses both polynomials, and dividing them by the last coefficient
    /// gives the new denominator a constant term of 1.
    fn constant(&self, recurrence: &Recurrence) -> Result<Recurrence, Error> {
        let order = recurrence.order();
        let mut numerator = self.numerator(recurrence)?;
        if numerator.len() > order {
            return Err(self.exceptional(recurrence.offset() + numerator.len() as i64 - 1));
        }
        numerator.resize(order, 0.into());

        let mut coefficients = Vec::new();
        if let Some((last, others)) = recurrence.coefficients().split_last() {
            let last = last.to_rational();
            self.require_unit(last.numer())?;
            let divided = |number: &Number| {
                let (top, bottom) = number.to_rational().into_raw();
                big::ratio(top * last.denom(), &(bottom * last.numer()))
            };
            coefficients.extend(others.iter().rev().map(|c| -divided(c)));
            coefficients.push(last.recip());
            numerator = numerator.iter().rev().map(|p| divided(p).into()).collect();
        }
        Ok(Recurrence::from_numerator(coefficients, numerator)
            .placed(1 - recurrence.offset(), None))
    }

    /// The equation at n = r − m reads Σ p_(r−j)(r − m)·b(m − j) = 0. Its start is the first r
    /// terms, from the last back.
    fn holonomic(&self, recurrence: &Holonomic) -> Result<Holonomic, Error> {
        if let Some(index) = first_exception(recurrence, &self.context)? {
            return Err(self.exceptional(index));
        }
        let order = recurrence.order();
        let mut mirror = recurrence.clone();
        mirror.polynomials =
            recurrence.polynomials.iter().rev().map(|p| reflected(p, order)).collect();
        mirror.initial_terms.truncate(order);
        mirror.initial_terms.reverse();
        mirror.valid_from = 1 - recurrence.offset;
        mirror.offset = mirror.valid_from - order as i64;
        Ok(mirror)
    }

    fn require_unit(&self, last_coefficient: &BigInt) -> Result<(), Error> {
        match &self.modulus {
            Some(modulus) if !big::gcd(last_coefficient.magnitude(), modulus).is_one() => {
                Err(self.no_earlier_terms(&format!(
                    "a step back divides by the last coefficient, which has no inverse modulo {modulus}"
                )))
            }
            _ => Ok(()),
        }
    }

    fn exceptional(&self, index: i64) -> Error {
        self.no_earlier_terms(&format!(
            "the start is exceptional (the recurrence does not give a({index})), so it cannot be run backwards"
        ))
    }

    fn no_earlier_terms(&self, reason: &str) -> Error {
        let offset = self.rule.offset();
        Error::Evaluation(format!("there is no term below the offset {offset}: {reason}"))
    }
}

/// p(r − m) as a polynomial in m, by Horner's rule.
fn reflected(polynomial: &[BigInt], r: usize) -> Vec<BigInt> {
    let mut result: Vec<BigInt> = Vec::new();
    for coefficient in polynomial.iter().rev() {
        let mut next = vec![BigInt::ZERO; result.len() + 1];
        next[0] += coefficient;
        for (degree, entry) in result.iter().enumerate() {
            next[degree] += entry * r;
            next[degree + 1] -= entry;
        }
        result = next;
    }
    result
}
