//! Cross-crate tests of quasi.
