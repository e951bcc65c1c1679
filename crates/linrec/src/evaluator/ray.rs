//! Terms and sums from the offset upwards, for either kind of recurrence.

use std::borrow::Cow;

use linrec_context::Context;
use linrec_evaluate::holonomic::{self, Equation};
use linrec_evaluate::{Algorithm, Definition, EvaluationError, Request};
use linrec_integer::big;
use num_bigint::BigUint;
use num_traits::{Euclid, Zero};

use crate::recurrence::Start;
use crate::{BigInt, BigRational, Error, Holonomic, Number, Recurrence};

/// Consecutive terms.
pub(super) type Terms = Box<dyn Iterator<Item = Result<Number, Error>> + Send>;

/// A recurrence of either kind, with its start.
#[derive(Clone)]
pub(super) enum Rule<'a> {
    Constant(Cow<'a, Recurrence>),
    Holonomic(Cow<'a, Holonomic>),
}

impl Rule<'_> {
    pub(super) fn offset(&self) -> i64 {
        match self {
            Self::Constant(recurrence) => recurrence.offset(),
            Self::Holonomic(recurrence) => recurrence.offset,
        }
    }

    pub(super) fn modulus(&self) -> Option<u64> {
        match self {
            Self::Constant(recurrence) => recurrence.modulus(),
            Self::Holonomic(recurrence) => recurrence.modulus,
        }
    }
}

/// A sequence from its offset on, and how to compute it. No index given to it lies below the offset.
pub(super) struct Ray<'a> {
    pub(super) rule: Rule<'a>,
    /// Whether its n-th term is the caller's a(−n), which is then the name in an error.
    pub(super) is_mirrored: bool,
    pub(super) modulus: Option<BigUint>,
    pub(super) algorithm: Algorithm,
    pub(super) context: Context,
}

impl Ray<'_> {
    /// The terms from an index on: so many, or without end.
    pub(super) fn terms(&self, first: &BigInt, count: Option<u64>) -> Result<Terms, Error> {
        let position = self.position(first);
        match &self.rule {
            Rule::Constant(recurrence) => self.expand(definition(recurrence), &position, count),
            Rule::Holonomic(recurrence) => {
                let explain = self.explainer();
                let terms = holonomic::terms(self.equation(recurrence), &position, &self.context)
                    .map_err(&explain)?;
                let count = count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX);
                Ok(Box::new(terms.take(count).map(move |term| term.map_err(&explain))))
            }
        }
    }

    /// The sum from one index to another, which is included and is no less.
    pub(super) fn sum(&self, from: &BigInt, to: &BigInt) -> Result<Number, Error> {
        let from = self.position(from);
        let to = self.position(to);
        match &self.rule {
            Rule::Constant(recurrence) => {
                let whole = self.partial_sum(recurrence, &to)?;
                if from.is_zero() {
                    return Ok(whole);
                }
                let before = self.partial_sum(recurrence, &(from - 1u8))?;
                Ok(self.add(whole.to_rational(), -before.to_rational()))
            }
            Rule::Holonomic(recurrence) => {
                holonomic::sum(self.equation(recurrence), &from, &to, &self.context)
                    .map_err(self.explainer())
            }
        }
    }

    /// The sum of two values, which under a modulus are integers.
    pub(super) fn add(&self, a: BigRational, b: BigRational) -> Number {
        // The sum of two ratios would take a slow gcd, even for integers.
        let numerator = a.numer() * b.denom() + b.numer() * a.denom();
        match &self.modulus {
            Some(modulus) => numerator.rem_euclid(&modulus.clone().into()).into(),
            None => big::ratio(numerator, &(a.denom() * b.denom())).into(),
        }
    }

    /// The numerator of the generating function, without leading zeros.
    pub(super) fn numerator(&self, recurrence: &Recurrence) -> Result<Vec<Number>, Error> {
        linrec_evaluate::numerator(definition(recurrence), self.modulus.as_ref(), &self.context)
            .map_err(self.explainer())
    }

    /// Coefficients of a generating function, from a position on.
    pub(super) fn expand(
        &self,
        definition: Definition<'_>,
        position: &BigUint,
        count: Option<u64>,
    ) -> Result<Terms, Error> {
        let modulus = self.modulus.as_ref();
        let request = Request { position, count, modulus, algorithm: self.algorithm };
        let explain = self.explainer();
        let terms = linrec_evaluate::terms(definition, request, &self.context).map_err(&explain)?;
        Ok(Box::new(terms.map(move |term| term.map_err(&explain))))
    }

    /// Puts an error in the caller's terms.
    pub(super) fn explainer(&self) -> impl Fn(EvaluationError) -> Error + Send + use<> {
        let modulus = self.modulus.clone().unwrap_or_default();
        let sign = if self.is_mirrored { -1 } else { 1 };
        move |error| match error {
            EvaluationError::Interrupted(interruption) => interruption.into(),
            EvaluationError::NotInvertible(what) => {
                Error::NotInvertible { what, modulus: modulus.to_string() }
            }
            EvaluationError::Undetermined { index } => {
                Error::Evaluation(EvaluationError::Undetermined { index: sign * index }.to_string())
            }
            EvaluationError::UndeterminedResidue { index } => Error::Evaluation(format!(
                "a({}) is not determined modulo {modulus}: it takes a division by a number that \
                 has no inverse there",
                sign * index
            )),
            EvaluationError::TooLarge(limit) => Error::TooLarge(limit),
        }
    }

    /// The sum of all terms up to a position, which is included.
    fn partial_sum(&self, recurrence: &Recurrence, last: &BigUint) -> Result<Number, Error> {
        let sums = Definition { summed: true, ..definition(recurrence) };
        self.expand(sums, last, Some(1))?.next().expect("there is a first sum")
    }

    fn position(&self, index: &BigInt) -> BigUint {
        (index - self.rule.offset()).try_into().expect("the index is not below the offset")
    }

    fn equation<'a>(&'a self, recurrence: &'a Holonomic) -> Equation<'a> {
        Equation {
            polynomials: &recurrence.polynomials,
            initial_terms: &recurrence.initial_terms,
            offset: recurrence.offset,
            modulus: self.modulus.as_ref(),
        }
    }
}

pub(super) fn definition(recurrence: &Recurrence) -> Definition<'_> {
    let (Start::Terms(start) | Start::Numerator(start)) = recurrence.start();
    Definition {
        coefficients: recurrence.coefficients(),
        start,
        is_numerator: recurrence.numerator().is_some(),
        summed: false,
    }
}
