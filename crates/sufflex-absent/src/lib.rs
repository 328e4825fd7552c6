//! Minimal and shortest absent words, of a text and of any window.
