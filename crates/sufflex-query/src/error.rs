//! Why a question has no answer.

use std::io;
use std::path::PathBuf;

/// Why a question could not be answered. Each message is complete.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question itself is at fault, as with a length of 0 or a range outside its record.
    #[error("{0}")]
    Argument(String),
    /// Rows that do not fit in memory could not be sorted on disk.
    #[error("cannot sort the rows in {}: {error} (TMPDIR names another folder)", folder.display())]
    #[non_exhaustive]
    Spill {
        /// The folder for temporary files.
        folder: PathBuf,
        /// The system's error.
        error: io::Error,
    },
    /// The index could not be built or read.
    #[error(transparent)]
    Index(sufflex_index::Error),
    /// The work was cancelled, or needs more memory than the budget.
    #[error(transparent)]
    Core(#[from] sufflex_core::Error),
}

impl From<sufflex_index::Error> for Error {
    fn from(error: sufflex_index::Error) -> Self {
        match error {
            sufflex_index::Error::Core(error) => Self::Core(error),
            error => Self::Index(error),
        }
    }
}

impl From<sufflex_corpus::Error> for Error {
    fn from(error: sufflex_corpus::Error) -> Self {
        sufflex_index::Error::from(error).into()
    }
}
