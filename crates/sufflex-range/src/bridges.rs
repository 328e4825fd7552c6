//! The optimal bridges of a text.

mod pruner;
mod pyramid;
mod sieve;

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_intervals::HeavyPaths;

use crate::Bridge;
use crate::bridge::{Stored, bytes_of};
pub(crate) use pruner::Pruner;
use sieve::Sieve;

const TASK: &str = "finding the bridges";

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
/// let arrays = sufflex_sais::SuffixArrays::new("abba")?;
/// let bridges = Bridges::new(arrays.view(), &Default::default())?;
/// // The two a's are no higher than the two b's between them.
/// assert!(bridges.iter().eq([Bridge { first: 1, second: 2, len: 1 }]));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bridges<I = u32> {
    text_len: usize,
    min_len: usize,
    list: Vec<Stored<I>>,
}

impl<I: Position> Bridges<I> {
    /// Finds all optimal bridges, or fails with [`Error::Memory`] before the budget is passed.
    pub fn new<S: Symbol, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_min_len(view, 1, context)
    }

    /// Finds those of at least `min_len` letters. No work is spent on the lower ones.
    pub fn with_min_len<S: Symbol, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        min_len: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::within(view, usize::MAX, min_len.max(1), context)
    }

    /// Finds those of at least `min_len` letters whose starts are at most `max_span` apart.
    pub(crate) fn within<S: Symbol, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        max_span: usize,
        min_len: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        let walk_bytes = walk_bytes::<I>(view.len(), largest_subtree(view.lcp(), min_len));
        let mut sieve = Sieve::new(view.len(), walk_bytes, context)?;
        let paths = HeavyPaths::new(view).with_min_depth(min_len);
        let walk_context = context.holding(sieve.size_in_bytes());
        let flow = paths.visit((), &walk_context, |path, (), _| {
            sieve.leave_room_for(walk_bytes + bytes_of::<[I; 12]>(path.node_count()));
            let mut outcome = Ok(());
            path.for_each_neighbours(|pair| {
                if let Some(len) = pair.lce
                    && pair.right - pair.left <= max_span
                    && outcome.is_ok()
                    && let Err(error) =
                        sieve.offer(Bridge { first: pair.left, second: pair.right, len })
                {
                    outcome = Err(error);
                }
            });
            outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        })?;
        flow.break_value().map_or_else(|| sieve.finish(min_len), Err)
    }

    /// Takes any weighted points, and keeps those that can be the answer to a query of a
    /// [`RangeMax`](crate::RangeMax) over `0..text_len`. Points of weight 0 are dropped.
    ///
    /// Takes O(n + k log n) time for k points. Fails if `text_len` or a weight does not fit `I`.
    ///
    /// # Panics
    ///
    /// Unless each point has `first < second < text_len`.
    pub fn from_points(
        text_len: usize,
        points: impl IntoIterator<Item = Bridge>,
        context: &Context,
    ) -> Result<Self, Error> {
        I::check_len(text_len)?;
        let mut sieve = Sieve::new(text_len, 0, context)?;
        for point in points {
            assert!(
                point.first < point.second && point.second < text_len,
                "{point:?} is not a bridge of a text of {text_len}"
            );
            I::check_len(point.len)?;
            sieve.offer(point)?;
        }
        sieve.finish(1)
    }

    /// Lists the bridges by rising `second`, and then by falling `first`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Bridge> + Clone + '_ {
        self.list.iter().map(|bridge| bridge.get())
    }

    /// Returns the number of bridges.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Tells whether there is no bridge.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Returns the length of the text.
    pub fn text_len(&self) -> usize {
        self.text_len
    }

    /// Returns the least height that was asked for, at least 1.
    pub fn min_len(&self) -> usize {
        self.min_len
    }

    /// Returns the memory that the list takes: three positions a bridge.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.list)
    }
}

/// Returns the greatest number of occurrences of a word of `min_len` letters.
fn largest_subtree<L: LcpAccess + ?Sized>(lcp: &L, min_len: usize) -> usize {
    let grow = |(most, count): (usize, usize), common| {
        let count = usize::from(common >= min_len) * count + 1;
        (most.max(count), count)
    };
    lcp.values(0..lcp.len()).fold((0, 0), grow).0
}

/// Estimates the arrays of a walk over heavy paths. It sorts a large subtree through one more.
fn walk_bytes<I>(text_len: usize, largest: usize) -> u64 {
    bytes_of::<I>(4 * largest + if largest >= text_len / 16 { text_len } else { 0 })
}
