//! Far terms, partial sums and growth of a recurrence of either kind.
//!
//! A [`Ray`] computes from the offset upwards. What lies before the offset is a second ray, its
//! mirror image, and a request that spans the offset is split between the two.

mod earlier;
mod ray;

use std::borrow::Cow;

use linrec_evaluate::Algorithm;
use linrec_evaluate::growth::growth;
use num_bigint::BigUint;
use num_traits::{One, Signed};
use ray::{Ray, Rule, Terms, definition};

use crate::verify::nothing_to;
use crate::{Answer, BigInt, Error, Growth, Holonomic, Number, Recurrence, Solver};

/// The most digits of a growth constant.
const MAX_DIGITS: usize = 100_000;

/// Splitting a recurrence into classes takes time that is cubic in the period.
const MAX_PERIOD: usize = 256;

/// Computes with a recurrence: exactly, or modulo any number.
///
/// Before the offset, the recurrence is run backwards. That fails with [`Error::Evaluation`] if
/// the start is exceptional, or if it takes a division by a coefficient that has no inverse.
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
/// assert_eq!(fibonacci.term(-6)?, (-8).into());
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Evaluator<'a> {
    solver: &'a Solver,
    rule: Rule<'a>,
    modulus: Option<BigInt>,
    algorithm: Algorithm,
}

impl Solver {
    /// Computes with a recurrence, using this solver's threads, progress and memory limit.
    pub fn evaluator<'a>(&'a self, recurrence: &'a Recurrence) -> Evaluator<'a> {
        Evaluator::new(self, Rule::Constant(Cow::Borrowed(recurrence)))
    }

    /// The same for an answer, which must hold a recurrence of either kind.
    ///
    /// With polynomial coefficients, it reaches an exact term by binary splitting, past up to 10^7
    /// others. Under a modulus it steps past up to 10^8. It cannot pass an n at which p₀(n) is zero
    /// or has no inverse, since that term is not determined; going backwards, the same holds of p_r.
    pub fn evaluate<'a>(&'a self, answer: &'a Answer) -> Result<Evaluator<'a>, Error> {
        match answer {
            Answer::Constant(constant) => Ok(self.evaluator(&constant.recurrence)),
            Answer::Holonomic(recurrence) => Ok(self.holonomic_evaluator(recurrence)),
            Answer::Relations(_) => Err(Error::Evaluation(
                "terms and sums need a recurrence, not the relations of a table".to_owned(),
            )),
            Answer::None(none) => Err(nothing_to("evaluate", none)),
        }
    }

    pub(crate) fn holonomic_evaluator<'a>(&'a self, recurrence: &'a Holonomic) -> Evaluator<'a> {
        Evaluator::new(self, Rule::Holonomic(Cow::Borrowed(recurrence)))
    }

    /// The terms from a(first) on, exactly or under a modulus: see [`Self::evaluate`].
    pub fn holonomic_terms(
        &self,
        recurrence: &Holonomic,
        first: &BigInt,
        modulus: Option<BigInt>,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + use<>, Error> {
        Evaluator { modulus, ..self.holonomic_evaluator(recurrence) }.values(first, None)
    }
}

impl Answer {
    /// The term a(index): see [`Solver::evaluate`].
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Number, Error> {
        Solver::new().evaluate(self)?.term(index)
    }

    /// a(from) + … + a(to): see [`Solver::evaluate`].
    pub fn sum(&self, from: impl Into<BigInt>, to: impl Into<BigInt>) -> Result<Number, Error> {
        Solver::new().evaluate(self)?.sum(from, to)
    }
}

impl Recurrence {
    /// The term a(index): see [`Evaluator::term`].
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Number, Error> {
        Solver::new().evaluator(self).term(index)
    }
}

impl<'a> Evaluator<'a> {
    fn new(solver: &'a Solver, rule: Rule<'a>) -> Self {
        Self { solver, rule, modulus: None, algorithm: Algorithm::Auto }
    }

    /// Gives residues modulo any number from 1 up, prime or not.
    pub fn modulo(self, modulus: impl Into<BigInt>) -> Self {
        Self { modulus: Some(modulus.into()), ..self }
    }

    /// Uses the power of the companion matrix, in O(L³·log N), up to order 512. Polynomial
    /// coefficients have one method only, and ignore this.
    pub fn by_matrix_power(self) -> Self {
        Self { algorithm: Algorithm::Matrix, ..self }
    }

    /// The term a(index). With constant coefficients it takes O(L·log L·log N) operations on its
    /// numbers.
    ///
    /// An exact term too large for memory is refused at once, with [`Error::TooLarge`].
    pub fn term(&self, index: impl Into<BigInt>) -> Result<Number, Error> {
        self.values(&index.into(), Some(1))?.next().expect("there is a first term")
    }

