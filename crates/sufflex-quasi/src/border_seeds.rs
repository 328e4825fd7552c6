//! The shortest border seed among families of factors.

use std::ops::Range;

use sufflex_core::{Position, Symbol, UnionFind};

use crate::InputError;
use crate::buckets::Buckets;
use crate::periods::{borders, suffix_periods};
use crate::width::with_width;

/// The factors `text[first..first + len]` for `len` in `min_len..=max_len`, which all have the same
/// first and the same last occurrence, as those along one edge of the suffix tree do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrefixFamily {
    /// Where their first occurrence starts.
    pub first: usize,
    /// Where their last occurrence starts.
    pub last: usize,
    /// The least length.
    pub min_len: usize,
    /// The greatest length.
    pub max_len: usize,
}

/// Returns the first occurrence of the shortest [border seed](crate::is_border_seed) in any of
/// `families`, the leftmost of equally short ones.
///
/// The families' occurrences are trusted, but must lie in the text. This is ComputeBorderSeed, with
/// FirstGE on a union-find: Christou et al., "Efficient seed computation revisited", Theorem 6.2.
/// It takes O(n + m) words for m families. The union-find here only compresses paths, so the time
/// is O((n + m) log n) at worst, not O(n + m).
///
/// ```
/// use sufflex_quasi::{PrefixFamily, shortest_border_seed};
///
/// let abaab = PrefixFamily { first: 1, last: 9, min_len: 4, max_len: 5 };
/// let babaa = PrefixFamily { first: 5, last: 5, min_len: 4, max_len: 5 };
/// assert_eq!(shortest_border_seed(b"aabaababaabaaba", &[abaab, babaa]), Ok(Some(1..5)));
/// ```
pub fn shortest_border_seed<S: Symbol>(
    text: &[S],
    families: &[PrefixFamily],
) -> Result<Option<Range<usize>>, InputError> {
    fn find<S: Symbol, I: Position>(text: &[S], families: &[PrefixFamily]) -> Option<Range<usize>> {
        let suffix_periods = suffix_periods::<S, I>(text);
        let spans = families.iter().filter_map(|&family| Span::new(family, &suffix_periods));
        shortest_in_spans(&borders::<S, I>(text), spans.collect())
    }
    let len = text.len();
    let is_outside = |f: &PrefixFamily| f.first > f.last || f.last.saturating_add(f.max_len) > len;
    match families.iter().position(is_outside) {
        Some(index) => Err(InputError::FamilyOutsideText { index, len }),
        None => Ok(with_width!(families.len().max(len + 1), find(text, families))),
    }
}

/// The factors at `start` whose lengths are `min_len..=max_len`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span<I> {
    pub(crate) start: I,
    pub(crate) min_len: I,
    pub(crate) max_len: I,
}

impl<I: Position> Span<I> {
    /// Keeps the members of `family` whose last copy can be continued to the end of the text.
    #[inline]
    pub(crate) fn new(family: PrefixFamily, suffix_periods: &[I]) -> Option<Self> {
        let PrefixFamily { first, last, min_len, max_len } = family;
        let min_len = min_len.max(suffix_periods.get(last)?.to_usize());
        (min_len <= max_len).then(|| {
            let [start, min_len, max_len] = [first, min_len, max_len].map(I::from_usize);
            Self { start, min_len, max_len }
        })
    }
}

/// Finds the shortest factor of `spans` that can be continued back to the start of the text: one
/// whose last letter ends a border at least as long as what lies before the factor.
pub(crate) fn shortest_in_spans<I: Position>(
    borders: &[I],
    spans: Vec<Span<I>>,
) -> Option<Range<usize>> {
    let starts = spans.iter().map(|span| span.start.to_usize() + 1).max()?;
    let by_start = Buckets::<[I; 2], I>::new(starts, |put| {
        spans.iter().for_each(|span| put(span.start.to_usize(), [span.min_len, span.max_len]));
    });
    drop(spans);
    let mut first_ge = FirstGe::new(borders, starts - 1);
    let mut best: Option<Range<usize>> = None;
    for start in 0..starts {
        for [min_len, max_len] in by_start.get(start).iter().map(|lens| lens.map(I::to_usize)) {
            let end = first_ge.find(start + min_len - 1, start) + 1;
            let len = end - start;
            if len <= max_len && best.as_ref().is_none_or(|best| len < best.len()) {
                best = Some(start..end);
            }
        }
    }
    best
}

/// Finds the next entry of a table that reaches a threshold, for thresholds that never fall.
struct FirstGe<I> {
    /// Each position below the threshold is merged into the one after it.
    segments: UnionFind<I>,
    by_value: Buckets<I, I>,
    threshold: usize,
}

impl<I: Position> FirstGe<I> {
    fn new(table: &[I], max_threshold: usize) -> Self {
        let by_value = Buckets::new(max_threshold, |put| {
            let values = table.iter().map(|value| value.to_usize()).enumerate();
            let low = values.filter(|&(_, value)| value < max_threshold);
            low.for_each(|(at, value)| put(value, I::from_usize(at)));
        });
        Self { segments: UnionFind::new(table.len() + 1), by_value, threshold: 0 }
    }

    /// Returns the first position from `from` on that reaches `threshold`, or the table's length.
    fn find(&mut self, from: usize, threshold: usize) -> usize {
        for value in self.threshold..threshold {
            for at in self.by_value.get(value).iter().rev() {
                self.segments.merge_into(at.to_usize(), at.to_usize() + 1);
            }
        }
        self.threshold = threshold;
        self.segments.find(from)
    }
}
