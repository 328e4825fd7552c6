//! Unique and longest matches between two texts.

use std::num::NonZeroUsize;
use std::ops::{ControlFlow, Range};

use sufflex_core::{Collection, Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};

use crate::Pair;
use crate::scan::{
    Halt, differ, for_each_block, for_each_diverse_group, for_each_group, obey, outcome,
};

const PHASE: &str = "finding matches";

/// Lays out `reference`, one break and `query` as one text, keeping the breaks of both.
///
/// The query starts at `reference.len() + 1`. Takes O(n) time.
///
/// ```
/// let both = sufflex_repeats::join("banana", "canal", &Default::default())?;
/// assert_eq!(both.text().pieces().collect::<Vec<_>>(), [0..6, 7..12]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn join<'a, S: Symbol>(
    reference: impl Into<Text<'a, S>>,
    query: impl Into<Text<'a, S>>,
    context: &Context,
) -> Result<Collection<S>, Error> {
    let (reference, query) = (reference.into(), query.into());
    let (between, len) = (reference.len(), (reference.len() + 1 + query.len()) as u64);
    let _room = context.reserve("joining the texts", len * size_of::<S>() as u64 + len / 7)?;
    let symbols = [reference.symbols(), &[S::ZERO], query.symbols()].concat();
    let later = query.breaks().map(|at| between + 1 + at);
    Collection::new(symbols, reference.breaks().chain([between]).chain(later))
}

/// Returns a longest word that a reference and a query share, or `None` if they share no letter.
///
/// The text is laid out as by [`join`], and the query starts at `query_start`. Of all such pairs
/// this is the one with the least `first`, and then the least `second`.
///
/// Takes O(n) time and O(1) space: some longest match lies between neighbours in the suffix array.
///
/// ```
/// # use sufflex_repeats::{Pair, longest_common_substring};
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let longest = longest_common_substring(arrays.view(), 7, &Default::default())?;
/// assert_eq!(longest, Some(Pair { first: 1, second: 8, len: 3 })); // "ana"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn longest_common_substring<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    query_start: usize,
    context: &Context,
) -> Result<Option<Pair>, Error> {
    let (in_query, mut len) = (|rank| view.start(rank) >= query_start, 0);
    for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (rank, &common) in (first + 1..).zip(&values[1..]) {
            if common > len && in_query(rank - 1) != in_query(rank) {
                len = common;
            }
        }
        Ok::<_, Error>(())
    })?;
    let mut best: Option<Pair> = None;
    if len > 0 {
        for_each_group(view.lcp(), len, 2, PHASE, context, |group| {
            let starts = group.map(|rank| view.start(rank));
            let least = |side| starts.clone().filter(|&at| (at >= query_start) == side).min();
            let pair = least(false).zip(least(true)).map(|(a, b)| Pair::new(a, b, len));
            best = best.into_iter().chain(pair).min();
            Ok::<_, Error>(())
        })?;
    }
    Ok(best)
}

/// Visits every maximal unique match (MUM) of at least `min_len` letters, in no promised order.
///
/// The text is a reference and then one or more queries, each after a break. `query_starts` says
/// where they start, in ascending order. A *MUM* is a maximal exact match whose word occurs once in
/// the reference and once in the query that it lies in. Other queries do not count.
///
/// Takes O(n log q) time and O(q) words for q queries. The problem is from Delcher et al.,
/// "Alignment of whole genomes".
///
/// ```
/// # use std::ops::ControlFlow;
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "urbane"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let mut matches = Vec::new();
/// sufflex_repeats::maximal_unique_matches(arrays.view(), &[7], 2, &Default::default(), |pair| {
///     matches.push((pair.first, pair.second - 7, pair.len));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(matches, [(0, 2, 3)]); // "ban"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn maximal_unique_matches<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    query_starts: &[usize],
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Pair) -> ControlFlow<()>,
) -> Result<(), Error> {
    let Some(&first_query) = query_starts.first() else { return Ok(()) };
    let _room = context.reserve(PHASE, 3 * size_of_val(query_starts) as u64)?;
    let best = vec![Best::default(); query_starts.len()];
    let mut finder =
        Finder { view, query_starts, best, seen: Vec::with_capacity(query_starts.len()) };
    outcome(for_each_diverse_group(view, min_len, PHASE, context, |group| {
        let mut in_reference = group.clone().filter(|&rank| view.start(rank) < first_query);
        in_reference.try_for_each(|rank| finder.match_reference(rank, &group, &mut visit))
    }))
}

/// A query's longest match with one suffix of the reference.
#[derive(Clone, Copy, Default)]
struct Best {
    len: usize,
    /// `None` if there are two of that length.
    start: Option<NonZeroUsize>,
}

struct Finder<'a, S, I, L: ?Sized> {
    view: SuffixView<'a, S, I, L>,
    query_starts: &'a [usize],
    /// For each query.
    best: Vec<Best>,
    /// The queries whose entry of `best` is in use.
    seen: Vec<usize>,
}

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized> Finder<'_, S, I, L> {
    /// Visits the MUMs that start at the reference's suffix of `rank`.
    ///
    /// Their other ends lie between it and the nearest suffixes of the reference, so over a whole
    /// group each suffix of a query is looked at twice at most.
    #[inline]
    fn match_reference(
        &mut self,
        rank: usize,
        group: &Range<usize>,
        visit: &mut impl FnMut(Pair) -> ControlFlow<()>,
    ) -> Result<(), Halt> {
        let above = self.walk((group.start..rank).rev().map(|other| (other, other + 1)));
        let below = self.walk((rank + 1..group.end).map(|other| (other, other)));
        let (text, first) = (self.view.text(), self.view.start(rank));
        while let Some(query) = self.seen.pop() {
            let Best { len, start } = std::mem::take(&mut self.best[query]);
            if let Some(second) = start.map(usize::from)
                && len > above.max(below)
                && differ(text.letter_before(first), text.letter_before(second))
            {
                obey(visit(Pair { first, second, len }))?;
            }
        }
        Ok(())
    }

    /// Notes the suffixes of queries up to the next one of the reference, and returns the common
    /// prefix with that one, or 0. Each step is a rank and the LCP entry that leads to it.
    #[inline]
    fn walk(&mut self, steps: impl Iterator<Item = (usize, usize)>) -> usize {
        let mut len = usize::MAX;
        for (rank, entry) in steps {
            len = len.min(self.view.lcp().value(entry));
            let start = self.view.start(rank);
            let begun = self.query_starts.partition_point(|&query| query <= start);
            let Some(query) = begun.checked_sub(1) else { return len };
            let best = &mut self.best[query];
            if best.len == 0 {
                self.seen.push(query);
            }
            if len >= best.len {
                *best = Best { len, start: NonZeroUsize::new(start).filter(|_| len > best.len) };
            }
        }
        0
    }
}
