//! What goes wrong, and the exception that it becomes.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use linrec::Error;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pyo3::import_exception!(linrec._errors, NoRecurrenceError);

pub enum Failure {
    Library(Error),
    File(PathBuf, io::Error),
    Value(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl Failure {
    /// A file that was opened, but holds something else than it should.
    pub fn content(path: &Path, cause: impl Display) -> Self {
        Self::Value(format!("{}: {cause}", path.display()))
    }

    /// The exception for a failure of a search under this modulus.
    pub fn raise(self, modulus: Option<u64>) -> PyErr {
        match self {
            Self::Library(Error::NoRecurrence(none)) => NoRecurrenceError::new_err((
                none.to_string(),
                modulus,
                none.complexity,
                none.terms,
                none.terms_needed(),
                none.broken.map(|broken| broken.index),
            )),
            Self::Library(Error::TooLarge(limit)) => PyMemoryError::new_err(limit),
            Self::Library(Error::Kernel(cause)) => {
                PyRuntimeError::new_err(format!("LINREC_KERNEL is wrong: {cause}"))
            }
            Self::Library(error @ Error::Threads(_)) => PyRuntimeError::new_err(error.to_string()),
            Self::Library(error) => PyValueError::new_err(error.to_string()),
            Self::File(path, error) => {
                io::Error::new(error.kind(), format!("{}: {error}", path.display())).into()
            }
            Self::Value(message) => PyValueError::new_err(message),
        }
    }
}
