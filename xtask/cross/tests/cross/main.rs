//! Tests that span several crates: two routes to one answer must agree.

mod absent;
mod automata;
mod mutations;
mod quasi;
mod range;
mod repeats;
mod sorters;
