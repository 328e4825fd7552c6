//! Periods, covers and seeds of a word.
