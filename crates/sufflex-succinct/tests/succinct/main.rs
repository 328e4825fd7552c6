//! Every structure against its definition.

mod bits;
mod compact_lcp;
#[cfg(feature = "save")]
mod file;
mod predecessor;
mod range_min;
