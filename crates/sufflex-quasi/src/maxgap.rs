//! The widest gaps between occurrences, along a chain of sets and over the whole suffix tree.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_intervals::{HeavyPath, HeavyPaths, Interval};

use crate::buckets::Buckets;
use crate::error::InputError;
use crate::memory::unlimited;
use crate::paths::PathEnds;

/// Solves Chain Prefix Maxgap for the disjoint sets X₀, X₁, …, of which there are `sets`.
///
/// `elements` is their union in increasing order, each as `(value, set)`. The *maxgap* of a set is
/// the greatest difference of two neighbours in it, or 0. Entry i of the result is the greatest
/// maxgap of Xⱼ ∪ Xⱼ₊₁ ∪ … for j ≤ i. Takes O(m + `sets`) time and words for m elements. After
/// Christou et al., "Efficient seed computation revisited", Theorem 6.5.
///
/// ```
/// // {1, 5, 11}, {2, 14} and {3, 7, 8}
/// let elements = [(1, 0), (2, 1), (3, 2), (5, 0), (7, 2), (8, 2), (11, 0), (14, 1)];
/// assert_eq!(sufflex_quasi::chain_prefix_maxgaps(&elements, 3), Ok(vec![3, 6, 6]));
/// ```
pub fn chain_prefix_maxgaps(
    elements: &[(usize, usize)],
    sets: usize,
) -> Result<Vec<usize>, InputError> {
    let mut maxgap = 0;
    for (index, &(value, set)) in elements.iter().enumerate() {
        if set >= sets {
            return Err(InputError::NoSuchSet { index, set, sets });
        }
        match index.checked_sub(1).map(|before| elements[before].0) {
            Some(before) if before >= value => return Err(InputError::Unsorted { index }),
            before => maxgap = maxgap.max(value - before.unwrap_or(value)),
        }
    }
    let mut chain = Chain::<u64>::new(elements.len(), sets, |index| elements[index].1);
    let next = |set| {
        let before = maxgap;
        maxgap = maxgap.max(chain.remove(set, |index| elements[index].0));
        before
    };
    Ok((0..sets).map(next).collect())
}

/// A doubly linked list of `0..len`, from which sets of elements are removed one after another.
pub(crate) struct Chain<I> {
    /// The neighbours of each element, or [`Position::MAX`] for none.
    links: Vec<[I; 2]>,
    sets: Buckets<I, I>,
}

impl<I: Position> Chain<I> {
    pub(crate) fn new(len: usize, sets: usize, set_of: impl Fn(usize) -> usize) -> Self {
        let link = |to: usize| if to < len { I::from_usize(to) } else { I::MAX };
        let links = (0..len).map(|at| [link(at.wrapping_sub(1)), link(at + 1)]).collect();
        let sets = unlimited(|context| {
            Buckets::new(sets, context, |put| (0..len).for_each(|at| put(set_of(at), link(at))))
        });
        Self { links, sets }
    }

    /// Unlinks the elements of `set`, and returns the widest gap that this leaves between two that
    /// remain.
    ///
    /// They go in order, so the left neighbour always stays, and the right one stays unless it is
    /// next to go.
    pub(crate) fn remove(&mut self, set: usize, value: impl Fn(usize) -> usize) -> usize {
        let (leaving, mut widest) = (self.sets.get(set), 0);
        for (index, element) in leaving.iter().enumerate() {
            let [before, after] = self.links[element.to_usize()];
            if before != I::MAX {
                self.links[before.to_usize()][1] = after;
            }
            if after != I::MAX {
                self.links[after.to_usize()][0] = before;
                if before != I::MAX && leaving.get(index + 1) != Some(&after) {
                    widest = widest.max(value(after.to_usize()) - value(before.to_usize()));
                }
            }
        }
        widest
    }
}

/// A node of the suffix tree, as [`prefix_maxgaps`] reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeMaxgap {
    /// The node.
    pub node: Interval,
    /// The least start of the suffixes under it.
    pub first: usize,
    /// The greatest.
    pub last: usize,
    /// The widest gap between neighbouring starts, in this node or in any ancestor.
    pub prefix_maxgap: usize,
}

/// Reports every node of the suffix tree, leaves too, with its prefix maxgap; each after its parent.
///
/// Each heavy path is one instance of [Chain Prefix Maxgap](chain_prefix_maxgaps), solved in linear
/// time on the path's sorted positions. That takes O(n log n) time and O(n) words. After Christou
/// et al., "Efficient seed computation revisited", Theorem 6.6.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let arrays = sufflex_quasi::SuffixArrays::new("abaababa")?;
/// let aba = sufflex_quasi::prefix_maxgaps(arrays.view(), &Default::default(), |found| {
///     match (found.first, found.node.depth()) {
///         (0, 3) => ControlFlow::Break(found.prefix_maxgap),
///         _ => ControlFlow::Continue(()),
///     }
/// })?;
/// assert_eq!(aba, ControlFlow::Break(3)); // It occurs at 0, 3 and 5.
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn prefix_maxgaps<S: Symbol, I: Position, L: LcpAccess + ?Sized, B>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
    mut visit: impl FnMut(NodeMaxgap) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Error> {
    let mut ends = PathEnds::new(context);
    let walk = HeavyPaths::new(view).with_leaves();
    let flow = walk.visit(I::ZERO, context, |path, _, maxgaps| match ends.find(path) {
        Ok(()) => measure(path, &ends, maxgaps).try_for_each(&mut visit).map_break(Ok),
        Err(error) => ControlFlow::Break(Err(error)),
    })?;
    flow.break_value().map_or(Ok(ControlFlow::Continue(())), |stop| stop.map(ControlFlow::Break))
}

/// Raises `maxgaps`, which hold the value from above the path, to those of its nodes, and lists the
/// nodes from the top down.
#[inline]
pub(crate) fn measure<I: Position>(
    path: &HeavyPath<'_, I>,
    ends: &PathEnds<I>,
    maxgaps: &mut [I],
) -> impl Iterator<Item = NodeMaxgap> {
    path.for_each_neighbours(|pair| {
        let widest = &mut maxgaps[pair.levels.start];
        *widest = I::from_usize(pair.right - pair.left).max(*widest);
    });
    (1..maxgaps.len()).for_each(|level| maxgaps[level] = maxgaps[level].max(maxgaps[level - 1]));
    path.nodes().enumerate().map(|(level, node)| {
        let [first, last] = ends.of(level);
        NodeMaxgap { node, first, last, prefix_maxgap: maxgaps[level].to_usize() }
    })
}
