//! Every structure against its definition.

mod bits;
mod compact_lcp;
mod predecessor;
mod range_min;
