//! The optimal bridges of a text.

mod batches;
#[cfg(feature = "save")]
mod file;
mod optimal;
mod pruner;
mod pyramid;
mod sieve;

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_intervals::HeavyPaths;

use crate::Bridge;
pub(crate) use batches::{BatchSink, Batches};
pub use optimal::Bridges;
use optimal::TASK;
pub(crate) use pruner::Pruner;
use sieve::Sieve;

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
        let mut sieve = Sieve::new(view.len(), usize::MAX, context)?;
        candidates(view, min_len, context, |bridge| {
            match bridge.second - bridge.first <= max_span {
                true => sieve.offer(bridge),
                false => Ok(()),
            }
        })?;
        sieve.finish(min_len)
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
        let mut sieve = Sieve::new(text_len, usize::MAX, context)?;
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

    /// Returns those that `keep` takes.
    pub(crate) fn filtered(
        &self,
        keep: fn(Bridge) -> bool,
        context: &Context,
    ) -> Result<Self, Error> {
        let (mut list, mut room) = (Vec::new(), context.reservation(TASK));
        let mut kept = self.list.iter().filter(|bridge| keep(bridge.get()));
        kept.try_for_each(|&bridge| room.push(&mut list, bridge))?;
        Ok(Self { list, ..*self })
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

/// Offers the neighbours among the occurrences of each node of at least `min_len` letters that part
/// at that node.
pub(crate) fn candidates<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    context: &Context,
    mut offer: impl FnMut(Bridge) -> Result<(), Error>,
) -> Result<(), Error> {
    let flow =
        HeavyPaths::new(view).with_min_depth(min_len).visit((), context, |path, (), _| {
            let mut outcome = Ok(());
            path.for_each_neighbours(|pair| {
                if let Some(len) = pair.lce
                    && outcome.is_ok()
                    && let Err(error) = offer(Bridge { first: pair.left, second: pair.right, len })
                {
                    outcome = Err(error);
                }
            });
            outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        })?;
    flow.break_value().map_or(Ok(()), Err)
}
