//! Cross-crate tests of repeats.
