//! Visiting every node before its children.

use std::collections::VecDeque;

use sufflex_core::{Error, LcpAccess, Position, Reservation, Symbol};
use sufflex_succinct::RangeMin;

use crate::{Interval, IntervalTree};

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> IntervalTree<'a, S, I, L, M> {
    /// Lists `top` and the nodes below it, each before its children and from left to right.
    ///
    /// Each node takes O(1) time, and the walk holds one node for each level. After Ohlebusch,
    /// "Bioinformatics Algorithms", algorithm 4.8, without its recursion.
    ///
    /// ```
    /// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &Default::default())?;
    /// let inner = tree.depth_first(tree.root().unwrap()).filter(|node| !node.is_leaf());
    /// assert!(inner.map(|node| tree.word(node)).eq([&b""[..], b"a", b"ana", b"na"]));
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    pub fn depth_first(&self, top: Interval) -> TopDown<'_, 'a, S, I, L, M> {
        TopDown { tree: self, top: Some(top), last: None, open: VecDeque::new(), by_level: false }
    }

    /// Lists `top` and the nodes below it, by their number of edges from it and then from left to
    /// right. Each node takes O(1) time, and the walk holds the inner nodes of up to two levels.
    ///
    /// ```
    /// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &Default::default())?;
    /// let inner = tree.breadth_first(tree.root().unwrap()).filter(|node| !node.is_leaf());
    /// assert!(inner.map(|node| tree.word(node)).eq([&b""[..], b"a", b"na", b"ana"]));
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    pub fn breadth_first(&self, top: Interval) -> TopDown<'_, 'a, S, I, L, M> {
        TopDown { by_level: true, ..self.depth_first(top) }
    }
}

/// The iterator of [`IntervalTree::depth_first`] and [`IntervalTree::breadth_first`].
#[derive(Debug)]
pub struct TopDown<'t, 'a, S, I, L: ?Sized, M> {
    tree: &'t IntervalTree<'a, S, I, L, M>,
    top: Option<Interval>,
    /// The node just listed, if its children are to be listed too.
    last: Option<Interval>,
    /// The nodes with children still to list: their remaining ranks, and their depth.
    open: VecDeque<[I; 3]>,
    by_level: bool,
}

impl<S, I, L: ?Sized, M> TopDown<'_, '_, S, I, L, M> {
    /// Leaves out everything below the node that was listed last.
    pub fn skip_children(&mut self) {
        self.last = None;
    }
}

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> TopDown<'_, '_, S, I, L, M> {
    /// Returns the next node, and lets the open nodes grow only through `room`.
    #[inline]
    pub(super) fn next_within(
        &mut self,
        room: &mut Reservation,
    ) -> Result<Option<Interval>, Error> {
        if self.open.len() == self.open.capacity() {
            let more = self.open.len() / 2 + 4;
            room.grow(more as u64 * size_of::<[I; 3]>() as u64)?;
            self.open.reserve_exact(more);
        }
        Ok(self.next())
    }

    #[inline]
    fn next_child(&mut self) -> Option<Interval> {
        let front = self.open.front_mut()?;
        let [start, end, depth] = front.map(I::to_usize);
        let least = self.tree.minima.min(start + 1..end);
        if let Some(split) = least.filter(|least| least.value == depth) {
            front[0] = I::from_usize(split.position);
            return Some(self.tree.node(start..split.position, depth));
        }
        self.open.pop_front();
        Some(match least {
            Some(least) => Interval::inner(start..end, least.value, depth),
            None => Interval::leaf(&self.tree.view, start, depth),
        })
    }
}

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> Iterator
    for TopDown<'_, '_, S, I, L, M>
{
    type Item = Interval;

    #[inline]
    fn next(&mut self) -> Option<Interval> {
        if let Some(node) = self.last.filter(|node| !node.is_leaf) {
            let opened = [node.start, node.end, node.depth].map(I::from_usize);
            if self.by_level { self.open.push_back(opened) } else { self.open.push_front(opened) }
        }
        self.last = self.top.take().or_else(|| self.next_child());
        self.last
    }
}
