//! Visiting every node after its children, in one scan of the LCP array.

use std::ops::ControlFlow;
use std::vec::Drain;

use sufflex_core::{
    Context, Error, LcpAccess, LcpValues, Position, Reservation, SuffixView, Symbol,
};

use crate::Interval;
use crate::budget::{grown, refusal};

const TASK: &str = "walking the lcp-intervals";
const NO_BUDGET: &str = "without a budget, only the allocator can refuse the stack";

/// Lists the inner nodes, each after its children and from left to right. The root is last.
///
/// Takes O(n) time, reads the LCP array once in order, and holds two words for each level of the
/// tree. After Ohlebusch, "Bioinformatics Algorithms", algorithm 4.6.
///
/// ```
/// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
/// let nodes = sufflex_intervals::bottom_up(arrays.view());
/// let nodes: Vec<_> = nodes.map(|node| (node.depth(), node.ranks())).collect();
/// assert_eq!(nodes, [(3, 1..3), (1, 0..3), (2, 4..6), (0, 0..6)]); // ana, a, na, the root
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
pub fn bottom_up<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'a, S, I, L>,
) -> impl Iterator<Item = Interval> + use<'a, S, I, L> {
    BottomUp::<S, I, L, false>::new(view, &Context::default()).map(|node| node.expect(NO_BUDGET))
}

/// Lists the nodes as [`bottom_up`] does, with its stack inside the memory budget.
///
/// The stack is small on most texts, but has a level for each letter of one long run. If it does
/// not fit, the last item is an [`Error::Memory`] whose figure is enough for the whole walk.
pub fn try_bottom_up<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'a, S, I, L>,
    context: &Context,
) -> impl Iterator<Item = Result<Interval, Error>> + use<'a, S, I, L> {
    BottomUp::<S, I, L, false>::new(view, context)
}

/// Lists the nodes as [`bottom_up`] does, and the leaves among them.
///
/// The bounds are the same. After Ohlebusch, "Bioinformatics Algorithms", exercise 4.3.14.
///
/// ```
/// let arrays = sufflex_intervals::SuffixArrays::new("aab")?;
/// let nodes = sufflex_intervals::bottom_up_with_leaves(arrays.view());
/// let nodes: Vec<_> = nodes.map(|node| (node.depth(), node.ranks())).collect();
/// assert_eq!(nodes, [(3, 0..1), (2, 1..2), (1, 0..2), (1, 2..3), (0, 0..3)]);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
pub fn bottom_up_with_leaves<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'a, S, I, L>,
) -> impl Iterator<Item = Interval> + use<'a, S, I, L> {
    BottomUp::<S, I, L, true>::new(view, &Context::default()).map(|node| node.expect(NO_BUDGET))
}

