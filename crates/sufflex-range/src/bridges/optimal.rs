//! The list of bridges that the sieve and the pruner fill.

use crate::bridge::Stored;

pub(super) const TASK: &str = "finding the bridges";

/// The *optimal* bridges of a text: those that are higher than every other bridge whose two starts
/// lie between theirs, ends included. The answer to every Range LCP query is one of them.
///
/// A genome has about one for each letter, and a Fibonacci word about 0.7 log₂ n.
///
/// The candidates are the neighbours among the sorted occurrences of a node of the suffix tree that
/// part at that node. [`HeavyPaths`] lists them, O(n log n) on any text and in that time. A sieve
/// drops most as they come, and a Fenwick tree prunes the rest exactly. Each takes O(log n) time a
/// candidate at worst, so O(n log² n) in all. After Amir et al., "Range LCP", section 4.1, which
/// stops at the candidates.
///
/// ```
/// use sufflex_range::{Bridge, Bridges};
///
/// let arrays = sufflex_range::SuffixArrays::new("abba")?;
/// let bridges = Bridges::new(arrays.view(), &Default::default())?;
/// // The two a's are no higher than the two b's between them.
/// assert!(bridges.iter().eq([Bridge { first: 1, second: 2, len: 1 }]));
/// # Ok::<(), sufflex_range::Error>(())
/// ```
///
/// [`HeavyPaths`]: sufflex_intervals::HeavyPaths
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bridges<I = u32> {
    pub(super) text_len: usize,
    pub(super) min_len: usize,
    pub(super) list: Vec<Stored<I>>,
}
