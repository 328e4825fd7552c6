#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod agree;
mod find;
mod mappability;
mod mem;
mod next;
mod of_text;
mod origins;
mod pattern;
mod query;
mod reference;
mod smem;

pub use find::Finder;
pub use mappability::Mappability;
#[doc(hidden)]
pub use mem::SampledReference;
pub use next::{Followers, followers};
pub use of_text::find;
pub use pattern::{Hit, Pattern};
pub use reference::{Match, Reference};
pub use smem::Smem;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Engine, Error, ErrorKind, ExtendMatch, Extract, Locate, Occurrences,
    Position, Progress, Side, Symbol, Text,
};
pub use sufflex_intervals::{SuffixEngine, SuffixIndex};
pub use sufflex_sais::{Sais, SuffixSorter};
