//! Cross-crate tests of range.
