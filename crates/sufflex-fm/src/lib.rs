#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod build;
mod check;
mod digits;
#[doc(hidden)]
pub mod embedded;
mod extract;
mod file;
mod index;
mod letters;
mod locate;
mod packed;
mod pages;
mod parts;
mod pieces;
mod samples;
mod search;
mod stored;
mod symbols;
mod table;
mod tree;

pub use build::Builder;
pub use index::FmIndex;
pub use parts::Form;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Engine, Error, ErrorKind, ExtendMatch, Extract, Locate, Occurrences,
    Position, Progress, Side, Symbol, Text, complement,
};
pub use sufflex_sais::{Sais, SuffixSorter};
pub use sufflex_store::FileError;
