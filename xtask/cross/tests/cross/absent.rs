//! Cross-crate tests of absent.
