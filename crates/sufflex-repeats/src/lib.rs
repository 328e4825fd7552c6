//! Repeats, runs, unique and frequent substrings, and matches between texts.
