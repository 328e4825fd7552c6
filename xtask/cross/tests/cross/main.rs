//! Tests that span several crates: two routes to one answer must agree.

mod mutations;
