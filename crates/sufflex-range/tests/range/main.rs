//! Every method against the definitions.

mod bridges;
mod conformance;
#[cfg(feature = "save")]
mod file;
mod interval_lcp;
mod naive;
mod parts;
mod range_max;
mod real;
mod scanner;
mod windows;
