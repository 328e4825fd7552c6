//! One heavy path, as its visitor sees it.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use sufflex_core::Position;

use super::child_table::Span;
use crate::Interval;

/// A node on a path.
#[derive(Clone, Copy)]
pub(super) struct Step<I> {
    pub(super) start: I,
    pub(super) end: I,
    pub(super) depth: I,
}

/// Where positions leave a path: a child that is not on it, or the leaf at its end.
#[derive(Clone, Copy)]
pub(super) struct Exit<I> {
    pub(super) span: Span<I>,
    /// The last level that holds these positions.
    pub(super) level: I,
}

/// A position that may yet get a neighbour on its right.
#[derive(Clone, Copy)]
pub(super) struct Waiting<I> {
    position: I,
    exit: I,
    level: I,
}

/// A path of [`HeavyPaths`](crate::HeavyPaths). Its nodes have *levels*, from 0 at the top.
///
/// The occurrences of the node at level k are the [`positions`](Self::positions) whose entry in
/// [`levels`](Self::levels) is k or more.
pub struct HeavyPath<'a, I = u32> {
    pub(super) steps: &'a [Step<I>],
    pub(super) parent_depth: usize,
    pub(super) ends_at_leaf: bool,
    pub(super) positions: &'a [I],
    /// For each position, its index in `exits`.
    pub(super) labels: &'a [I],
    pub(super) exits: &'a [Exit<I>],
    pub(super) scratch: &'a Cell<Vec<Waiting<I>>>,
}

/// Two positions that follow each other among the sorted occurrences of some nodes of a path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Neighbours {
    /// The lesser position.
    pub left: usize,
    /// The greater position.
    pub right: usize,
    /// The levels of those nodes. It is never empty.
    pub levels: Range<usize>,
    /// The length of the two suffixes' common prefix, if they part at the last of those nodes. It
    /// is `None` if they go on together into a light child.
    pub lce: Option<usize>,
}

impl<'a, I: Position> HeavyPath<'a, I> {
    /// Returns the number of nodes, at least 1.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.steps.len()
    }

    /// Returns the node at `level`, and panics if there is none.
    #[inline]
    pub fn node(&self, level: usize) -> Interval {
        let Step { start, end, depth } = self.steps[level];
        let parent = level.checked_sub(1).map(|above| self.steps[above].depth.to_usize());
        Interval {
            start: start.to_usize(),
            end: end.to_usize(),
            depth: depth.to_usize(),
            parent_depth: parent.unwrap_or(self.parent_depth),
            is_leaf: self.ends_at_leaf && level + 1 == self.steps.len(),
        }
    }

    /// Lists the nodes from the top down.
    #[inline]
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Interval> + ExactSizeIterator {
        (0..self.steps.len()).map(|level| self.node(level))
    }

    /// Returns where the suffixes under the top node start, in ascending order.
    #[inline]
    pub fn positions(&self) -> &'a [I] {
        self.positions
    }

    /// Lists, for each of the [`positions`](Self::positions), the last level whose node holds it.
    #[inline]
    pub fn levels(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.labels.iter().map(|exit| self.exits[exit.to_usize()].level.to_usize())
    }

    /// Reports each pair of positions that are neighbours in some node of the path, once: by
    /// `right` ascending, and then by `left` descending.
    ///
    /// For m positions there are fewer than 2m pairs, and this takes O(m) time.
    #[inline]
    pub fn for_each_neighbours(&self, mut report: impl FnMut(Neighbours)) {
        // Levels fall strictly towards the top: a position hides all before it that leave no later.
        let mut waiting = self.scratch.take();
        waiting.clear();
        for (&position, &exit) in self.positions.iter().zip(self.labels) {
            let level = self.exits[exit.to_usize()].level;
            let mut first_level = 0;
            while let Some(&left) = waiting.last() {
                let last_level = left.level.min(level).to_usize();
                report(Neighbours {
                    left: left.position.to_usize(),
                    right: position.to_usize(),
                    levels: first_level..last_level + 1,
                    lce: (left.exit != exit).then(|| self.steps[last_level].depth.to_usize()),
                });
                waiting.truncate(waiting.len() - usize::from(left.level <= level));
                if left.level >= level {
                    break;
                }
                first_level = last_level + 1;
            }
            waiting.push(Waiting { position, exit, level });
        }
        self.scratch.set(waiting);
    }
}

impl<I: Position> fmt::Debug for HeavyPath<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.nodes()).finish()
    }
}