    /// The terms from a(first) on, without end.
    pub fn terms(
        &self,
        first: impl Into<BigInt>,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + 'static, Error> {
        self.values(&first.into(), None)
    }

    /// `count` terms from a(first) on. It does none of the work that only later terms need. With
    /// constant coefficients it refuses at once, with [`Error::TooLarge`], if the last could not be
    /// held in memory.
    pub fn consecutive(
        &self,
        first: impl Into<BigInt>,
        count: u64,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + 'static, Error> {
        self.values(&first.into(), Some(count))
    }

    /// a(from) + … + a(to). It divides by nothing that the terms themselves do not need.
    pub fn sum(&self, from: impl Into<BigInt>, to: impl Into<BigInt>) -> Result<Number, Error> {
        let from = from.into();
        let to = to.into();
        if to < from {
            return Err(Error::Evaluation("the sum ends before it starts".to_owned()));
        }
        let ray = self.ray()?;
        let offset = BigInt::from(self.rule.offset());
        if from >= offset {
            return ray.sum(&from, &to);
        }
        if to < offset {
            return ray.mirror()?.sum(&-to, &-from);
        }
        let earlier = ray.mirror()?.sum(&(1 - &offset), &-from)?;
        let later = ray.sum(&offset, &to)?;
        Ok(ray.add(earlier.to_rational(), later.to_rational()))
    }

    /// P in Σ a(offset + k)·xᵏ = P / (1 − Σ c_j·xʲ), lowest degree first, whichever form the
    /// recurrence holds its start in. It needs constant coefficients.
    pub fn numerator(&self) -> Result<Vec<Number>, Error> {
        self.ray()?.numerator(self.constant("a numerator")?)
    }

    /// The dominant root and its amplitude, to 1 to 100 000 significant digits that are certain.
    /// It needs constant coefficients.
    pub fn growth(&self, digits: usize) -> Result<Growth, Error> {
        self.growth_of(None, digits)
    }

    /// The same for each class of n modulo a period from 1 to 256, as [`Growth::Classes`].
    pub fn growth_by_class(&self, period: usize, digits: usize) -> Result<Growth, Error> {
        if !(1..=MAX_PERIOD).contains(&period) {
            return Err(Error::Evaluation(format!("a period is from 1 to {MAX_PERIOD}")));
        }
        self.growth_of(Some(period), digits)
    }

    fn growth_of(&self, period: Option<usize>, digits: usize) -> Result<Growth, Error> {
        let recurrence = self.constant("a growth constant")?;
        let ray = self.ray()?;
        if ray.modulus.is_some() {
            return Err(Error::Evaluation("a recurrence of residues has no growth".to_owned()));
        }
        if !(1..=MAX_DIGITS).contains(&digits) {
            return Err(Error::Evaluation(format!(
                "a growth constant has from 1 to {MAX_DIGITS} digits"
            )));
        }
        growth(definition(recurrence), recurrence.offset(), period, digits, &ray.context)
            .map_err(ray.explainer())
    }

    fn values(&self, first: &BigInt, count: Option<u64>) -> Result<Terms, Error> {
        let ray = self.ray()?;
        let offset = BigInt::from(self.rule.offset());
        if *first >= offset {
            return ray.terms(first, count);
        }
        // No reader gets further than 2^64 terms.
        let distance = u64::try_from(&offset - first).unwrap_or(u64::MAX);
        if let Some(count) = count.filter(|&count| count <= distance) {
            return ray.earlier_terms(first, count);
        }
        let later = ray.terms(&offset, count.map(|count| count - distance))?;
        Ok(Box::new(ray.earlier_terms(first, distance)?.chain(later)))
    }

    fn constant(&self, wanted: &str) -> Result<&Recurrence, Error> {
        match &self.rule {
            Rule::Constant(recurrence) => Ok(recurrence),
            Rule::Holonomic(_) => Err(Error::Evaluation(format!(
                "{wanted} needs a recurrence with constant coefficients"
            ))),
        }
    }

    fn ray(&self) -> Result<Ray<'a>, Error> {
        if let Rule::Holonomic(recurrence) = &self.rule {
            recurrence.validate()?;
        }
        Ok(Ray {
            rule: self.rule.clone(),
            is_mirrored: false,
            modulus: self.checked_modulus()?,
            algorithm: self.algorithm,
            context: self.solver.context()?,
        })
    }

    /// The modulus to compute with, from the one asked for and the recurrence's own.
    fn checked_modulus(&self) -> Result<Option<BigUint>, Error> {
        match (&self.modulus, self.rule.modulus()) {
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
}
