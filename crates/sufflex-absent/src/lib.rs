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
pub use minimal::{MinimalAbsentWords, ShortMinimalAbsentWords};
pub use shortest::{ShortestAbsentWords, shortest_absent_word};
pub use window::{
    FusionColumns, MinimalFragments, PreviousOccurrences, SampledColumns, ShortestAbsent,
    shortest_absent_in_ranges,
};
pub use word::AbsentWord;
