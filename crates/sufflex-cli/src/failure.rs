//! From an error to its message and its exit code.

use std::io::{self, Write};
use std::process::ExitCode;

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
Try --strand forward, which halves the memory for DNA; fewer records at a time; or a larger machine.
index and dedup also take --shard-size, with which memory follows the size of a shard.";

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
        sufflex_corpus::Error as Corpus, sufflex_index::Error as Index,
        sufflex_query::Error as Query,
    };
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
