#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod avoidance;
mod basic_factors;
mod code;
mod dense;
mod equations;
mod error;
mod generators;
mod graph;
mod implicit;
mod morphism;
mod pairs;
mod parity;
mod superstring;

pub use avoidance::is_avoidable_binary;
pub use basic_factors::{BasicFactors, shortest_square};
pub use code::ambiguous_word;
pub use dense::{dense_word, perfect_word};
pub use equations::{Equation, generic_word};
pub use error::Error;
pub use generators::{de_bruijn, fibonacci, thue_morse};
pub use implicit::{
    compare_central_suffixes, compare_fibonacci_suffixes, fibonacci_suffix_rank, thue_morse_suffix,
};
pub use morphism::Morphism;
pub use pairs::shortest_superstring_of_pairs;
pub use parity::longest_common_parity;
pub use superstring::{greedy_superstring, greedy_superstring_with_sorter};

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error as CoreError, ErrorKind, Position, Progress, Symbol, Text,
};
pub use sufflex_sais::{Sais, SuffixSorter};