/// Computes a value for each node from those of its children, and returns the root's.
///
/// `visit` sees the nodes in the order of [`bottom_up_with_leaves`], each with its children's
/// values from left to right: none for a leaf. An empty text gives `None`.
///
/// Takes O(n) time, and holds the values of the nodes whose parent is not yet finished. After
/// Ohlebusch, "Bioinformatics Algorithms", algorithm 4.6 with its child lists.
///
/// ```
/// use std::ops::ControlFlow::{self, Continue};
///
/// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
/// let height: ControlFlow<(), _> = sufflex_intervals::fold_bottom_up(arrays.view(), |_, below| {
///     Continue(below.max().map_or(0, |height: u32| height + 1))
/// });
/// assert_eq!(height, Continue(Some(3))); // the root, a, ana, anana
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
pub fn fold_bottom_up<S: Symbol, I: Position, L: LcpAccess + ?Sized, T, B>(
    view: SuffixView<'_, S, I, L>,
    visit: impl FnMut(Interval, Drain<'_, T>) -> ControlFlow<B, T>,
) -> ControlFlow<B, Option<T>> {
    try_fold_bottom_up(view, &Context::default(), visit).expect(NO_BUDGET)
}

/// Folds as [`fold_bottom_up`] does, with the stack and the waiting values inside the memory
/// budget. What a value owns is not counted. The figure of a refusal is enough for the whole walk.
pub fn try_fold_bottom_up<S: Symbol, I: Position, L: LcpAccess + ?Sized, T, B>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
    mut visit: impl FnMut(Interval, Drain<'_, T>) -> ControlFlow<B, T>,
) -> Result<ControlFlow<B, Option<T>>, Error> {
    let mut fold = || {
        // The nodes that wait for their parent: the first rank of each, and its value.
        let (mut starts, mut values) = (Vec::<I>::new(), Vec::new());
        let mut room = context.reservation(TASK);
        for node in BottomUp::<S, I, L, true>::new(view, context) {
            let node = node?;
            let start = I::from_usize(node.start);
            let mut kept = starts.len();
            if node.is_leaf {
                room.push(&mut starts, start)?;
            } else {
                kept = starts.iter().rposition(|&child| child == start).unwrap_or(0);
                starts.truncate(kept + 1);
            }
            match visit(node, values.drain(kept..)) {
                ControlFlow::Continue(value) => room.push(&mut values, value)?,
                ControlFlow::Break(value) => return Ok(ControlFlow::Break(value)),
            }
        }
        Ok(ControlFlow::Continue(values.pop()))
    };
    let level = size_of::<Open<I>>() + size_of::<I>() + size_of::<T>();
    fold().map_err(|error| refusal(error, TASK, grown(view.len(), level), context))
}

/// An inner node whose last rank is not yet known.
#[derive(Clone, Copy, Default)]
struct Open<I> {
    start: I,
    depth: I,
}

struct BottomUp<'a, S, I, L: ?Sized, const LEAVES: bool> {
    view: SuffixView<'a, S, I, L>,
    values: LcpValues<'a, L>,
    /// The deepest open node, and its ancestors.
    top: Open<I>,
    above: Vec<Open<I>>,
    /// How many leaves have been passed, and the LCP value after the last: 0 at the end.
    passed: usize,
    next_lcp: I,
    finished: bool,
    room: Reservation,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized, const LEAVES: bool>
    BottomUp<'a, S, I, L, LEAVES>
{
    fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Self {
        Self {
            view,
            values: view.lcp().values(view.len().min(1)..view.len()),
            top: Open::default(),
            above: Vec::new(),
            passed: 0,
            next_lcp: I::ZERO,
            finished: view.is_empty(),
            room: context.reservation(TASK),
        }
    }

    /// Ends the walk, and adds to `error` a level for each rank that is left.
    #[cold]
    fn give_up(&mut self, mut error: Error) -> Error {
        if let Error::Memory { needed, .. } = &mut error {
            *needed += (self.view.len() - self.passed) as u64 * size_of::<Open<I>>() as u64;
        }
        (self.passed, self.top, self.finished) = (self.view.len(), Open::default(), true);
        error
    }

    /// Ends the deepest open node, and opens its parent if this was the first child.
    #[inline]
    fn close(&mut self) -> Interval {
        let Open { start, depth } = self.top;
        match self.above.last() {
            Some(&parent) if parent.depth >= self.next_lcp => {
                self.top = parent;
                self.above.pop();
            }
            _ => self.top.depth = self.next_lcp,
        }
        Interval::inner(start.to_usize()..self.passed, depth.to_usize(), self.top.depth.to_usize())
    }
}

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized, const LEAVES: bool> Iterator
    for BottomUp<'_, S, I, L, LEAVES>
{
    type Item = Result<Interval, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.next_lcp >= self.top.depth {
            let rank = self.passed;
            if rank == self.view.len() {
                let was_finished = std::mem::replace(&mut self.finished, true);
                return (!was_finished).then(|| Ok(Interval::inner(0..rank, 0, 0)));
            }
            self.passed += 1;
            self.next_lcp = I::from_usize(self.values.next().unwrap_or(0));
            if self.next_lcp > self.top.depth {
                if let Err(error) = self.room.push(&mut self.above, self.top) {
                    return Some(Err(self.give_up(error)));
                }
                self.top = Open { start: I::from_usize(rank), depth: self.next_lcp };
            }
            if LEAVES {
                return Some(Ok(Interval::leaf(&self.view, rank, self.top.depth.to_usize())));
            }
        }
        Some(Ok(self.close()))
    }
}
