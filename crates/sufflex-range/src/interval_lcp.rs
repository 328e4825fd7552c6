//! One suffix against those of a range.

use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_intervals::{Lce, RankLce};
use sufflex_succinct::{BlockedMin, RangeMin, Rank, RankSelect};

use crate::Bridge;
use crate::bridge::{bytes_of, check_range};
use crate::wavelet::Wavelet;

const TASK: &str = "indexing the ranks of ranges";

/// Interval LCP: of the suffixes that start in a range, one that shares most with a given suffix.
///
/// It is one of the two whose ranks are nearest to that suffix's, and a wavelet matrix over the
/// ranks finds those. Building takes O(n log n) time, the structure O(n) words, and a query
/// O(log n) time. The problem is Cormode and Muthukrishnan's and the bounds are those of Keller,
/// Kopelowitz, Landau and Lewenstein, both as told by Amir et al., "Range LCP", section 1.
///
/// ```
/// use sufflex_range::{Bridge, IntervalLcp};
///
/// let arrays = sufflex_range::SuffixArrays::new("mississippi")?;
/// let index = IntervalLcp::new(arrays.view(), &Default::default())?;
/// assert_eq!(index.longest_match(5, 0..4), Some(Bridge { first: 2, second: 5, len: 3 }));
/// assert_eq!(index.longest_match(8, 0..9), None);
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Debug)]
pub struct IntervalLcp<'a, S = u8, I = u32, M = BlockedMin<&'a [I]>, B = RankSelect> {
    suffixes: &'a [I],
    extensions: RankLce<'a, S, I, M>,
    ranks: Wavelet<B>,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> IntervalLcp<'a, S, I, BlockedMin<&'a L>> {
    /// Builds the structure.
    pub fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        context.require_memory(TASK, build_bytes::<I>(view.len()) + view.len() as u64)?;
        let _minima = context.reserve(TASK, view.len() as u64)?;
        let bits = |words: &[u64], len| RankSelect::new(words, len);
        Self::with_parts(view, BlockedMin::new(view.lcp()), bits, context)
    }
}

fn build_bytes<I>(len: usize) -> u64 {
    2 * bytes_of::<I>(len) + Wavelet::build_bytes::<I>(len)
}

impl<'a, S: Symbol, I: Position, M: RangeMin, B: Rank> IntervalLcp<'a, S, I, M, B> {
    /// Takes other range `minima`, which must be over the view's LCP array, and the function that
    /// indexes each vector of `bits`, given its words and its length.
    pub fn with_parts<L: LcpAccess + ?Sized>(
        view: SuffixView<'a, S, I, L>,
        minima: M,
        bits: impl FnMut(&[u64], usize) -> B,
        context: &Context,
    ) -> Result<Self, Error> {
        context.require_memory(TASK, build_bytes::<I>(view.len()))?;
        let extensions = RankLce::with_minima(view, minima, context)?;
        let _room = context.reserve(TASK, 2 * bytes_of::<I>(view.len()))?;
        let ranks = Wavelet::new(extensions.ranks().to_vec(), bits, TASK, context)?;
        Ok(Self { suffixes: view.suffixes(), extensions, ranks })
    }

    /// Returns the highest bridge between `position` and another position in `range`, or `None` if
    /// none shares a letter with it. The shared letters may run on past the range.
    ///
    /// Of several, it takes the suffix that is sorted last before the one at `position`, or else
    /// first after it.
    ///
    /// # Panics
    ///
    /// If `position` is not in the text, or the range is reversed or ends after the text.
    pub fn longest_match(&self, position: usize, range: Range<usize>) -> Option<Bridge> {
        check_range(&range, self.suffixes.len());
        let rank = self.extensions.ranks()[position].to_usize();
        let before = self.ranks.count_below(range.clone(), rank);
        let after = before + usize::from(range.contains(&position));
        let bridge = |place: usize| {
            let other = self.suffixes[self.ranks.select(range.clone(), place)?].to_usize();
            let len = self.extensions.lce(position, other);
            (len > 0).then(|| Bridge {
                first: position.min(other),
                second: position.max(other),
                len,
            })
        };
        [Some(after), before.checked_sub(1)]
            .into_iter()
            .flatten()
            .filter_map(bridge)
            .max_by_key(|bridge| bridge.len)
    }

    /// Returns the memory that the structure takes, without the view.
    pub fn size_in_bytes(&self) -> usize {
        self.extensions.size_in_bytes() + self.ranks.size_in_bytes()
    }
}
