#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod census;
mod codes;
mod letters;
mod minimal;
mod shortest;
mod window;
mod word;

pub use letters::{Letters, NoLetters};
pub use minimal::{MinimalAbsentWords, ShortMinimalAbsentWords, minimal_absent_words};
pub use shortest::{ShortestAbsentWords, shortest_absent_word};
pub use window::{
    FusionColumns, MinimalFragments, PreviousOccurrences, SampledColumns, ShortestAbsent,
    shortest_absent_in_ranges,
};
pub use word::AbsentWord;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error, ErrorKind, LcpAccess, Position, Progress, SuffixView, Symbol, Text,
};
pub use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};
#[cfg(feature = "save")]
pub use sufflex_store::FileError;
pub use sufflex_succinct::{BitAccess, BlockedMin, Minimum, RangeMin, Rank, RankSelect, Select};
