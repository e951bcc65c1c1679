//! The choice of algorithm.

use std::sync::Arc;

pub use linrec_classic::euclid::Trial;
use linrec_classic::euclid::{FIRST_PRIME, Strategy};
use linrec_classic::{MethodError, dixon, euclid, hankel};
use linrec_context::Context;
use linrec_verify::{Examiner, Fit};

use crate::fit::fit_exactly;
use crate::{BigInt, Error, Number};

/// How to find the recurrence of a list of terms. All give the same statuses, through the same
/// exact check; all but the first are there for comparison.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Berlekamp–Massey modulo many word-size primes. By far the fastest.
    #[default]
    Multimodular,
    /// The extended Euclidean algorithm modulo one big prime, starting from 2^31 − 1. After each
    /// failure it takes the least prime above the square of the last, up to 8192 bits.
    Euclid,
    /// The same, starting from this prime.
    EuclidFrom(BigInt),
    /// The same, with only the prime nearest to 2 to this power.
    EuclidBits(u64),
    /// The Hankel matrix's inverse modulo one word-size prime, and p-adic lifting.
    Dixon,
    /// Null spaces of Hankel matrices, fraction-free, up to complexity 150.
    Hankel,
}

pub(crate) type TrialCallback = Arc<dyn Fn(&Trial) + Send + Sync>;

impl Method {
    /// A shortest recurrence of the examiner's terms, by this method.
    pub(crate) fn fit(
        &self,
        examiner: Examiner<'_>,
        on_trial: Option<&TrialCallback>,
        context: &Context,
    ) -> Result<Fit, Error> {
        let classic = match self {
            Self::Multimodular => return Ok(fit_exactly(examiner, context)?),
            Self::Euclid => Classic::Euclid(Strategy::Squaring(FIRST_PRIME.into())),
            Self::EuclidFrom(prime) => Classic::Euclid(Strategy::Squaring(prime.clone())),
            Self::EuclidBits(bits) => Classic::Euclid(Strategy::Bits(*bits)),
            Self::Dixon => Classic::Dixon,
            Self::Hankel => Classic::Hankel,
        };
        Ok(context.threads.install(|| classic.fit(examiner, on_trial, context))?)
    }
}

/// A method that is there for comparison.
enum Classic {
    Euclid(Strategy),
    Dixon,
    Hankel,
}

impl Classic {
    /// With the coefficients of an unconfirmed recurrence too, if the examiner wants them.
    fn fit(
        &self,
        examiner: Examiner<'_>,
        on_trial: Option<&TrialCallback>,
        context: &Context,
    ) -> Result<Fit, MethodError> {
        match self.run(examiner, on_trial, context)? {
            // Terms that follow a jump past half of them cannot change the complexity before 2L.
            Fit::Long { length, .. } if examiner.allow_unconfirmed => {
                let mut terms = examiner.terms.to_vec();
                terms.resize(2 * length, Number::from(0));
                self.run(Examiner { terms: &terms, ..examiner }, on_trial, context)
            }
            fit => Ok(fit),
        }
    }

    fn run(
        &self,
        examiner: Examiner<'_>,
        on_trial: Option<&TrialCallback>,
        context: &Context,
    ) -> Result<Fit, MethodError> {
        let report = |trial: &Trial| {
            if let Some(on_trial) = on_trial {
                on_trial(trial);
            }
        };
        match self {
            Self::Euclid(strategy) => euclid::fit(examiner, strategy, &report, context),
            Self::Dixon => Ok(dixon::fit(examiner, context)?),
            Self::Hankel => hankel::fit(examiner, context),
        }
    }
}

impl From<MethodError> for Error {
    fn from(error: MethodError) -> Self {
        match error {
            MethodError::Interrupted(interruption) => interruption.into(),
            MethodError::TooLarge(_) => Self::TooLarge(error.to_string()),
            MethodError::NotPrime(_) => Self::Method(error.to_string()),
            MethodError::PrimeTooSmall { bits } => Self::PrimeTooSmall(bits),
        }
    }
}
