#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod alphabet;
#[doc(hidden)]
pub mod batch;
mod builder;
mod collect;
mod compression;
mod corpus;
mod detect;
mod encoding;
mod error;
mod escape;
mod format;
mod formats;
mod frame;
mod ids;
mod input;
mod inputs;
mod json;
mod keyword;
mod layout;
mod lines;
mod meter;
mod names;
mod options;
mod parser;
mod parts;
mod patterns;
mod reader;
mod record;
#[doc(hidden)]
pub mod recut;
mod regions;
#[doc(hidden)]
pub mod rewrite;
mod site;
mod source;
mod tally;
mod warning;

pub use alphabet::Alphabet;
pub use builder::Builder;
pub use corpus::Corpus;
pub use error::Error;
pub use escape::{Escaped, escape_into};
pub use format::Format;
pub use inputs::SourceList;
pub use layout::{Circular, Layout, Locator, Mirror, Summary};
pub use options::{ReadOptions, Strands, Tables};
pub use parts::Parts;
pub use patterns::{PatternReader, Patterns};
pub use reader::Reader;
pub use record::{Entry, Record};
pub use site::{Site, Strand};
pub use source::Source;
pub use warning::Warning;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error as CoreError, ErrorKind, Progress, Symbol, Text,
};
