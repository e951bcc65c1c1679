//! Why a call fails, and the exception that it becomes.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use linrec::Error;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pub enum CallError {
    Library(Error),
    File(PathBuf, io::Error),
    Value(String),
}

impl CallError {
    pub fn value(cause: impl Display) -> Self {
        Self::Value(cause.to_string())
    }

    /// A file that was opened, but holds something else than it should.
    pub fn content(path: &Path, cause: impl Display) -> Self {
        Self::Value(format!("{}: {cause}", path.display()))
    }
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<CallError> for PyErr {
    fn from(error: CallError) -> Self {
        match error {
            CallError::Library(Error::TooLarge(limit)) => PyMemoryError::new_err(limit),
            CallError::Library(Error::Kernel(cause)) => {
                PyRuntimeError::new_err(format!("LINREC_KERNEL is wrong: {cause}"))
            }
            CallError::Library(error @ Error::Threads(_)) => {
                PyRuntimeError::new_err(error.to_string())
            }
            CallError::Library(error @ Error::File { cause, .. }) => {
                io::Error::new(cause, error.to_string()).into()
            }
            CallError::Library(error) => PyValueError::new_err(error.to_string()),
            CallError::File(path, error) => {
                io::Error::new(error.kind(), format!("{}: {error}", path.display())).into()
            }
            CallError::Value(message) => PyValueError::new_err(message),
        }
    }
}
