//! The two baselines: every pair at each query, or every range beforehand.

use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};
use sufflex_intervals::{HybridLce, Lce};
use sufflex_succinct::BlockedMin;

use crate::bridge::{Best, check_range};
use crate::{Bridge, RangeLcp};

/// Range LCP by trying every pair of the range.
///
/// A range of d positions takes O(d²) queries of the [`Lce`], each O(1) by default. Algorithm
/// Base1 of Amir et al., "Range LCP".
///
/// ```
/// use sufflex_range::{Base1, RangeLcp};
///
/// let arrays = sufflex_range::SuffixArrays::new("mississippi")?;
/// let method = Base1::new(arrays.view(), &Default::default())?;
/// assert_eq!(method.range_lcp(2..6).map(|bridge| bridge.len), Some(3));
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Base1<E> {
    text_len: usize,
    extensions: E,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>
    Base1<HybridLce<'a, S, I, BlockedMin<&'a L>>>
{
    /// Prepares constant-time extensions, in O(n) time and words.
    pub fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        Ok(Self::with_lce(view.text(), HybridLce::new(view, context)?))
    }
}

impl<E: Lce> Base1<E> {
    /// Takes other `extensions`, which must be those of `text`.
    pub fn with_lce<'a, S: Symbol>(text: impl Into<Text<'a, S>>, extensions: E) -> Self {
        Self { text_len: text.into().len(), extensions }
    }
}

impl<E: Lce> RangeLcp for Base1<E> {
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge> {
        check_range(&range, self.text_len);
        let mut best = Best::NONE;
        for second in range.clone() {
            for first in range.start..second {
                best.offer(Bridge { first, second, len: self.extensions.lce(first, second) });
            }
        }
        best.get()
    }

    fn size_in_bytes(&self) -> usize {
        self.extensions.size_in_bytes()
    }
}

/// Range LCP from a table of the answers for all ranges.
///
/// Takes O(n²) time to build, 3n² bytes, and O(1) time a query. Algorithm Base2 of Amir et al.,
/// "Range LCP", which puts a general two-dimensional range maximum over the matrix of all common
/// prefixes. Only squares on its diagonal are ever asked for, so this table holds their maxima.
///
/// ```
/// use sufflex_range::{Base2, RangeLcp};
///
/// let method = Base2::new("mississippi", &Default::default())?;
/// assert_eq!(method.range_lcp(2..6).map(|bridge| bridge.len), Some(3));
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Base2 {
    text_len: usize,
    /// The two starts and the length for `first..=last`, at `cell(first, last)`.
    table: Vec<[u16; 3]>,
}

impl Base2 {
    /// The length of the longest text that is taken. Its table has 768 MiB.
    pub const MAX_LEN: usize = 1 << 14;

    /// Fills the table, or fails with [`Error::TooLong`] or [`Error::Memory`].
    pub fn new<'a, S: Symbol>(
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<Self, Error> {
        const TASK: &str = "tabulating all ranges";
        let text = text.into();
        let len = text.len();
        if len > Self::MAX_LEN {
            return Err(Error::TooLong { len, max: Self::MAX_LEN });
        }
        let mut room = context.reservation(TASK);
        let mut this = Self { text_len: len, table: room.filled(len * (len + 1) / 2, [0; 3])? };
        // For each distance, what the suffixes at `first` and so far after it share.
        let mut common = vec![0; len];
        for first in (0..len).rev() {
            context.step(TASK, len - 1 - first, len)?;
            let (letter, mut best) = (text.letter(first), Best::NONE);
            for second in first + 1..len {
                let shared = &mut common[second - first];
                let is_equal = letter.is_some() && letter == text.letter(second);
                *shared = usize::from(is_equal) * (*shared + 1);
                best.offer(Bridge { first, second, len: *shared });
                best.offer(this.read(first + 1, second));
                if let Some(best) = best.get() {
                    let cell = this.cell(first, second);
                    this.table[cell] = [best.first, best.second, best.len].map(|part| part as u16);
                }
            }
        }
        Ok(this)
    }

    #[inline]
    fn cell(&self, first: usize, last: usize) -> usize {
        let row = self.text_len - 1 - first;
        row * (row + 1) / 2 + (last - first)
    }

    #[inline]
    fn read(&self, first: usize, last: usize) -> Bridge {
        let [first, second, len] = self.table[self.cell(first, last)].map(usize::from);
        Bridge { first, second, len }
    }
}

impl RangeLcp for Base2 {
    #[inline]
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge> {
        check_range(&range, self.text_len);
        let bridge = (!range.is_empty()).then(|| self.read(range.start, range.end - 1));
        bridge.filter(|bridge| bridge.len > 0)
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.table)
    }
}
