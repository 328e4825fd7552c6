#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod search;

pub use search::{PatternSearch, Search};
