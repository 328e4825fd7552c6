#![doc = include_str!("../README.md")]

mod arrays;
mod compact;
mod count;
mod error;
mod find;
mod full;
mod index;
mod once;
mod saved;
mod search;
pub mod shard;
mod sorted;
mod stored_fm;
mod streamed;
mod verify;

pub use error::Error;
pub use index::{Index, symbol_width};
pub use search::Searcher;
pub use sorted::{Arrays, Sorted, Suffixes};
pub use sufflex_store::{OutputFile, is_index};

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Context, Error as CoreError, ErrorKind, LcpAccess, Progress, SuffixView, Symbol, Text,
};
pub use sufflex_corpus::{
    Alphabet, Builder, Corpus, Error as CorpusError, Format, Layout, ReadOptions, Reader, Site,
    Source, Strand, Strands, Summary,
};
pub use sufflex_sais::{Sais, SuffixSorter};
pub use sufflex_succinct::CompactLcp;
