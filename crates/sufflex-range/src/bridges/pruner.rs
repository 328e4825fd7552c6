//! Exact pruning of candidates that come in order.

use sufflex_core::{Context, Error, Position};

use super::{Bridges, TASK};
use crate::Bridge;
use crate::bridge::{Stored, bytes_of};

/// Keeps the optimal ones of candidates that come by rising `second`, then by falling `first`.
///
/// In that order, the bridges nested in a candidate are the earlier ones whose `first` is no less.
pub(crate) struct Pruner<I> {
    /// A Fenwick tree: entry k is the greatest height with `first + 1` in `k..k + lowbit(k)`.
    heights: Vec<I>,
    kept: Bridges<I>,
}

impl<I: Position> Pruner<I> {
    pub(crate) fn new(text_len: usize, min_len: usize, context: &Context) -> Result<Self, Error> {
        context.require_memory(TASK, bytes_of::<I>(text_len))?;
        let kept = Bridges { text_len, min_len, list: Vec::new() };
        Ok(Self { heights: vec![I::ZERO; text_len], kept })
    }

    #[inline]
    pub(crate) fn offer(&mut self, bridge: Bridge, context: &Context) -> Result<(), Error> {
        let (len, mut node) = (I::from_usize(bridge.len), bridge.first + 1);
        while node <= bridge.second {
            if self.heights[node] >= len {
                return Ok(());
            }
            node += node & node.wrapping_neg();
        }
        node = bridge.first + 1;
        while node > 0 && self.heights[node] < len {
            self.heights[node] = len;
            node &= node - 1;
        }
        if self.kept.list.len() == self.kept.list.capacity() {
            self.grow(context)?;
        }
        self.kept.list.push(Stored::new(bridge));
        Ok(())
    }

    #[cold]
    fn grow(&mut self, context: &Context) -> Result<(), Error> {
        let (len, more) = (self.kept.len(), self.kept.len() / 8 + 64);
        let needed = bytes_of::<I>(self.heights.len()) + bytes_of::<Stored<I>>(len + more);
        context.require_memory(TASK, needed)?;
        self.kept.list.reserve_exact(more);
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Bridges<I> {
        self.kept.list.shrink_to_fit();
        self.kept
    }
}
