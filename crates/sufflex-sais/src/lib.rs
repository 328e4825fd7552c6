#![doc = include_str!("../README.md")]

mod arrays;
mod check;
mod derived;
mod job;
mod kernel;
mod lcp;
#[cfg(feature = "libsais")]
mod libsais;
mod pages;
mod raw;
mod sort;
mod sorter;
#[cfg(test)]
mod tests;
mod width;
mod word;

#[cfg(feature = "libsais")]
pub use self::libsais::Libsais;
pub use arrays::SuffixArrays;
pub use check::{CheckError, check_suffix_array};
pub use derived::{bwt, inverse};
pub use lcp::{lcp_array, lcp_array_by_kasai, lcp_blocks, permuted_lcp_array};
pub use sorter::{Sais, SuffixSorter, suffix_array, suffix_array_with_sorter};
pub use sufflex_core::{
    Collection, Context, Error, ErrorKind, LcpAccess, Position, Progress, SuffixView, Symbol, Text,
};
