//! Far terms, partial sums and growth of a recurrence.

use linrec_evaluate::growth::growth;
use linrec_evaluate::{Algorithm, Definition, Failure, Request, numerator, terms};
use num_bigint::BigUint;
use num_traits::{Euclid, One, Signed};

use crate::recurrence::Start;
use crate::{BigInt, Error, Growth, Number, Recurrence, Solver};

/// The most digits of a growth constant.
const MAX_DIGITS: usize = 100_000;

/// Computes with a recurrence: exactly, or modulo any number.
///
/// ```
/// use linrec::{BigInt, Recurrence, Solver};
///
/// let fibonacci = Recurrence::new([1, 1], [0, 1])?;
/// assert_eq!(fibonacci.term(90)?, 2880067194370816120u64.into());
///
/// let solver = Solver::new();
/// let last_digits = solver.evaluator(&fibonacci).modulo(1000);
/// assert_eq!(last_digits.term(BigInt::from(10).pow(100))?, 875.into());
/// assert_eq!(last_digits.sum(1, 10)?, 143.into());
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Evaluator<'a> {
    solver: &'a Solver,
    recurrence: &'a Recurrence,
    modulus: Option<BigInt>,
    algorithm: Algorithm,
}

impl Solver {
    /// Computes with a recurrence, using this solver's threads, progress and memory limit.
    pub fn evaluator<'a>(&'a self, recurrence: &'a Recurrence) -> Evaluator<'a> {
        Evaluator { solver: self, recurrence, modulus: None, algorithm: Algorithm::Auto }
    }
}

impl Recurrence {
    /// The term a(index): see [`Evaluator::term`].
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Number, Error> {
        Solver::new().evaluator(self).term(index)
    }
}

