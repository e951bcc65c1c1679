//! Everything that can go wrong.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use linrec_context::Interruption;

use crate::{CheckpointError, KernelError, NoRecurrence};

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The terms are too few to confirm any recurrence. This is an exact answer, not a failure.
    #[error(transparent)]
    NoRecurrence(#[from] NoRecurrence),
    /// No recurrence with polynomial coefficients is confirmed, within the shapes that the text names.
    #[error("{0}")]
    NoHolonomic(String),
    /// The sequence is empty.
    #[error("there are no terms")]
    NoTerms,
    /// An offset is larger in size than 10^18.
    #[error("the offset {0} is out of range: the limit is ±10^18")]
    OffsetOutOfRange(i64),
    /// A modulus that must be prime is not.
    #[error("the modulus {0} is not a prime")]
    CompositeModulus(u64),
    /// A fraction has no value under the modulus.
    #[error("the denominator of {what} has no inverse modulo {modulus}")]
    #[non_exhaustive]
    NotInvertible {
        /// Which number, such as "a(7)" or "coefficient 2".
        what: String,
        /// The modulus, in decimal.
        modulus: String,
    },
    /// A recurrence has fewer initial terms than its order.
    #[error("a recurrence of order {order} needs {order} initial terms, not {initial_terms}")]
    #[non_exhaustive]
    TooFewInitialTerms {
        /// The order.
        order: usize,
        /// The initial terms given.
        initial_terms: usize,
    },
    /// A sequence does not start at the same index as the recurrence that it is checked against.
    #[error("the terms start at index {sequence}, but the recurrence starts at index {recurrence}")]
    #[non_exhaustive]
    DifferentOffsets {
        /// The sequence's first index.
        sequence: i64,
        /// The recurrence's first index.
        recurrence: i64,
    },
    /// The name or width of a family or a strip is wrong, as the text says.
    #[error("{0}")]
    Family(String),
    /// A graph, or its file, is not as it must be, as the text says.
    #[error("{0}")]
    Graph(String),
    /// Residues, or their files, are not as they must be, as the text says.
    #[error("{0}")]
    Residues(String),
    /// A file cannot be opened.
    #[error("cannot open {}: {}", path.display(), plainly(*cause))]
    #[non_exhaustive]
    File {
        /// As it was named.
        path: PathBuf,
        /// What the system said.
        cause: io::ErrorKind,
    },
    /// A matrix and its vectors do not fit together, as the text says.
    #[error("{0}")]
    Matrix(String),
    /// A table's shape and values do not fit together, as the text says.
    #[error("{0}")]
    Table(String),
    /// The checkpoint folder cannot be used.
    #[error(transparent)]
    Checkpoint(#[from] CheckpointError),
    /// A shard cannot be computed as asked, as the text says.
    #[error("{0}")]
    Shard(String),
    /// A method cannot run as asked, as the text says.
    #[error("{0}")]
    Method(String),
    /// The prime of [`Method::EuclidBits`](crate::Method::EuclidBits) gave a wrong recurrence.
    #[error("the prime nearest to 2^{0} is too small: its recurrence fails the exact check")]
    PrimeTooSmall(u64),
    /// A term, a sum or a growth constant is not defined as asked, as the text says.
    #[error("{0}")]
    Evaluation(String),
    /// The job is beyond a limit, which the text names.
    #[error("{0}")]
    TooLarge(String),
    /// The [`Canceller`](crate::Canceller) was used.
    #[error("cancelled")]
    Cancelled,
    /// `LINREC_KERNEL` names a kernel that is not available.
    #[error("LINREC_KERNEL is wrong")]
    Kernel(#[from] KernelError),
    /// The system refused to start the threads.
    #[error("cannot start the threads: {0}")]
    Threads(String),
}

fn plainly(cause: io::ErrorKind) -> String {
    match cause {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        other => other.to_string(),
    }
}

impl Error {
    /// Opens a file, and names it in the error.
    pub(crate) fn open(path: &Path) -> Result<File, Self> {
        File::open(path).map_err(|error| Self::File { path: path.to_owned(), cause: error.kind() })
    }

    /// Names the job that is too large.
    pub(crate) fn about(self, job: impl std::fmt::Display) -> Self {
        match self {
            Self::TooLarge(limit) => Self::TooLarge(format!("{job}: {limit}")),
            other => other,
        }
    }
}

impl From<Interruption> for Error {
    fn from(interruption: Interruption) -> Self {
        match interruption {
            Interruption::Cancelled => Self::Cancelled,
            Interruption::Checkpoint(error) => error.into(),
            Interruption::OutOfPrimes
            | Interruption::TooManyWays
            | Interruption::OutOfMemory { .. } => Self::TooLarge(interruption.to_string()),
        }
    }
}
