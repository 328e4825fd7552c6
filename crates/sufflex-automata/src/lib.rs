#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod antidictionary;
mod automaton;
mod avoiding;
mod compact_avoiding;
mod conjugates;
mod dot;
mod error;
mod factor;
mod linear_trie;
mod oracle;
mod order;
mod spine;
mod subsequence;
mod suffix_automaton;
mod suffix_tree;
mod table;
mod ternary;
mod trie;

pub use antidictionary::Antidictionary;
pub use automaton::Automaton;
pub use avoiding::AvoidingAutomaton;
pub use compact_avoiding::CompactAvoidingAutomaton;
pub use conjugates::{Conjugate, ConjugateMatcher};
pub use dot::Drawing;
pub use error::Error;
pub use factor::FactorAutomaton;
pub use linear_trie::LinearSuffixTrie;
pub use oracle::{FactorOracle, OracleMatcher};
pub use subsequence::{SubsequenceAutomaton, distinguishing_subsequence};
pub use suffix_automaton::{CommonFactor, SuffixAutomaton, longest_common_factor};
pub use suffix_tree::{OnlineSuffixTree, SuffixTree};
pub use ternary::TernaryTrie;
pub use trie::Trie;

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error as CoreError, ErrorKind, LcpAccess, Position, Progress, SuffixView,
    Symbol, Text,
};
pub use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};

/// Stands for no state or node. All are numbered in 32 bits.
const NONE: u32 = u32::MAX;

/// How many letters or states may pass between two looks at the context.
const BLOCK: usize = 1 << 16;

/// Widens a stored number that may be [`NONE`].
#[inline]
fn stored(number: u32) -> Option<usize> {
    (number != NONE).then_some(number as usize)
}

/// Reports on the first of every [`BLOCK`] steps, and fails if the work was cancelled.
#[inline]
fn tick(
    context: &sufflex_core::Context,
    task: &'static str,
    done: usize,
    total: usize,
) -> Result<(), Error> {
    if done.is_multiple_of(BLOCK) {
        context.step(task, done, total)?;
    }
    Ok(())
}
