//! Every method against the definitions.

mod bridges;
mod conformance;
mod naive;
mod range_max;
mod real;
mod scanner;
