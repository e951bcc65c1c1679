//! Terms of a recurrence with polynomial coefficients.

use std::collections::VecDeque;

use linrec_context::Stage;
use linrec_integer::big;
use num_traits::{Euclid, One, Signed, Zero};

use crate::holonomic::value_at;
use crate::{BigInt, BigRational, Error, Holonomic, Number, Solver};

/// Terms are reached one after another, so their positions are limited.
const MAX_EXACT_STEPS: usize = 1_000_000;
const MAX_MODULAR_STEPS: usize = 100_000_000;

impl Solver {
    /// The terms of such a recurrence from a(first) on, exactly or modulo any number from 1 up.
    ///
    /// It steps there, up to 10^6 terms exactly and 10^8 under a modulus. An item fails where p₀(n)
    /// is zero or has no inverse, since that term is not determined.
    pub fn holonomic_terms(
        &self,
        recurrence: &Holonomic,
        first: &BigInt,
        modulus: Option<BigInt>,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + use<>, Error> {
        recurrence.validate()?;
        let refuse = |cause: String| Error::Evaluation(cause);
        let own = recurrence.modulus.map(BigInt::from);
        if modulus.as_ref().is_some_and(|modulus| {
            !modulus.is_positive() || own.as_ref().is_some_and(|own| own != modulus)
        }) {
            return Err(refuse(
                "the modulus must be at least 1, and the recurrence's own if it has one".to_owned(),
            ));
        }
        let (modulus, position) = (modulus.or(own), first - recurrence.offset);
        if position.is_negative() {
            return Err(refuse(format!(
                "the index is below the offset: the sequence starts at {}",
                recurrence.offset
            )));
        }
        let limit = if modulus.is_some() { MAX_MODULAR_STEPS } else { MAX_EXACT_STEPS };
        let too_far = || {
            Error::TooLarge(format!(
                "polynomial coefficients are stepped through, for up to {limit} terms"
            ))
        };
        let skipped = usize::try_from(position)
            .ok()
            .filter(|&position| position <= limit)
            .ok_or_else(too_far)?;

        let (recurrence, context, mut recent) =
            (recurrence.clone(), self.context()?, VecDeque::<BigRational>::new());
        let mut step = move |position: usize| {
            context.report(Stage::Computing, position as u64, Some(skipped as u64))?;
            let n = recurrence.offset + position as i64;
            let value = |polynomial: &Vec<BigInt>| value_at(polynomial, n);
            let (top, bottom) = recurrence
                .initial_terms
                .get(position)
                .map(|term| term.to_rational().into_raw())
                .unwrap_or_else(|| {
                    let add = |(top, bottom): (BigInt, BigInt), (p, term): (_, &BigRational)| {
                        (
                            top * term.denom() - value(p) * term.numer() * &bottom,
                            bottom * term.denom(),
                        )
                    };
                    let (top, bottom) = recurrence.polynomials[1..]
                        .iter()
                        .zip(&recent)
                        .fold((BigInt::ZERO, BigInt::one()), add);
                    (top, bottom * value(&recurrence.polynomials[0]))
                });
            let term = match &modulus {
                None => (!bottom.is_zero()).then(|| big::ratio(top, &bottom)),
                Some(modulus) => {
                    bottom.modinv(modulus).map(|inverse| (top * inverse).rem_euclid(modulus).into())
                }
            };
            let undetermined = || {
                refuse(match &modulus {
                    Some(modulus) if !bottom.is_zero() => format!(
                        "a({n}) is not determined modulo {modulus}: it takes a division by a number that has no inverse there"
                    ),
                    _ => format!("a({n}) is not determined: its factor in the recurrence is zero"),
                })
            };
            recent.push_front(term.ok_or_else(undetermined)?);
            recent.truncate(recurrence.order().max(1));
            Ok::<_, Error>((position >= skipped).then(|| Number::from(&recent[0])))
        };
        let mut failed = false;
        Ok((0..)
            .map_while(move |position| {
                (!failed).then(|| step(position).inspect_err(|_| failed = true).transpose())
            })
            .flatten())
    }
}
