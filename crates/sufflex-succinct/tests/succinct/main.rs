//! Every structure against its definition.

mod compact_lcp;
