//! Pattern search that never compares a letter of the pattern again once it has matched.

use std::cmp::Ordering;
use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use crate::{PatternSearch, Search};

/// A [`PatternSearch`] in O(m + log n) time at worst, for m letters of pattern and n of text.
///
/// For each interval that the binary search can meet, it stores the common prefix of the suffixes
/// at its ends: n positions, built in O(n) time. After Crochemore, Lecroq and Rytter, "125 Problems
/// in Text Algorithms", problem 46. [`Search`] needs no table, and is faster unless long patterns
/// meet a very repetitive text.
///
/// ```
/// use sufflex_intervals::{LcpSearch, PatternSearch};
///
/// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
/// assert_eq!(LcpSearch::new(arrays.view(), &Default::default())?.ranks(b"ana"), 1..3);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Debug)]
pub struct LcpSearch<'a, S = u8, I = u32, L: ?Sized = [I]> {
    view: SuffixView<'a, S, I, L>,
    plain: Search<'a, S, I>,
    /// At the middle of each range of ranks that the search meets, the common prefix of the two
    /// suffixes just outside it, or 0 if it lacks one.
    spans: Vec<I>,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> LcpSearch<'a, S, I, L> {
    /// Builds the table.
    pub fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        const TASK: &str = "tabulating common prefixes";
        let mut room = context.reservation(TASK);
        let spans = room.filled(view.len(), I::ZERO)?;
        context.step(TASK, 0, view.len())?;
        let mut search = Self { view, plain: view.into(), spans };
        search.fill(0..view.len());
        Ok(search)
    }

    /// Returns the memory that the table takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.spans)
    }

    fn fill(&mut self, ranks: Range<usize>) -> usize {
        if ranks.is_empty() {
            return self.around(ranks);
        }
        let middle = ranks.start.midpoint(ranks.end);
        let common = self.fill(ranks.start..middle).min(self.fill(middle + 1..ranks.end));
        self.spans[middle] = I::from_usize(common);
        common
    }

    /// Returns the common prefix of the suffixes just outside `ranks`.
    #[inline]
    fn around(&self, Range { start, end }: Range<usize>) -> usize {
        match start < end {
            true => self.spans[start.midpoint(end)].to_usize(),
            false if end < self.view.len() => self.view.lcp().value(end),
            false => 0,
        }
    }

    /// Narrows `gap` by its middle suffix, and tells whether that starts with `pattern`. If so, it
    /// is taken to sort as `tie` says.
    #[inline]
    fn halve(&self, gap: &mut Gap, pattern: &[S], tie: Ordering) -> bool {
        let Gap { start, end, before, after } = *gap;
        let middle = start.midpoint(end);
        // The end that shares more with the pattern decides, unless the middle shares just as much.
        let (known, shared, side) = match before >= after {
            true => (before, self.around(start..middle), Ordering::Less),
            false => (after, self.around(middle + 1..end), Ordering::Greater),
        };
        let (common, order) = match shared.cmp(&known) {
            Ordering::Greater => (known, side),
            Ordering::Less => (shared, side.reverse()),
            Ordering::Equal => {
                let suffix = self.view.text().suffix(self.view.start(middle));
                let rest = suffix.get(known..).unwrap_or_default();
                let equal = rest.iter().zip(&pattern[known..]).take_while(|(a, b)| a == b).count();
                let next = pattern.get(known + equal);
                (known + equal, next.map_or(tie, |_| rest.get(equal).cmp(&next)))
            }
        };
        match order {
            Ordering::Less => (gap.start, gap.before) = (middle + 1, common),
            _ => (gap.end, gap.after) = (middle, common),
        }
        common == pattern.len()
    }
}

/// The ranks that are still in doubt, and what the pattern shares with the suffixes around them.
#[derive(Clone, Copy)]
struct Gap {
    start: usize,
    end: usize,
    before: usize,
    after: usize,
}

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized> PatternSearch<S> for LcpSearch<'_, S, I, L> {
    fn suffix_count(&self) -> usize {
        self.plain.suffix_count()
    }

    fn start(&self, rank: usize) -> usize {
        self.plain.start(rank)
    }

    fn symbols(&self, start: usize, len: usize) -> &[S] {
        self.plain.symbols(start, len)
    }

    fn is_break(&self, at: usize) -> bool {
        self.plain.is_break(at)
    }

    fn ranks(&self, pattern: &[S]) -> Range<usize> {
        if pattern.is_empty() {
            return 0..self.view.len();
        }
        let mut first = Gap { start: 0, end: self.view.len(), before: 0, after: 0 };
        // The searches for the two ends part at the first occurrence that they meet.
        let mut last = None;
        while first.start < first.end {
            let whole = first;
            if self.halve(&mut first, pattern, Ordering::Greater) {
                last.get_or_insert(Gap { start: first.end + 1, before: pattern.len(), ..whole });
            }
        }
        let mut last = last.unwrap_or(first);
        while last.start < last.end {
            self.halve(&mut last, pattern, Ordering::Less);
        }
        first.start..last.start
    }

    fn batch_ranks(
        &self,
        patterns: &[impl AsRef<[S]> + Sync],
        context: &Context,
    ) -> Result<Vec<Range<usize>>, Error> {
        const TASK: &str = "searching";
        let mut room = context.reservation(TASK);
        let mut found = room.filled(patterns.len(), 0..0)?;
        for (done, (ranks, pattern)) in found.iter_mut().zip(patterns).enumerate() {
            if done.is_multiple_of(1 << 12) {
                context.step(TASK, done, patterns.len())?;
            }
            *ranks = self.ranks(pattern.as_ref());
        }
        Ok(found)
    }
}
