//! Suffixes whose packed prefix only one other shares: the commonest kind of tie.
//!
//! Which of two is less cannot be guessed, so they are ordered without a branch.

use std::hint::select_unpredictable;

use super::radix::Record;
use crate::kernel::{STRIDE, equal_in_stride};
use crate::raw::Raw;
use crate::word::Word;

/// The bytes that one round of comparisons reads. Each tie that they break shortens the recursion.
pub(super) const REACH: usize = 2 * STRIDE;
const AHEAD: usize = 24;

/// Orders each pair of records that ends at an index in `seconds`, by [`REACH`] bytes.
///
/// The second's flag becomes 0 if those are equal. Such pairs, and any that it has left as they
/// were, are moved to the front of `seconds` and counted.
#[inline(never)]
pub(super) fn order<I: Word>(
    text: Raw<'_>,
    records: &mut [Record<I>],
    seconds: &mut [usize],
) -> usize {
    // A break then differs from every letter, and two breaks are in the order of their positions.
    let until_zero = text.zeros_are_breaks() && text.shift == 0;
    if text.has_breaks() && !until_zero {
        return seconds.len();
    }
    let mut open = 0;
    for step in 0..seconds.len() + AHEAD {
        if let Some(&later) = seconds.get(step) {
            for [_, at] in &records[later - 1..=later] {
                text.prefetch(at.get());
                text.prefetch(at.get() + (REACH >> text.shift) - 1);
            }
        }
        let Some(&second) = seconds.get(step.wrapping_sub(AHEAD)) else { continue };
        let (a, b) = (records[second - 1][1], records[second][1]);
        seconds[open] = second;
        let bytes = |at: I| text.bytes[at.get() << text.shift..].first_chunk::<REACH>();
        let (Some(x), Some(y)) = (bytes(a), bytes(b)) else {
            open += 1;
            continue;
        };
        let (x, y) = (x.as_chunks().0, y.as_chunks().0);
        let equal = |half: usize| match until_zero {
            true => equal_in_stride::<true>(&x[half], &y[half]),
            false => equal_in_stride::<false>(&x[half], &y[half]),
        };
        let common = select_unpredictable(equal(0) < STRIDE, equal(0), STRIDE + equal(1));
        let depth = common.min(REACH - 1) >> text.shift;
        let (x, y) = (text.symbol(a.get() + depth), text.symbol(b.get() + depth));
        let (a, b) = select_unpredictable((x > y) | (x == y) & (a > b), (b, a), (a, b));
        (records[second - 1][1], records[second]) = (a, [I::of(usize::from(common < REACH)), b]);
        open += usize::from(common == REACH);
    }
    open
}
