//! Brute-force definitions and seeded generators for the tests of every sufflex crate.
//!
//! It depends on `sufflex-core` alone, so no definition can lean on the code that it checks.
#![forbid(unsafe_code)]

// The published suites need three of these, and cannot depend on this crate.
#[path = "../../sufflex-conformance/src/naive.rs"]
pub mod naive;
mod property;
#[path = "../../sufflex-conformance/src/rng.rs"]
mod rng;
#[path = "../../sufflex-conformance/src/words.rs"]
pub mod words;

pub use property::{Broken, Repetitive, check};
pub use quickcheck;
pub use rng::Rng;
