#![doc = include_str!("../README.md")]

mod compact_lcp;
mod error;

pub use compact_lcp::{CompactLcp, CompactLcpBuilder, CompactLcpParts};
pub use error::Error;
