//! A node of the lcp-interval tree.

use std::ops::Range;

use sufflex_core::{LcpAccess, Position, SuffixView, Symbol};

/// A node of the lcp-interval tree: the ranks of all the suffixes that start with one word.
///
/// The tree is the suffix tree of the text. It has three kinds of node:
///
/// - The *root* spells the empty word and has every rank. Only an empty text has none. If all the
///   suffixes start with one letter, the root has one child, with the same ranks.
/// - Any other *inner node* is an lcp-interval: it has two or more ranks, and spells the longest
///   common prefix of their suffixes.
/// - A *leaf*, or singleton, has one rank and spells that whole suffix. No sentinel is added, so a
///   leaf may be no deeper than its parent. A break is a leaf of depth 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) depth: usize,
    pub(crate) parent_depth: usize,
    pub(crate) is_leaf: bool,
}

impl Interval {
    #[inline]
    pub(crate) fn inner(ranks: Range<usize>, depth: usize, parent_depth: usize) -> Self {
        Self { start: ranks.start, end: ranks.end, depth, parent_depth, is_leaf: false }
    }

    #[inline]
    pub(crate) fn leaf<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
        view: &SuffixView<'_, S, I, L>,
        rank: usize,
        parent_depth: usize,
    ) -> Self {
        let at = view.start(rank);
        let depth = view.text().piece_end(at) - at;
        Self { start: rank, end: rank + 1, depth, parent_depth, is_leaf: true }
    }

    /// Returns the ranks of the suffixes under the node.
    #[inline]
    pub fn ranks(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns the number of ranks, which is how often the node's word occurs.
    #[inline]
    pub fn count(&self) -> usize {
        self.end - self.start
    }

    /// Returns the length of the node's word: the lcp-value ℓ of an inner node.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Returns the depth of the parent, or 0 for the root.
    #[inline]
    pub fn parent_depth(&self) -> usize {
        self.parent_depth
    }

    /// Returns the lengths of the words that end on the edge above the node, or at the node. These
    /// are the non-empty words whose occurrences are exactly the node's suffixes.
    #[inline]
    pub fn lens(&self) -> Range<usize> {
        self.parent_depth + 1..self.depth + 1
    }

    /// Tells whether the node is a leaf.
    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.is_leaf
    }

    /// Tells whether the node is the root.
    #[inline]
    pub fn is_root(&self) -> bool {
        self.depth == 0 && !self.is_leaf
    }

    /// Tells whether `other` is this node or lies below it.
    pub fn contains(&self, other: Self) -> bool {
        let below = !self.is_leaf && self.depth <= other.depth;
        *self == other || (below && self.start <= other.start && other.end <= self.end)
    }
}
