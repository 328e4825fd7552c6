//! The real binary, run as a user runs it.

mod manual;
mod support;
