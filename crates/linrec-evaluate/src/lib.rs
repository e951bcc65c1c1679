//! Far terms, partial sums and growth constants of a recurrence.
//!
//! With constant coefficients, everything works on the generating function P/Q, where Q has constant term 1. A partial sum
//! multiplies Q by 1 − x, so nothing is ever divided.

mod far;
pub mod growth;
pub mod holonomic;
mod ring;
mod series;
mod size;
mod stream;

use dashu_int::UBig;
use linrec_context::{Context, Interruption};
use linrec_integer::{Number, big};
use linrec_modular::Modulus;
use num_bigint::BigUint;
use ring::{Integers, Ring, Words};
use series::{Expansion, Series};
use stream::Stream;

/// An index below this is reached by stepping, one term after another.
pub const STEPPING_CROSSOVER: usize = 24;

/// The highest order for [`Algorithm::Matrix`], whose time is cubic in it.
pub const MAX_MATRIX_ORDER: usize = 512;

/// A sequence from position 0: a(k) = Σ c_j·a(k − j), after its start.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    /// c₁, c₂, …
    pub coefficients: &'a [Number],
    /// The initial terms, or the numerator of the generating function.
    pub start: &'a [Number],
    /// Which of the two `start` is.
    pub is_numerator: bool,
    /// Whether the sums a(0) + … + a(k) are wanted in place of the terms.
    pub summed: bool,
}

impl Definition<'_> {
    /// The memory that the caller holds it in.
    fn bytes(&self) -> f64 {
        // The box or the shared list behind an integer, with the allocator's own records.
        const ALLOCATION_BYTES: usize = 112;
        let numbers = self.coefficients.iter().chain(self.start);
        let integers =
            numbers.flat_map(|number| number.denominator().into_iter().chain([number.numerator()]));
        integers.map(|integer| integer.bytes() + ALLOCATION_BYTES).sum::<usize>() as f64
    }
}

/// How to reach a far position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Stepping below [`STEPPING_CROSSOVER`], and polynomials from there.
    #[default]
    Auto,
    /// One term after another.
    Stepping,
    /// Bostan and Mori's method for one term, Fiduccia's for several.
    Polynomial,
    /// The power of the companion matrix.
    Matrix,
}

/// Why there is no value.
#[derive(Debug, thiserror::Error)]
pub enum EvaluationError {
    /// See [`Interruption`].
    #[error(transparent)]
    Interrupted(#[from] Interruption),
    /// The denominator of this number has no inverse under the modulus.
    #[error("{0}")]
    NotInvertible(String),
    /// The factor of a term in its equation is zero.
    #[error("a({index}) is not determined: its factor in the recurrence is zero")]
    Undetermined {
        /// The term's index.
        index: i64,
    },
    /// That factor, or the denominator of an initial term, has no inverse under the modulus.
    #[error("a({index}) is not determined under the modulus")]
    UndeterminedResidue {
        /// The term's index.
        index: i64,
    },
    /// The job is beyond a limit, which the text names.
    #[error("{0}")]
    TooLarge(String),
}

/// Consecutive terms.
pub type Terms = Box<dyn Iterator<Item = Result<Number, EvaluationError>> + Send>;

/// What is wanted of a sequence.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The first position.
    pub position: &'a BigUint,
    /// How many terms, if they have an end.
    pub count: Option<u64>,
    /// At least 1.
    pub modulus: Option<&'a BigUint>,
    /// How to get there.
    pub algorithm: Algorithm,
}

/// The terms from a position on. The calling thread must not belong to the context's pool.
pub fn terms(
    definition: Definition<'_>,
    request: Request<'_>,
    context: &Context,
) -> Result<Terms, EvaluationError> {
    let context = &context.holding(definition.bytes());
    let position = big::to_dashu(request.position);
    if let Some(word) = request.modulus.and_then(|modulus| u64::try_from(modulus).ok()) {
        let modulus = Modulus::new(word);
        let length = definition.start.len().max(definition.coefficients.len()) + 2;
        context.memory.require(Words::bytes(modulus, length))?;
        let ring = Words::new(context.kernel, modulus, length);
        let series = context.threads.install(|| Series::new(&ring, definition))?;
        let position = ring.equivalent_position(position, &series);
        return run(ring, series, position, request, context);
    }
    let prepare = |definition| {
        let ring = Integers::checked(definition, request.modulus, context)?;
        context.threads.install(|| Series::new(&ring, definition)).map(|series| (ring, series))
    };
    let (ring, series) = prepare(definition)?;
    if request.modulus.is_some() || size::check(&ring, &series, request, context).is_ok() {
        return run(ring, series, position, request, context);
    }
    // The growth may belong to a root that the start never excites.
    let [start, coefficients] = ring.unscaled(series.in_lowest_terms(context)?);
    let (ring, series) = prepare(Definition {
        coefficients: &coefficients,
        start: &start,
        is_numerator: true,
        summed: false,
    })?;
    size::check(&ring, &series, request, context)?;
    run(ring, series, position, request, context)
}

/// The numerator of the generating function over 1 − Σ c_j·xʲ, without leading zeros.
pub fn numerator(
    definition: Definition<'_>,
    modulus: Option<&BigUint>,
    context: &Context,
) -> Result<Vec<Number>, EvaluationError> {
    let ring = Integers::checked(definition, modulus, context)?;
    let [mut numerator, _] = context
        .threads
        .install(|| Series::new(&ring, definition).map(|series| ring.unscaled(series)))?;
    linrec_modular::trim(&mut numerator);
    Ok(numerator)
}

fn run<R: Ring + 'static>(
    ring: R,
    series: Series<R::Element>,
    position: UBig,
    request: Request<'_>,
    context: &Context,
) -> Result<Terms, EvaluationError> {
    let algorithm = match request.algorithm {
        Algorithm::Auto if position < STEPPING_CROSSOVER.into() => Algorithm::Stepping,
        Algorithm::Matrix if series.order() > MAX_MATRIX_ORDER => {
            return Err(EvaluationError::TooLarge(format!(
                "the matrix method takes an order of up to {MAX_MATRIX_ORDER}; the default method has no such limit"
            )));
        }
        algorithm => algorithm,
    };
    if request.count == Some(1) && matches!(algorithm, Algorithm::Auto | Algorithm::Polynomial) {
        let value =
            context.threads.install(|| far::bostan_mori(&ring, series, &position, context))?;
        return Ok(Box::new([Ok(ring.number(value, &position))].into_iter()));
    }
    let mut expansion = Expansion::new(ring, series);
    context.threads.install(|| match algorithm {
        Algorithm::Stepping => far::step(&mut expansion, &position, context),
        Algorithm::Matrix => far::matrix_power(&mut expansion, &position, context),
        Algorithm::Auto | Algorithm::Polynomial => {
            far::fiduccia(&mut expansion, &position, context)
        }
    })?;
    let count = request.count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX);
    Ok(Box::new(Stream::new(expansion, position, count, context)))
}
