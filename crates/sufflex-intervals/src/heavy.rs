//! The tree cut into heavy paths, each with its positions in text order.

mod child_table;
mod path;
mod walker;

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use crate::Interval;
use walker::{Plan, Walker};

pub use path::{HeavyPath, Neighbours};

/// A walk over the heavy paths of the lcp-interval tree.
///
/// A node's *heavy child* is the first of those with the most leaves, and the others are *light*.
/// A *heavy path* starts at the root or at a light child, and follows heavy children down. Each
/// comes with the sorted positions of the suffixes under its top, and with how far down each goes.
/// That gives the sorted occurrences of every node on it, which is what seeds and bridges need.
///
/// A leaf is under at most log₂ m + 1 tops, where m is the most leaves that a visited node has. So
/// the walk takes O(n log m) time. It holds four arrays of up to n positions, and ten positions
/// for each node of one path, all inside the memory budget. After Christou et al., "Efficient seed computation revisited",
/// section 6. In place of their linked lists, each path deals its sorted list out to its light
/// children in one scan, and touches only its own stretch of the arrays.
///
/// ```
/// use std::ops::ControlFlow;
/// use sufflex_intervals::HeavyPaths;
///
/// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
/// let mut paths = Vec::new();
/// let _ = HeavyPaths::new(arrays.view()).visit((), &Default::default(), |path, _, _| {
///     let depths: Vec<usize> = path.nodes().map(|node| node.depth()).collect();
///     paths.push((depths, path.positions().to_vec()));
///     ControlFlow::<()>::Continue(())
/// })?;
/// // The root, a and ana; then na.
/// assert_eq!(paths, [(vec![0, 1, 3], vec![0, 1, 2, 3, 4, 5]), (vec![2], vec![2, 4])]);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Debug)]
pub struct HeavyPaths<'a, S = u8, I = u32, L: ?Sized = [I]> {
    view: SuffixView<'a, S, I, L>,
    leaves: bool,
    min_depth: usize,
    max_count: usize,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> HeavyPaths<'a, S, I, L> {
    /// Plans a walk over all the inner nodes.
    pub fn new(view: SuffixView<'a, S, I, L>) -> Self {
        Self { view, leaves: false, min_depth: 0, max_count: usize::MAX }
    }

    /// Includes the leaves: every path ends at one, and a light leaf is a path by itself.
    #[must_use]
    pub fn with_leaves(self) -> Self {
        Self { leaves: true, ..self }
    }

    /// Leaves out the nodes of less than this depth. The subtrees that remain are cut into paths
    /// one by one, and only the largest counts towards the memory.
    #[must_use]
    pub fn with_min_depth(self, min_depth: usize) -> Self {
        Self { min_depth, ..self }
    }

    /// Leaves out the nodes with more than this many leaves. The subtrees that remain are cut into
    /// paths one by one.
    #[must_use]
    pub fn with_max_count(self, max_count: usize) -> Self {
        Self { max_count, ..self }
    }

    /// Calls `visit(path, inherited, handed)` for each path, after the path that it hangs from.
    ///
    /// Values flow down the tree. `handed` has one for each node of the path, at first equal to
    /// `inherited`. What `visit` leaves there is inherited by that node's light children. A path
    /// that hangs from no visited node inherits `initial`.
    pub fn visit<T: Copy, B>(
        &self,
        initial: T,
        context: &Context,
        visit: impl FnMut(&HeavyPath<'_, I>, T, &mut [T]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        self.visit_if(initial, context, |_, _| true, visit)
    }

    /// Walks as [`visit`](Self::visit) does, but first asks `enter(top, inherited)` about each path
    /// that starts at an inner node. If the answer is no, its subtree is skipped in O(1) time.
    pub fn visit_if<T: Copy, B>(
        &self,
        initial: T,
        context: &Context,
        mut enter: impl FnMut(Interval, T) -> bool,
        mut visit: impl FnMut(&HeavyPath<'_, I>, T, &mut [T]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let Self { view, leaves, min_depth, max_count } = *self;
        let plan = Plan { view, leaves, min_depth, max_count };
        let mut walker = Walker::new(&plan, initial, context);
        for ranks in self.subtrees() {
            match walker.walk(ranks, &mut enter, &mut visit) {
                Ok(ControlFlow::Continue(())) => {}
                Err(error) => return Err(walker.refusal(error, self.largest_subtree())),
                stopped => return stopped,
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn largest_subtree(&self) -> usize {
        self.subtrees().map(|ranks| ranks.len()).max().unwrap_or(0)
    }

    /// Cuts the ranks wherever the LCP value is less than the least depth.
    fn subtrees(&self) -> impl Iterator<Item = Range<usize>> {
        let len = self.view.len();
        let first_cut = if self.min_depth == 0 { len } else { len.min(1) };
        let values = (first_cut..).zip(self.view.lcp().values(first_cut..len));
        let cuts = values.filter(|&(_, value)| value < self.min_depth).map(|(rank, _)| rank);
        let (mut start, least) = (0, if self.leaves || self.min_depth == 0 { 1 } else { 2 });
        cuts.chain([len])
            .map(move |end| std::mem::replace(&mut start, end)..end)
            .filter(move |ranks| ranks.len() >= least)
    }
}
