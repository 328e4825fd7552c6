//! Cross-crate tests of automata.