impl Evaluator<'_> {
    /// Gives residues modulo any number from 1 up, prime or not.
    pub fn modulo(self, modulus: impl Into<BigInt>) -> Self {
        Self { modulus: Some(modulus.into()), ..self }
    }

    /// Uses the power of the companion matrix, in O(L³·log N), up to order 512.
    pub fn by_matrix_power(self) -> Self {
        Self { algorithm: Algorithm::Matrix, ..self }
    }

    /// The term a(index), in O(L·log L·log N) operations on its numbers.
    ///
    /// An exact term too large for memory is refused at once, with [`Error::TooLarge`].
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Number, Error> {
        self.value(&index.into(), false)
    }

    /// The terms from a(first) on, without end.
    pub fn terms(
        &self,
        first: impl Into<BigInt>,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + 'static, Error> {
        self.values(&first.into(), false, None)
    }

    /// `count` terms from a(first) on. It does none of the work that only later terms need, and
    /// refuses at once, with [`Error::TooLarge`], if the last could not be held in memory.
    pub fn consecutive(
        &self,
        first: impl Into<BigInt>,
        count: u64,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + 'static, Error> {
        self.values(&first.into(), false, Some(count))
    }

    /// a(from) + … + a(to). It never divides, so it works under any modulus.
    pub fn sum(&self, from: impl Into<BigInt>, to: impl Into<BigInt>) -> Result<Number, Error> {
        let from = from.into();
        let to = to.into();
        position(&from, self.recurrence.offset())?;
        if to < from {
            return Err(Error::Evaluation("the sum ends before it starts".to_owned()));
        }
        let mut sum = self.value(&to, true)?.to_rational();
        if from > self.recurrence.offset().into() {
            let before = self.value(&(from - 1), true)?.to_rational();
            // Reducing a ratio of integers would take a slow gcd for nothing.
            let difference = sum.numer() * before.denom() - before.numer() * sum.denom();
            sum = linrec_integer::big::ratio(difference, &(sum.denom() * before.denom()));
        }
        Ok(match self.modulus()? {
            Some(modulus) => sum.numer().rem_euclid(&modulus.into()).into(),
            None => sum.into(),
        })
    }

    /// P in Σ a(offset + k)·xᵏ = P / (1 − Σ c_j·xʲ), lowest degree first, whichever form the
    /// recurrence holds its start in.
    pub fn numerator(&self) -> Result<Vec<Number>, Error> {
        let modulus = self.modulus()?;
        numerator(self.definition(false), modulus.as_ref(), &self.solver.context()?)
            .map_err(|failure| error(failure, modulus))
    }

    /// The dominant root and its amplitude, to 1 to 100 000 significant digits that are certain.
    pub fn growth(&self, digits: usize) -> Result<Growth, Error> {
        if self.modulus()?.is_some() {
            return Err(Error::Evaluation("a recurrence of residues has no growth".to_owned()));
        }
        if !(1..=MAX_DIGITS).contains(&digits) {
            return Err(Error::Evaluation(format!(
                "a growth constant has from 1 to {MAX_DIGITS} digits"
            )));
        }
        growth(self.definition(false), self.recurrence.offset(), digits, &self.solver.context()?)
            .map_err(|failure| error(failure, None))
    }

    fn value(&self, index: &BigInt, summed: bool) -> Result<Number, Error> {
        self.values(index, summed, Some(1))?.next().expect("there is a first term")
    }

    fn values(
        &self,
        index: &BigInt,
        summed: bool,
        count: Option<u64>,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + use<>, Error> {
        let position = position(index, self.recurrence.offset())?;
        let modulus = self.modulus()?;
        let request = Request {
            position: &position,
            count,
            modulus: modulus.as_ref(),
            algorithm: self.algorithm,
        };
        let values = terms(self.definition(summed), request, &self.solver.context()?)
            .map_err(|failure| error(failure, modulus))?;
        Ok(values.map(|value| value.map_err(|failure| error(failure, None))))
    }

    fn modulus(&self) -> Result<Option<BigUint>, Error> {
        checked_modulus(self.modulus.as_ref(), self.recurrence.modulus())
    }

    fn definition(&self, summed: bool) -> Definition<'_> {
        let (Start::Terms(start) | Start::Numerator(start)) = self.recurrence.start();
        let coefficients = self.recurrence.coefficients();
        let is_numerator = self.recurrence.numerator().is_some();
        Definition { coefficients, start, is_numerator, summed }
    }
}

/// How far an index lies from the offset.
pub(crate) fn position(index: &BigInt, offset: i64) -> Result<BigUint, Error> {
    (index - offset).try_into().map_err(|_| {
        Error::Evaluation(format!("the index is below the offset: the sequence starts at {offset}"))
    })
}

/// The modulus to compute with, from the one asked for and the recurrence's own.
pub(crate) fn checked_modulus(
    asked: Option<&BigInt>,
    own: Option<u64>,
) -> Result<Option<BigUint>, Error> {
    match (asked, own) {
        (None, own) => Ok(own.map(BigUint::from)),
        (Some(asked), _) if !asked.is_positive() => {
            Err(Error::Evaluation("the modulus must be at least 1".to_owned()))
        }
        (Some(asked), Some(own)) if !asked.is_one() && *asked != own.into() => {
            Err(Error::Evaluation(format!("this recurrence holds modulo {own} only")))
        }
        (Some(asked), _) => Ok(Some(asked.magnitude().clone())),
    }
}

pub(crate) fn error(failure: Failure, modulus: Option<BigUint>) -> Error {
    match failure {
        Failure::Interrupted(interruption) => interruption.into(),
        Failure::NotInvertible(what) => {
            Error::NotInvertible { what, modulus: modulus.unwrap_or_default().to_string() }
        }
        Failure::Undetermined { .. } => Error::Evaluation(failure.to_string()),
        Failure::UndeterminedResidue { index } => Error::Evaluation(format!(
            "a({index}) is not determined modulo {}: it takes a division by a number that has no inverse there",
            modulus.unwrap_or_default()
        )),
        Failure::TooLarge(limit) => Error::TooLarge(limit),
    }
}
