//! Folding the two strands.
