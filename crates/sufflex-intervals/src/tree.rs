//! Moving down the lcp-interval tree without building it.

mod links;
mod top_down;
mod unique;
mod val;

use std::iter;
use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_succinct::{BlockedMin, RangeMin};

use crate::Interval;

pub use links::LinkedTree;
pub use top_down::TopDown;

/// The lcp-interval tree, read off the LCP array by range minima. No node is stored.
///
/// Building takes O(n) time and less than a byte a symbol. This type moves down the tree, and a
/// [`LinkedTree`] moves up and across too. A node of another text's tree gives wrong answers or a
/// panic. After Ohlebusch, "Bioinformatics Algorithms", section 4.3.
///
/// ```
/// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
/// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &Default::default())?;
/// let root = tree.root().unwrap();
/// let words: Vec<&[u8]> = tree.children(root).map(|child| tree.word(child)).collect();
/// assert_eq!(words, [&b"a"[..], b"banana", b"na"]);
/// assert_eq!(tree.child(root, b'n').unwrap().ranks(), 4..6);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Debug)]
pub struct IntervalTree<'a, S = u8, I = u32, L: ?Sized = [I], M = BlockedMin<&'a L>> {
    view: SuffixView<'a, S, I, L>,
    minima: M,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> IntervalTree<'a, S, I, L> {
    /// Builds range minima over the view's LCP array.
    pub fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        let task = "indexing the LCP array";
        let _room = context.reserve(task, view.len() as u64)?;
        context.step(task, 0, view.len())?;
        Ok(Self::with_minima(view, BlockedMin::new(view.lcp())))
    }
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> IntervalTree<'a, S, I, L, M> {
    /// Takes other range `minima`, which must be over the view's LCP array.
    pub fn with_minima(view: SuffixView<'a, S, I, L>, minima: M) -> Self {
        Self { view, minima }
    }

    /// Returns the text and its arrays.
    pub fn view(&self) -> SuffixView<'a, S, I, L> {
        self.view
    }

    /// Returns the root, or `None` if the text is empty.
    pub fn root(&self) -> Option<Interval> {
        (!self.view.is_empty()).then(|| Interval::inner(0..self.view.len(), 0, 0))
    }

    /// Returns the leaf of the suffix of `rank`, in O(1) time. Panics if there is no such rank.
    pub fn leaf(&self, rank: usize) -> Interval {
        Interval::leaf(&self.view, rank, self.parent_depth(rank..rank + 1))
    }

    /// Returns the word that `node` spells.
    pub fn word(&self, node: Interval) -> &'a [S] {
        &self.view.text().symbols()[self.view.start(node.start)..][..node.depth]
    }

    /// Lists the *ℓ-indices* of `node`: the ranks after its first whose LCP value is its depth.
    /// They are where its children meet. Each takes O(1) time.
    pub fn lcp_indices(&self, node: Interval) -> impl Iterator<Item = usize> {
        let after = move |rank: usize| self.next_lcp_index(node, rank);
        iter::successors(after(node.start), move |&rank| after(rank))
    }

    /// Lists the children of `node` from left to right, leaves included. Each takes O(1) time.
    pub fn children(&self, node: Interval) -> impl Iterator<Item = Interval> {
        let mut start = node.start;
        let ends = self.lcp_indices(node).chain((!node.is_leaf).then_some(node.end));
        ends.map(move |end| self.node(std::mem::replace(&mut start, end)..end, node.depth))
    }

    /// Returns the child of `node` whose edge starts with `letter`.
    ///
    /// A binary search, in O(log m) time for a node with m leaves, whatever the alphabet.
    pub fn child(&self, node: Interval, letter: S) -> Option<Interval> {
        let (text, starts) = (self.view.text(), &self.view.suffixes()[node.ranks()]);
        let next = |start: &I| text.letter(start.to_usize() + node.depth);
        let before = starts.partition_point(|start| next(start) < Some(letter));
        let count = starts[before..].partition_point(|start| next(start) == Some(letter));
        let first = node.start + before;
        (count > 0).then(|| self.node(first..first + count, node.depth))
    }

    /// Returns the *home index* of `node`: a rank of its own, at which to store a value for it.
    ///
    /// It is the node's first rank if the LCP value there is at least that after its last rank,
    /// and otherwise its last. Ranks 0 and n count as least. A leaf has none, nor has a root with
    /// one child, since neither is an lcp-interval. Takes O(1) time.
    pub fn home(&self, node: Interval) -> Option<usize> {
        self.next_lcp_index(node, node.start)?;
        let is_first = self.boundary(node.start) >= self.boundary(node.end);
        Some(if is_first { node.start } else { node.end - 1 })
    }

    /// Returns the memory that the structure takes, without the view.
    pub fn size_in_bytes(&self) -> usize {
        self.minima.size_in_bytes()
    }

    #[inline]
    fn next_lcp_index(&self, node: Interval, after: usize) -> Option<usize> {
        let least = self.minima.min(after + 1..node.end)?;
        (least.value == node.depth).then_some(least.position)
    }

    /// Returns the node with these `ranks` that is not the root.
    #[inline]
    fn node(&self, ranks: Range<usize>, parent_depth: usize) -> Interval {
        match self.minima.min(ranks.start + 1..ranks.end) {
            Some(least) => Interval::inner(ranks, least.value, parent_depth),
            None => Interval::leaf(&self.view, ranks.start, parent_depth),
        }
    }

    /// Returns the LCP value at `rank`, or `None` at either end.
    fn boundary(&self, rank: usize) -> Option<usize> {
        (1..self.view.len()).contains(&rank).then(|| self.view.lcp().value(rank))
    }

    /// Returns an ℓ-index of the parent of `node`, unless that parent is the root or there is none.
    fn parent_lcp_index(&self, node: Interval) -> Option<usize> {
        let is_first = self.boundary(node.start) == Some(node.parent_depth);
        (node.parent_depth > 0).then_some(if is_first { node.start } else { node.end })
    }

    fn parent_depth(&self, ranks: Range<usize>) -> usize {
        self.boundary(ranks.start).max(self.boundary(ranks.end)).unwrap_or(0)
    }
}
