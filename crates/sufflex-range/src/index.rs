//! Optimal bridges under a range maximum.

use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};
use sufflex_sais::SuffixArrays;

use crate::bridge::bytes_of;
use crate::{Bridge, Bridges, RangeLcp, RangeMax, Staircases};

/// Range LCP from the optimal [`Bridges`] and a [`RangeMax`] over them: the default method.
///
/// A query is one query of `M`, whatever the length of the range. The index borrows nothing, so
/// the text and its arrays may be dropped. Section 4 of Amir et al., "Range LCP".
///
/// ```
/// use sufflex_range::{BridgeIndex, RangeLcp};
///
/// let arrays = sufflex_range::SuffixArrays::new("mississippi")?;
/// let long = BridgeIndex::with_min_len(arrays.view(), 3, &Default::default())?;
/// assert_eq!(long.range_lcp(2..6).map(|bridge| bridge.len), Some(3));
/// assert_eq!(long.range_lcp(3..11), None);
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BridgeIndex<M = Staircases> {
    maxima: M,
    min_len: usize,
}

impl BridgeIndex {
    /// Sorts the suffixes of `text` and indexes it, with 32-bit positions. For another width or
    /// sorter, build the [`SuffixArrays`] and call [`new`](Self::new).
    pub fn from_text<'a, S: Symbol>(
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<Self, Error> {
        let arrays = SuffixArrays::<S, u32>::with_context(text, context)?;
        let room =
            context.reserve("the suffix arrays", 2 * bytes_of::<u32>(arrays.text().len()))?;
        let bridges = Bridges::new(arrays.view(), context)?;
        drop((arrays, room));
        Self::with_bridges(&bridges, context)
    }
}

impl<I: Position> BridgeIndex<Staircases<I>> {
    /// Indexes the text, or fails with [`Error::Memory`] before the budget is passed.
    pub fn new<S: Symbol, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_min_len(view, 1, context)
    }

    /// Indexes only the repeats of at least `min_len` letters, which are usually few.
    pub fn with_min_len<S: Symbol, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        min_len: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_bridges(&Bridges::with_min_len(view, min_len, context)?, context)
    }
}

impl<M: RangeMax> BridgeIndex<M> {
    /// Indexes `bridges` with any range maximum. They count towards the memory budget.
    pub fn with_bridges<I: Position>(
        bridges: &Bridges<I>,
        context: &Context,
    ) -> Result<Self, Error> {
        Ok(Self::with_maxima(bridges, M::new(bridges, context)?))
    }

    /// Takes range `maxima` that are already built over `bridges`, or a pointer to them.
    pub fn with_maxima<I: Position>(bridges: &Bridges<I>, maxima: M) -> Self {
        Self { maxima, min_len: bridges.min_len() }
    }
}

impl<M: RangeMax> RangeLcp for BridgeIndex<M> {
    #[inline]
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge> {
        self.maxima.max(range)
    }

    fn range_lcp_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>> {
        self.maxima.max_batch(ranges)
    }

    fn min_len(&self) -> usize {
        self.min_len
    }

    fn size_in_bytes(&self) -> usize {
        self.maxima.size_in_bytes()
    }
}
