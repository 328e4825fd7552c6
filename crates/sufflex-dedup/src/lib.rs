#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod against;
mod characters;
mod deduplicated;
mod duplicates;
mod error;
mod hash;
mod job;
mod marked;
mod options;
mod plan;
mod starts;
mod tally;
mod writer;

pub use deduplicated::{Cut, Deduplicated};
pub use duplicates::duplicates;
pub use error::Error;
#[doc(hidden)]
pub use job::Parts;
pub use job::{Job, Note, Target};
pub use options::{Keep, Options};
pub use plan::Plan;
pub use tally::Tally;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error as CoreError, ErrorKind, Progress, Symbol, Text,
};
pub use sufflex_corpus::{Error as CorpusError, Format, ReadOptions, Source, Summary};
