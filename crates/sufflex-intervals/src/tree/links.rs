//! Moving up and across the lcp-interval tree.

use std::ops::Deref;

use sufflex_core::{Context, Error, LcpAccess, Position, Symbol};
use sufflex_succinct::{BlockedMin, RangeMin};

use crate::{Interval, IntervalTree, SmallerValues};

/// An [`IntervalTree`] with parents, lowest common ancestors and suffix links, each in O(1) time.
///
/// It adds [`SmallerValues`] and the inverse suffix array: three positions a symbol, built in O(n)
/// time. Parents and common ancestors are after Ohlebusch, "Bioinformatics Algorithms", section
/// 4.3.1. Suffix links follow from them: a node's link is the common ancestor of the leaves that
/// come one letter after its first and its last.
///
/// ```
/// use sufflex_intervals::{IntervalTree, LinkedTree};
///
/// let (arrays, context) = (sufflex_intervals::SuffixArrays::new("banana")?, Default::default());
/// let tree = LinkedTree::new(IntervalTree::new(arrays.view(), &context)?, &context)?;
/// let ana = tree.lowest_common_ancestor(tree.leaf_at(1), tree.leaf_at(3));
/// assert_eq!(tree.word(ana), b"ana");
/// assert_eq!(tree.word(tree.parent(ana).unwrap()), b"a");
/// assert_eq!(tree.word(tree.suffix_link(ana).unwrap()), b"na");
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Debug)]
pub struct LinkedTree<'a, S = u8, I = u32, L: ?Sized = [I], M = BlockedMin<&'a L>> {
    tree: IntervalTree<'a, S, I, L, M>,
    smaller: SmallerValues<I>,
    ranks: Vec<I>,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> LinkedTree<'a, S, I, L, M> {
    /// Adds the links to `tree`.
    pub fn new(tree: IntervalTree<'a, S, I, L, M>, context: &Context) -> Result<Self, Error> {
        let (task, suffixes) = ("linking the lcp-intervals", tree.view.suffixes());
        let array_bytes = size_of_val(suffixes) as u64;
        context.require_memory(task, 3 * array_bytes)?;
        let smaller = SmallerValues::new(tree.view.lcp(), context)?;
        let _room = context.reserve(task, 3 * array_bytes)?;
        Ok(Self { tree, smaller, ranks: sufflex_sais::inverse(suffixes) })
    }

    /// Returns the leaf of the suffix that starts at `position`. Panics if there is none.
    pub fn leaf_at(&self, position: usize) -> Interval {
        self.leaf(self.ranks[position].to_usize())
    }

    /// Returns the inner node of which `rank` is an ℓ-index, or the root for rank 0. Panics if
    /// there is no such rank.
    pub fn interval_of(&self, rank: usize) -> Interval {
        let ranks = self.smaller.previous(rank)..self.smaller.next(rank);
        Interval::inner(ranks.clone(), self.view.lcp().value(rank), self.parent_depth(ranks))
    }

    /// Returns the parent of `node`, or `None` for the root.
    pub fn parent(&self, node: Interval) -> Option<Interval> {
        (!node.is_root()).then(|| self.interval_of(self.parent_lcp_index(node).unwrap_or(0)))
    }

    /// Returns the deepest node that [contains](Interval::contains) both `a` and `b`.
    pub fn lowest_common_ancestor(&self, a: Interval, b: Interval) -> Interval {
        match self.minima.min(a.end.min(b.end)..a.start.max(b.start) + 1) {
            Some(between) => self.interval_of(between.position),
            None if a.contains(b) => a,
            None => b,
        }
    }

    /// Returns the node that spells the word of `node` without its first letter, or `None` if that
    /// word is empty. A leaf's link is the next suffix's leaf, or the root after the last letter.
    pub fn suffix_link(&self, node: Interval) -> Option<Interval> {
        let next = |rank| self.leaf_at(self.view.start(rank) + 1);
        match node.depth {
            0 => None,
            1 => self.root(),
            _ => Some(self.lowest_common_ancestor(next(node.start), next(node.end - 1))),
        }
    }

    /// Returns the memory that the structure takes, without the view.
    pub fn size_in_bytes(&self) -> usize {
        self.tree.size_in_bytes() + self.smaller.size_in_bytes() + size_of_val(&self.ranks[..])
    }
}

impl<'a, S, I, L: ?Sized, M> Deref for LinkedTree<'a, S, I, L, M> {
    type Target = IntervalTree<'a, S, I, L, M>;

    fn deref(&self) -> &Self::Target {
        &self.tree
    }
}
