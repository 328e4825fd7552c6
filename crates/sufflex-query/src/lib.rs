#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod absent;
#[doc(hidden)]
pub mod ask;
pub mod compare;
pub mod complexity;
pub mod extract;
pub mod find;
pub mod frequent;
pub mod markers;
pub mod next;
pub mod quasi;
pub mod repeats;
pub mod shared;
pub mod unique;
pub mod window;

mod division;
mod error;
mod export;
mod order;
mod searching;
mod stats;
mod strands;
mod view;
mod windows;

pub use division::By;
pub use error::Error;
pub use export::{ArrayKind, Exported, export};
pub use order::{Order, Sink};
pub use stats::{Stats, stats};
pub use windows::Windows;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{Context, Error as CoreError, ErrorKind, Progress, Symbol};
pub use sufflex_corpus::{
    Alphabet, Circular, Corpus, Layout, ReadOptions, Site, Source, Strand, Strands, Summary,
    Warning,
};
pub use sufflex_index::shard::Shards;
pub use sufflex_index::{Error as IndexError, Index};
pub use sufflex_quasi::Roles;
pub use sufflex_repeats::Phrase;
