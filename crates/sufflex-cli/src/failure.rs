//! From an error to its message and its exit code, and what to remove on the way out.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Context;

/// A fault in the arguments that the parser alone cannot see.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Usage(pub(crate) String);

/// Returns early with a [`Usage`] error.
macro_rules! usage {
    ($($message:tt)+) => {
        return Err($crate::failure::Usage(format!($($message)+)).into())
    };
}
pub(crate) use usage;

const MEMORY_ADVICE: &str = "\
Try fewer records at a time, or a larger machine. For DNA, --strand forward halves the memory.
index and dedup also take --shard-size, with which memory follows the size of a shard:
give it, or make it smaller. A shard holds at least one whole record.";

/// Prints `error`, unless it only says that the reader of the output has gone.
pub(crate) fn report(error: &anyhow::Error) -> ExitCode {
    if error.chain().filter_map(system_error).any(|e| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let is_usage = error.is::<Usage>()
        || matches!(error.downcast_ref(), Some(sufflex_query::Error::Argument(_)));
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "error: {error:#}");
    if error.chain().any(lacks_memory) {
        let _ = writeln!(io::stderr(), "{MEMORY_ADVICE}");
    }
    ExitCode::from(if is_usage { 2 } else { 1 })
}

type Cause = dyn std::error::Error + 'static;

/// Looks through the variants that only pass on another crate's error.
fn innermost(cause: &Cause) -> &Cause {
    use {
        sufflex_corpus::Error as Corpus, sufflex_dedup::Error as Dedup,
        sufflex_index::Error as Index, sufflex_query::Error as Query,
    };
    match cause.downcast_ref() {
        Some(Dedup::Corpus(error)) => return innermost(error),
        Some(Dedup::Core(error)) => return error,
        Some(Dedup::Output(error)) => return error,
        _ => {}
    }
    let inner: &Cause = match (cause.downcast_ref(), cause.downcast_ref(), cause.downcast_ref()) {
        (Some(Query::Index(error)), ..) => error,
        (_, Some(Index::Corpus(error)), _) => error,
        (_, Some(Index::Io { error, .. }), _) => error,
        (Some(Query::Core(error)), ..)
        | (_, Some(Index::Core(error)), _)
        | (.., Some(Corpus::Core(error))) => error,
        _ => return cause,
    };
    innermost(inner)
}

fn system_error(cause: &Cause) -> Option<&io::Error> {
    innermost(cause).downcast_ref()
}

fn lacks_memory(cause: &Cause) -> bool {
    let cause = innermost(cause);
    matches!(cause.downcast_ref(), Some(sufflex_core::Error::Memory { .. }))
        || matches!(cause.downcast_ref(), Some(sufflex_corpus::Error::TooLarge { .. }))
}

/// The folder of the one [`Scratch`], while there is one.
static SCRATCH: Mutex<Option<PathBuf>> = Mutex::new(None);

/// A private folder for working files, which goes when the command ends in any way.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub(crate) fn inside(parent: &Path) -> anyhow::Result<Self> {
        let (mut noted, mut builder) = (Self::noted(), fs::DirBuilder::new());
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        let folder = parent.join(format!("sufflex-{:016x}", RandomState::new().hash_one(())));
        builder.create(&folder).with_context(|| {
            format!("cannot work in {} (--temp-dir names another folder)", parent.display())
        })?;
        Ok(Self(noted.insert(folder).clone()))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    /// Removes the folder, if there is one. Other threads may still be adding files to it.
    pub(crate) fn remove() {
        let mut noted = Self::noted();
        if let Some(folder) = noted.take() {
            let _ = (0..8).find(|_| fs::remove_dir_all(&folder).is_ok());
        }
    }

    fn noted() -> MutexGuard<'static, Option<PathBuf>> {
        SCRATCH.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        Self::remove();
    }
}
