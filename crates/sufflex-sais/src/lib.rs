#![doc = include_str!("../README.md")]

mod arrays;
mod check;
mod derived;
mod lcp;
mod sort;
mod sorter;
mod width;

pub use arrays::SuffixArrays;
pub use check::{CheckError, check_suffix_array};
pub use derived::{bwt, inverse};
pub use lcp::{lcp_array, lcp_blocks};
pub use sorter::{Sais, SuffixSorter, suffix_array};
