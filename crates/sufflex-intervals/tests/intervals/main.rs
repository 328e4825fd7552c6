//! Every algorithm of the crate against its definition.

mod search;
