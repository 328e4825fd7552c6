//! Sorting the suffixes of the range alone.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol, Text};
use sufflex_sais::{Sais, SuffixSorter, lcp_blocks, suffix_array_with_sorter};

use crate::bridge::{BestOfSorted, bytes_of, check_range, position_bytes, refusal};
use crate::{Bridge, RangeLcp};

pub(crate) const TASK: &str = "sorting a window";

/// Range LCP with no preprocessing: each query sorts the suffixes of its own stretch of the text.
///
/// For a range of d positions, the 3d symbols from its start decide which pair is best. A pair
/// that matches to their end lies in a periodic stretch, and so does every rival.
///
/// [`pair`](Self::pair) and [`longest_repeat`](RangeLcp::longest_repeat) take one suffix sort of
/// O(d) symbols. [`range_lcp`](RangeLcp::range_lcp) adds time in proportion to its result.
/// Algorithm Pair of Amir et al., "Range LCP", with a suffix array for the suffix tree.
///
/// ```
/// assert_eq!(sufflex_range::Pair::new("abababababab").pair(1..5), Some((1, 3)));
/// ```
#[derive(Debug)]
pub struct Pair<'a, S = u8, T = Sais> {
    text: Text<'a, S>,
    /// `None` stands for a new [`Sais`].
    sorter: Option<&'a T>,
}

impl<S: Clone, T> Clone for Pair<'_, S, T> {
    fn clone(&self) -> Self {
        Self { text: self.text.clone(), sorter: self.sorter }
    }
}

impl<S: Copy, T> Copy for Pair<'_, S, T> {}

impl<'a, S: Symbol> Pair<'a, S> {
    /// Borrows the text, and does nothing else.
    pub fn new(text: impl Into<Text<'a, S>>) -> Self {
        Self { text: text.into(), sorter: None }
    }
}

impl<'a, S: Symbol, T: SuffixSorter + Clone> Pair<'a, S, T> {
    /// Also borrows another `sorter`. A query sorts with a clone of it, and panics if that fails.
    pub fn with_sorter(text: impl Into<Text<'a, S>>, sorter: &'a T) -> Self {
        Self { text: text.into(), sorter: Some(sorter) }
    }

    /// Returns the two starts of [`range_lcp`](RangeLcp::range_lcp), without finding the length.
    ///
    /// # Panics
    ///
    /// If the range is reversed or ends after the text.
    pub fn pair(&self, range: Range<usize>) -> Option<(usize, usize)> {
        check_range(&range, self.text.len());
        let end = self.text.piece_end(range.end).min(range.end + 2 * range.len());
        self.best_before(range, end).map(|bridge| (bridge.first, bridge.second))
    }

    /// Returns the best bridge of `range` in the text that is cut off at `end`.
    fn best_before(&self, range: Range<usize>, end: usize) -> Option<Bridge> {
        let (text, context) = (self.text.slice(range.start..end), &Context::default());
        let best = match self.sorter {
            Some(sorter) => by_sorting(text, range.len(), sorter, context),
            None => by_sorting(text, range.len(), &Sais::new(), context),
        };
        Some(
            best.expect("the sorter failed, though its context refuses nothing")?
                .shifted(range.start),
        )
    }
}

impl<S: Symbol, T: SuffixSorter + Clone> RangeLcp for Pair<'_, S, T> {
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge> {
        let (first, second) = self.pair(range)?;
        Some(Bridge { first, second, len: self.text.common_prefix(first, second, usize::MAX) })
    }

    fn longest_repeat(&self, range: Range<usize>) -> Option<Bridge> {
        check_range(&range, self.text.len());
        self.best_before(range.clone(), range.end)
    }

    fn longest_repeat_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>> {
        ranges.iter().map(|range| self.longest_repeat(range.clone())).collect()
    }

    fn size_in_bytes(&self) -> usize {
        0
    }
}

/// Returns the best bridge among the first `starts` positions of `text`.
pub(crate) fn by_sorting<S: Symbol>(
    text: Text<'_, S>,
    starts: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Option<Bridge>, Error> {
    let sorted = match u32::check_len(text.len()) {
        Ok(()) => by_sorting_in::<S, u32>(text, starts, sorter, context),
        Err(_) => by_sorting_in::<S, u64>(text, starts, sorter, context),
    };
    sorted.map_err(|error| refusal(error, TASK, 2 * position_bytes(text.len()), context))
}

fn by_sorting_in<S: Symbol, I: Position>(
    text: Text<'_, S>,
    starts: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Option<Bridge>, Error> {
    let suffixes: Vec<I> = suffix_array_with_sorter(text, sorter, context)?;
    let mut unread = suffixes.iter().map(|start| start.to_usize());
    // `common` is what the last suffix read shares with the last one that is marked.
    let (mut best, mut common) = (BestOfSorted::new(), 0);
    let _room = context.reserve(TASK, bytes_of::<I>(text.len()))?;
    lcp_blocks(text, &suffixes, context, |block: &[I]| {
        for (len, start) in block.iter().zip(&mut unread) {
            common = common.min(len.to_usize());
            if start < starts {
                best.push(start, std::mem::replace(&mut common, usize::MAX));
            }
        }
    })?;
    Ok(best.get())
}
