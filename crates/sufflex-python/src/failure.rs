//! From the crates' errors to Python's exceptions.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyFileNotFoundError, PyKeyboardInterrupt, PyMemoryError, PyValueError};

/// An exception that can be made without the GIL.
pub(crate) struct Failure(pub(crate) PyErr);

pub(crate) type Outcome<T> = Result<T, Failure>;

pub(crate) fn invalid(message: impl Display) -> Failure {
    Failure(PyValueError::new_err(message.to_string()))
}

/// Picks the subclass of `OSError` by `error`.
pub(crate) fn system(error: &io::Error, message: impl Display) -> Failure {
    Failure(io::Error::new(error.kind(), message.to_string()).into())
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<sufflex_core::Error> for Failure {
    fn from(error: sufflex_core::Error) -> Self {
        match error {
            sufflex_core::Error::Memory { .. } => Self(PyMemoryError::new_err(error.to_string())),
            sufflex_core::Error::Cancelled => Self(PyKeyboardInterrupt::new_err(())),
            _ => invalid(error),
        }
    }
}

impl From<sufflex_sais::CheckError> for Failure {
    fn from(error: sufflex_sais::CheckError) -> Self {
        match error {
            sufflex_sais::CheckError::Stopped(error) => error.into(),
            _ => invalid(error),
        }
    }
}

impl From<sufflex_corpus::Error> for Failure {
    fn from(error: sufflex_corpus::Error) -> Self {
        use sufflex_corpus::Error::{Core, Io, TooLarge};
        match error {
            Core(error) => error.into(),
            Io { error: ref cause, .. } => system(cause, &error),
            TooLarge { .. } => Self(PyMemoryError::new_err(error.to_string())),
            _ => invalid(error),
        }
    }
}

impl From<sufflex_index::Error> for Failure {
    fn from(error: sufflex_index::Error) -> Self {
        use sufflex_index::Error::{Core, Corpus, Io, MissingShard};
        match error {
            Core(error) => error.into(),
            Corpus(error) => error.into(),
            Io { error: ref cause, .. } => system(cause, &error),
            MissingShard { .. } => Self(PyFileNotFoundError::new_err(error.to_string())),
            _ => invalid(error),
        }
    }
}

impl From<sufflex_query::Error> for Failure {
    fn from(error: sufflex_query::Error) -> Self {
        use sufflex_query::Error::{Core, Index, Spill};
        match error {
            Core(error) => error.into(),
            Index(error) => error.into(),
            Spill { error: ref cause, .. } => system(cause, &error),
            _ => invalid(error),
        }
    }
}

impl From<sufflex_dedup::Error> for Failure {
    fn from(error: sufflex_dedup::Error) -> Self {
        use sufflex_dedup::Error::{Core, Corpus, Io, Missing, Output};
        match error {
            Core(error) => error.into(),
            Corpus(error) => error.into(),
            Io { error: ref cause, .. } | Output(ref cause) => system(cause, &error),
            Missing { .. } => Self(PyFileNotFoundError::new_err(error.to_string())),
            _ => invalid(error),
        }
    }
}
