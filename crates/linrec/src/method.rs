//! The choice of algorithm.

use std::sync::Arc;

pub use linrec_classic::euclid::Trial;
use linrec_classic::euclid::{FIRST_PRIME, Strategy};
use linrec_classic::{Failure, dixon, euclid, hankel};
use linrec_context::Context;
use linrec_verify::{Examiner, Fit};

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
    /// The fit by any method but the multi-modular one.
    pub(crate) fn classic_fit(
        &self,
        examiner: Examiner<'_>,
        on_trial: Option<&TrialCallback>,
        context: &Context,
    ) -> Result<Fit, Error> {
        let euclid = |examiner: Examiner<'_>, strategy| {
            euclid::fit(
                examiner,
                &strategy,
                &|trial| on_trial.iter().for_each(|report| report(trial)),
                context,
            )
        };
        let run = |examiner: Examiner<'_>| match self {
            Self::EuclidFrom(prime) => {
                euclid(examiner, Strategy::Squaring(prime.to_biguint().unwrap_or_default()))
            }
            Self::EuclidBits(bits) => euclid(examiner, Strategy::Bits(*bits)),
            Self::Dixon => Ok(dixon::fit(examiner, context)?),
            Self::Hankel => hankel::fit(examiner, context),
            Self::Euclid | Self::Multimodular => {
                euclid(examiner, Strategy::Squaring(FIRST_PRIME.into()))
            }
        };
        let fit = context.threads.install(|| match run(examiner)? {
            // Terms that follow a jump past half of them cannot change the complexity before 2L.
            Fit::Long { length, .. } if examiner.allow_unconfirmed => {
                let mut terms = examiner.terms.to_vec();
                terms.resize(2 * length, Number::from(0));
                run(Examiner { terms: &terms, ..examiner })
            }
            fit => Ok(fit),
        });
        fit.map_err(|failure| match (failure, self) {
            (Failure::Interrupted(interruption), _) => interruption.into(),
            (Failure::PrimeTooSmall, Self::EuclidBits(bits)) => Error::PrimeTooSmall(*bits),
            (Failure::Composite(_), Self::EuclidFrom(prime)) => {
                Error::Method(format!("{prime} is not a prime"))
            }
            (failure, _) => Error::TooLarge(failure.to_string()),
        })
    }
}
