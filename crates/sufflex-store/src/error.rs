//! What can go wrong with a stored file.

use std::io;
use std::path::{Path, PathBuf};

use sufflex_core::ErrorKind;

/// Why a file could not be written or trusted. Users see it as a `sufflex_index::Error`, whose
/// variants of the same names say what the fields mean.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{}: {error}", path.display())]
    Io { path: PathBuf, error: io::Error },
    #[error("{}: not a sufflex index: {cause}", path.display())]
    NotIndex { path: PathBuf, cause: &'static str },
    #[error("{}: format version {found} is too new", path.display())]
    NewerVersion { path: PathBuf, found: u32 },
    #[error("{}: the file needs {feature}", path.display())]
    Unsupported { path: PathBuf, feature: String },
    #[error("{}: the file is truncated at {found} bytes, and needs {expected}", path.display())]
    Truncated { path: PathBuf, found: u64, expected: u64 },
    #[error("{}: the file is damaged: {cause}", path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error(transparent)]
    Core(#[from] sufflex_core::Error),
}

impl Error {
    /// Returns the function that puts `path` to a system's error.
    pub fn at(path: &Path) -> impl Fn(io::Error) -> Self + Copy + '_ {
        move |error| Self::Io { path: path.to_owned(), error }
    }

    /// Returns what sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Io { error, .. } => ErrorKind::Io(error.kind()),
            Self::Core(error) => error.kind(),
            _ => ErrorKind::Data,
        }
    }
}

/// Why a structure could not be saved or loaded. The message names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct FileError(#[from] Error);

impl FileError {
    /// Returns what sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind()
    }
}

impl From<sufflex_core::Error> for FileError {
    fn from(error: sufflex_core::Error) -> Self {
        Self(error.into())
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        error.0
    }
}
