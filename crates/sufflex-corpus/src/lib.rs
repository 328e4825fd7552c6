#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod alphabet;
mod builder;
mod corpus;
mod error;
mod escape;
mod meter;
mod names;
mod options;
mod parts;
mod reader;

pub use alphabet::Alphabet;
pub use builder::Builder;
pub use corpus::{Corpus, Site, Strand, Summary};
pub use error::{Error, Warning};
pub use escape::{Escaped, escape_into};
pub use options::{Format, ReadOptions, Source, Strands};
pub use parts::Parts;
