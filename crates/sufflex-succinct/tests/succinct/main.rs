//! Every structure against its definition.

mod bits;
mod compact_lcp;
mod range_min;
