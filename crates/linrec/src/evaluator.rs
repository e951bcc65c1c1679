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
        self.values(&first.into(), false, false)
    }

    /// a(from) + … + a(to). It never divides, so it works under any modulus.
    pub fn sum(&self, from: impl Into<BigInt>, to: impl Into<BigInt>) -> Result<Number, Error> {
        let (from, to) = (from.into(), to.into());
        self.position(&from)?;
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
        self.values(index, summed, true)?.next().expect("there is a first term")
    }

    fn values(
        &self,
        index: &BigInt,
        summed: bool,
        single: bool,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + use<>, Error> {
        let (position, modulus) = (self.position(index)?, self.modulus()?);
        let request = Request {
            position: &position,
            single,
            modulus: modulus.as_ref(),
            algorithm: self.algorithm,
        };
        let values = terms(self.definition(summed), request, &self.solver.context()?)
            .map_err(|failure| error(failure, modulus))?;
        Ok(values.map(|value| value.map_err(|failure| error(failure, None))))
    }

    fn position(&self, index: &BigInt) -> Result<BigUint, Error> {
        let offset = self.recurrence.offset();
        (index - offset).try_into().map_err(|_| {
            Error::Evaluation(format!(
                "the index is below the offset: the sequence starts at {offset}"
            ))
        })
    }

    fn modulus(&self) -> Result<Option<BigUint>, Error> {
        match (&self.modulus, self.recurrence.modulus()) {
            (Some(modulus), _) if !modulus.is_positive() => {
                Err(Error::Evaluation("the modulus must be at least 1".to_owned()))
            }
            (Some(modulus), Some(own)) if !modulus.is_one() && *modulus != own.into() => {
                Err(Error::Evaluation(format!("this recurrence holds modulo {own} only")))
            }
            (modulus, own) => Ok(modulus
                .as_ref()
                .map(|modulus| modulus.magnitude().clone())
                .or(own.map(BigUint::from))),
        }
    }

    fn definition(&self, summed: bool) -> Definition<'_> {
        let (Start::Terms(start) | Start::Numerator(start)) = self.recurrence.start();
        let (coefficients, is_numerator) =
            (self.recurrence.coefficients(), self.recurrence.numerator().is_some());
        Definition { coefficients, start, is_numerator, summed }
    }
}

fn error(failure: Failure, modulus: Option<BigUint>) -> Error {
    match failure {
        Failure::Interrupted(interruption) => interruption.into(),
        Failure::NotInvertible(what) => {
            Error::NotInvertible { what, modulus: modulus.unwrap_or_default().to_string() }
        }
        Failure::TooLarge(limit) => Error::TooLarge(limit),
    }
}
