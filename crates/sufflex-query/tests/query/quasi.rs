//! Tests of quasi.
