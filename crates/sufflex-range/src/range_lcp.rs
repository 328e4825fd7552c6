//! The question that every method answers.

use std::ops::Range;

use crate::Bridge;
use crate::bridge::Best;

/// Finds the two suffixes with the longest common prefix among those that start in a range.
///
/// After Amir, Apostolico, Landau, Levy, Lewenstein and Porat, "Range LCP". All implementations
/// give the same answers, ties included (see [`Bridge`]), and no answer reaches over a break.
///
/// # Panics
///
/// Every query panics if its range is reversed or ends after the text.
pub trait RangeLcp {
    /// Returns the highest bridge whose two *starts* lie in `range`, or `None` if there is none of
    /// [`min_len`](Self::min_len) letters. The shared letters may run on past the range.
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge>;

    /// Returns the longest word with two occurrences *wholly* inside `range`, or `None` if there is
    /// none of [`min_len`](Self::min_len) letters. The occurrences may overlap.
    ///
    /// Takes one [`range_lcp`](Self::range_lcp) query if its answer lies inside the range, and at
    /// most O(log d) for a range of d positions.
    ///
    /// ```
    /// use sufflex_range::{Bridge, Pair, RangeLcp};
    ///
    /// let method = Pair::new("mississippi");
    /// assert_eq!(method.range_lcp(1..6), Some(Bridge { first: 1, second: 4, len: 4 }));
    /// assert_eq!(method.longest_repeat(1..6), Some(Bridge { first: 1, second: 4, len: 2 }));
    /// ```
    fn longest_repeat(&self, range: Range<usize>) -> Option<Bridge> {
        confine(self, range.clone(), self.range_lcp(range)?)
    }

    /// Returns the [`range_lcp`](Self::range_lcp) of each range. A large index answers sooner
    /// this way, because the cache misses of neighbouring queries overlap.
    fn range_lcp_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>> {
        ranges.iter().map(|range| self.range_lcp(range.clone())).collect()
    }

    /// Returns the [`longest_repeat`](Self::longest_repeat) of each range, by way of
    /// [`range_lcp_batch`](Self::range_lcp_batch).
    fn longest_repeat_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>> {
        let mut answers = self.range_lcp_batch(ranges);
        for (answer, range) in answers.iter_mut().zip(ranges) {
            *answer = answer.and_then(|highest| confine(self, range.clone(), highest));
        }
        answers
    }

    /// Returns the least length that is reported: 1, unless only long repeats were indexed.
    fn min_len(&self) -> usize {
        1
    }

    /// Returns the memory that the structure holds, without the text and arrays that it borrows.
    fn size_in_bytes(&self) -> usize;
}

sufflex_core::forward! {
    impl[] RangeLcp {
        fn range_lcp(&self, range: Range<usize>) -> Option<Bridge>;
        fn longest_repeat(&self, range: Range<usize>) -> Option<Bridge>;
        fn range_lcp_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>>;
        fn longest_repeat_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>>;
        fn min_len(&self) -> usize;
        fn size_in_bytes(&self) -> usize;
    }
}

/// Finds the longest repeat inside `range` from its `highest` bridge.
///
/// As the end of a query grows, its answers form steps that rise in both `second` and `len`. The
/// repeat is the last step whose letters end inside the range, or the next one, cut short.
#[inline]
fn confine<R: RangeLcp + ?Sized>(
    method: &R,
    range: Range<usize>,
    highest: Bridge,
) -> Option<Bridge> {
    /// So many steps are taken one by one, which is nearly always enough, before bisecting.
    const WALK: usize = 2;
    let room = |bridge: Bridge| range.end - bridge.second;
    if highest.len <= room(highest) {
        return Some(highest);
    }
    // No step has its `second` in `low..cut.second` unless it is still to be found.
    let (mut best, mut cut) = (Best::NONE, highest);
    let (mut low, mut probes) = (range.start, 0);
    while low < cut.second {
        let end = if probes < WALK { cut.second } else { low + (cut.second - low).div_ceil(2) };
        match method.range_lcp(range.start..end) {
            Some(step) if step.len > room(step) => cut = step,
            whole => {
                whole.into_iter().for_each(|step| best.offer(step));
                low = end;
            }
        }
        probes += 1;
    }
    best.offer(Bridge { len: room(cut), ..cut });
    best.get().filter(|repeat| repeat.len >= method.min_len())
}
