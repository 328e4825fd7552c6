//! What can go wrong with an index.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use sufflex_core::ErrorKind;
use sufflex_store::VERSION;

/// Why an index could not be built, saved, opened or read. Each message is complete.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system could not open, map or write a file.
    #[error("{}: {error}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The system's error.
        error: io::Error,
    },
    /// The file is something else.
    #[error("{}: not a sufflex index: {cause}", path.display())]
    #[non_exhaustive]
    NotIndex {
        /// The file.
        path: PathBuf,
        /// How that shows.
        cause: &'static str,
    },
    /// A later release wrote the file in a format that this one does not know.
    #[error("{}: the index has format version {found}, but this release reads only up to version \
        {VERSION}: upgrade sufflex, or build the index again", path.display())]
    #[non_exhaustive]
    NewerVersion {
        /// The file.
        path: PathBuf,
        /// Its format version.
        found: u32,
    },
    /// The file needs something that this release, or this machine, does not have.
    #[error("{}: the index needs {feature}", path.display())]
    #[non_exhaustive]
    Unsupported {
        /// The file.
        path: PathBuf,
        /// What is needed.
        feature: String,
    },
    /// The end of the file is missing.
    #[error("{}: the index is cut short: it is truncated at {found} bytes, and needs {expected}",
        path.display())]
    #[non_exhaustive]
    Truncated {
        /// The file.
        path: PathBuf,
        /// Its size in bytes.
        found: u64,
        /// The least size that its header allows.
        expected: u64,
    },
    /// A checksum does not match, or the parts of the file contradict each other.
    #[error("{}: the index is damaged: {cause}", path.display())]
    #[non_exhaustive]
    Damaged {
        /// The file.
        path: PathBuf,
        /// Which part, and how.
        cause: String,
    },
    /// A record was asked for that the index does not have.
    #[error("there is no record number {record}: the index has {records}")]
    #[non_exhaustive]
    NoRecord {
        /// The number asked for, from 0.
        record: usize,
        /// The number of records.
        records: usize,
    },
    /// A folder of shards has no manifest yet.
    #[error("{}: the index is unfinished: it has no manifest. Run the same `index` command again \
        to go on", path.display())]
    #[non_exhaustive]
    Unfinished {
        /// The folder.
        path: PathBuf,
    },
    /// A shard that the manifest or the plan lists is not there.
    #[error("{}: the shard is missing", path.display())]
    #[non_exhaustive]
    MissingShard {
        /// The shard's file.
        path: PathBuf,
    },
    /// A shard's file is not the one that the manifest or the plan lists.
    #[error("{}: the shard is foreign or damaged: it is not the file that was listed",
        path.display())]
    #[non_exhaustive]
    ForeignShard {
        /// The shard's file.
        path: PathBuf,
    },
    /// A shard was asked for that the folder does not have.
    #[error("there is no shard number {shard}: there are {shards}")]
    #[non_exhaustive]
    NoShard {
        /// The number asked for, from 0.
        shard: usize,
        /// The number of shards.
        shards: usize,
    },
    /// The input could not be read.
    #[error(transparent)]
    Corpus(sufflex_corpus::Error),
    /// The work was cancelled, or needs more memory than the budget.
    #[error(transparent)]
    Core(#[from] sufflex_core::Error),
}

impl Error {
    /// Returns what sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Io { error, .. } => ErrorKind::Io(error.kind()),
            Self::MissingShard { .. } => ErrorKind::Io(io::ErrorKind::NotFound),
            Self::NoRecord { .. } | Self::NoShard { .. } => ErrorKind::Usage,
            Self::Corpus(error) => error.kind(),
            Self::Core(error) => error.kind(),
            _ => ErrorKind::Data,
        }
    }

    /// Returns the system's error and its file, if the system refused something.
    pub fn system(&self) -> Option<(&io::Error, Option<&Path>)> {
        static MISSING: LazyLock<io::Error> = LazyLock::new(|| io::ErrorKind::NotFound.into());
        match self {
            Self::MissingShard { path } => Some((&MISSING, Some(path))),
            Self::Io { path, error } => Some((error, Some(path))),
            Self::Corpus(error) => error.system(),
            _ => None,
        }
    }
}

impl From<sufflex_store::Error> for Error {
    fn from(error: sufflex_store::Error) -> Self {
        use sufflex_store::Error as Store;
        match error {
            Store::Io { path, error } => Self::Io { path, error },
            Store::NotIndex { path, cause } => Self::NotIndex { path, cause },
            Store::NewerVersion { path, found } => Self::NewerVersion { path, found },
            Store::Unsupported { path, feature } => Self::Unsupported { path, feature },
            Store::Truncated { path, found, expected } => Self::Truncated { path, found, expected },
            Store::Damaged { path, cause } => Self::Damaged { path, cause },
            Store::Core(error) => Self::Core(error),
        }
    }
}

impl From<sufflex_store::FileError> for Error {
    fn from(error: sufflex_store::FileError) -> Self {
        sufflex_store::Error::from(error).into()
    }
}

impl From<sufflex_corpus::Error> for Error {
    fn from(error: sufflex_corpus::Error) -> Self {
        match error {
            sufflex_corpus::Error::Core(error) => Self::Core(error),
            error => Self::Corpus(error),
        }
    }
}
