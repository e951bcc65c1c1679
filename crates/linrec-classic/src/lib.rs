//! The methods of Valova's paper, and the null spaces of Hankel matrices.
//!
//! They are here to be compared with the multi-modular method, and share nothing with it but the
//! arithmetic and the exact check. Each runs on the current rayon pool.

pub mod dixon;
pub mod euclid;
pub mod hankel;

use linrec_context::Interruption;
use num_bigint::BigInt;

/// Why a method gave up.
#[derive(Debug, thiserror::Error)]
pub enum MethodError {
    /// See [`Interruption`].
    #[error(transparent)]
    Interrupted(#[from] Interruption),
    /// The input is beyond the method's stated size.
    #[error("{0}; the multi-modular method has no such limit")]
    TooLarge(Limit),
    /// The prime that the user gave is none.
    #[error("{0} is not a prime")]
    NotPrime(BigInt),
    /// The one prime that was to be tried gave a wrong recurrence.
    #[error("the prime nearest to 2^{bits} is too small")]
    PrimeTooSmall {
        /// The power of 2 that it is nearest to.
        bits: u64,
    },
}

/// A limit of one method, with what the input needs.
#[derive(Debug, thiserror::Error)]
pub enum Limit {
    /// See [`euclid::MAX_BITS`].
    #[error(
        "the Euclidean method takes primes of up to {most} bits, and this needs {0}",
        most = euclid::MAX_BITS
    )]
    PrimeBits(u64),
    /// See [`hankel::MAX_COMPLEXITY`].
    #[error(
        "the Hankel method takes a complexity of up to {most}, and this one is at least {0}",
        most = hankel::MAX_COMPLEXITY
    )]
    Complexity(usize),
}
