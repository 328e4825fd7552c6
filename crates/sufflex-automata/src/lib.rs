//! Suffix trees, tries, automata and oracles.
