//! The methods of Valova's paper, and the null spaces of Hankel matrices.
//!
//! They are here to be compared with the multi-modular method, and share nothing with it but the
//! arithmetic and the exact check. Each runs on the current rayon pool.

pub mod dixon;
pub mod euclid;
pub mod hankel;

use linrec_context::Interruption;
use num_bigint::BigUint;

/// Why a method gave up.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// See [`Interruption`].
    #[error(transparent)]
    Interrupted(#[from] Interruption),
    /// The input is beyond the method's stated size, which the text names.
    #[error("{0}; the multi-modular method has no such limit")]
    TooLarge(String),
    /// The prime that the user gave is none.
    #[error("{0} is not a prime")]
    Composite(BigUint),
    /// The one prime that was to be tried gave a wrong recurrence.
    #[error("the prime is too small")]
    PrimeTooSmall,
}
