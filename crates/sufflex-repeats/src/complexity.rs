//! Counting distinct factors.

use std::collections::BTreeMap;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use crate::scan::for_each_block;

const PHASE: &str = "counting distinct substrings";

/// Counts the distinct factors that are not empty.
///
/// Takes O(n) time and O(1) space.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// assert_eq!(sufflex_repeats::distinct_factors(arrays.view(), &Default::default())?, 15);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn distinct_factors<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<u128, Error> {
    let factors = |len: usize| len as u128 * (len as u128 + 1) / 2;
    let mut count = view.text().pieces().map(|piece| factors(piece.len())).sum();
    for_each_block(view.lcp(), PHASE, context, |_, values| {
        count -= values[1..].iter().map(|&common| common as u128).sum::<u128>();
        Ok::<_, Error>(())
    })?;
    Ok(count)
}

/// Lists the number of distinct factors of each length from 1 to `max_len`, or to the length of the
/// longest piece if that is less.
///
/// Takes O(n) time, and a word for each length up to that of the longest repeat or `max_len`. After
/// Crochemore, Lecroq and Rytter, "125 Problems in Text Algorithms", problem 63, with an interval
/// of lengths for each suffix in place of one for each edge of the suffix tree.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let counts = sufflex_repeats::distinct_factors_by_len(arrays.view(), 99, &Default::default())?;
/// assert_eq!(counts.collect::<Vec<_>>(), [3, 3, 3, 3, 2, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn distinct_factors_by_len<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    max_len: usize,
    context: &Context,
) -> Result<impl ExactSizeIterator<Item = usize> + use<S, I, L>, Error> {
    // A suffix adds one at the lengths from its LCP value + 1 to its own length.
    let longest_repeat = view.lcp().values(0..view.len()).max().unwrap_or(0).min(view.len());
    let mut room = context.reservation(PHASE);
    let mut opened = room.filled(max_len.min(longest_repeat + 1), I::ZERO)?;
    for_each_block(view.lcp(), PHASE, context, |_, values| {
        for &common in &values[..values.len() - 1] {
            if let Some(count) = opened.get_mut(common) {
                *count = I::from_usize(count.to_usize() + 1);
            }
        }
        Ok::<_, Error>(())
    })?;
    // There are O(√n) distinct lengths of pieces.
    let mut pieces_by_len = BTreeMap::<usize, usize>::new();
    view.text().pieces().for_each(|piece| *pieces_by_len.entry(piece.len()).or_default() += 1);
    let longest = pieces_by_len.last_key_value().map_or(0, |(&len, _)| len);
    let (mut distinct, mut closed) = (0, view.text().break_count());
    let mut pieces: usize = pieces_by_len.values().sum();
    Ok((0..max_len.min(longest)).map(move |shorter| {
        let _held = &room;
        distinct = distinct + opened.get(shorter).map_or(0, |count| count.to_usize()) - closed;
        // Each piece that is long enough has one suffix of this length.
        closed = pieces;
        if let Some(entry) = pieces_by_len.first_entry().filter(|e| *e.key() == shorter + 1) {
            pieces -= entry.remove();
        }
        distinct
    }))
}

/// The length at which there are most distinct factors for each letter of that length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Delta {
    /// The least such length.
    pub len: usize,
    /// The number of distinct factors of that length.
    pub distinct: usize,
}

impl Delta {
    /// Returns δ itself: `distinct` / `len`.
    pub fn value(self) -> f64 {
        self.distinct as f64 / self.len as f64
    }
}

/// Returns the substring complexity δ: the greatest dₖ / k, where dₖ counts the distinct factors of
/// length k. It is `None` for a text without letters.
///
/// Has the bounds of [`distinct_factors_by_len`]. The measure is from Kociumaka, Navarro and
/// Prezza, "Towards a Definitive Measure of Repetitiveness".
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("aaababbbaa")?;
/// let delta = sufflex_repeats::delta(arrays.view(), &Default::default())?;
/// assert_eq!(delta, Some(sufflex_repeats::Delta { len: 3, distinct: 8 }));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn delta<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Option<Delta>, Error> {
    let counts = distinct_factors_by_len(view, usize::MAX, context)?;
    let cross = |a: Delta, b: Delta| a.distinct as u128 * b.len as u128;
    let all = counts.zip(1..).map(|(distinct, len)| Delta { len, distinct });
    Ok(all.reduce(|best, next| if cross(next, best) > cross(best, next) { next } else { best }))
}
