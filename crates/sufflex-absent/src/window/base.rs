//! What every structure knows beside its levels.

use std::ops::Range;

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_succinct::{BlockedMin, RangeMin};

use crate::{AbsentWord, Letters, shortest_absent_word};

#[derive(Clone, Debug)]
pub(super) struct Base<'a, S> {
    pub(super) text: Text<'a, S>,
    pub(super) first_letter: S,
    pub(super) sigma: usize,
    whole: Whole<S>,
}

#[derive(Clone, Debug)]
enum Whole<S> {
    /// The first shortest word that the whole text lacks, which answers what no level does.
    Lacks(Vec<S>),
    /// With one letter there would be up to n levels, so there are none.
    Unary(Box<Runs>),
}

impl<'a, S: Symbol> Base<'a, S> {
    pub(super) fn new(
        text: Text<'a, S>,
        letters: &Letters<S>,
        context: &Context,
    ) -> Result<Self, Error> {
        let whole = match letters.count() {
            1 => Whole::Unary(Box::new(Runs::new(text, letters, context)?)),
            _ => Whole::Lacks(shortest_absent_word(text, letters, context)?),
        };
        Ok(Self { text, first_letter: letters.as_slice()[0], sigma: letters.count(), whole })
    }

    /// Takes the first shortest word that `text` lacks, over two letters or more.
    #[cfg(feature = "save")]
    pub(super) fn lacking(text: Text<'a, S>, first_letter: S, sigma: usize, word: Vec<S>) -> Self {
        Self { text, first_letter, sigma, whole: Whole::Lacks(word) }
    }

    /// Returns that word, or the empty one if there is one letter.
    #[cfg(feature = "save")]
    pub(super) fn lacked(&self) -> &[S] {
        match &self.whole {
            Whole::Lacks(word) => word,
            Whole::Unary(_) => &[],
        }
    }

    /// Returns the number of levels.
    pub(super) fn levels(&self) -> usize {
        match &self.whole {
            Whole::Lacks(word) => word.len() - 1,
            Whole::Unary(_) => 0,
        }
    }

    #[inline]
    #[track_caller]
    pub(super) fn check(&self, range: &Range<usize>) {
        check_range(range, self.text.len());
    }

    /// Returns the word that occurs at `start`.
    #[inline]
    pub(super) fn word_at(&self, start: usize, len: usize) -> AbsentWord<'_, S> {
        let rest = &self.text.symbols()[start..start + len];
        AbsentWord { letter: self.first_letter, copies: 0, rest }
    }

    /// Returns the answer for a range that is complete at every level.
    #[inline]
    pub(super) fn beyond_levels(&self, range: Range<usize>) -> AbsentWord<'_, S> {
        let (copies, rest) = match &self.whole {
            Whole::Lacks(word) => (0, &word[..]),
            Whole::Unary(runs) => (runs.longest_in(range) + 1, &[][..]),
        };
        AbsentWord { letter: self.first_letter, copies, rest }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        match &self.whole {
            Whole::Lacks(word) => size_of_val(&word[..]),
            Whole::Unary(runs) => 24 * runs.runs.len() + runs.shortfalls.size_in_bytes(),
        }
    }
}

#[inline]
#[track_caller]
pub(super) fn check_range(&Range { start, end }: &Range<usize>, len: usize) {
    assert!(start <= end && end <= len, "{start}..{end} is not a range of a text of {len} symbols");
}

/// The runs of the only letter.
#[derive(Clone, Debug)]
struct Runs {
    runs: Vec<Range<usize>>,
    /// How much shorter than the text each run is.
    shortfalls: BlockedMin<Vec<u64>>,
}

impl Runs {
    fn new<S: Symbol>(
        text: Text<'_, S>,
        letters: &Letters<S>,
        context: &Context,
    ) -> Result<Self, Error> {
        let count = letters.runs(text).count();
        let _room = context.reserve(super::sweep::TASK, 26 * count as u64)?;
        let mut runs = Vec::with_capacity(count);
        runs.extend(letters.runs(text));
        let shortfalls = runs.iter().map(|run| (text.len() - run.len()) as u64).collect();
        Ok(Self { runs, shortfalls: BlockedMin::new(shortfalls) })
    }

    fn longest_in(&self, range: Range<usize>) -> usize {
        let first = self.runs.partition_point(|run| run.end <= range.start);
        let end = self.runs.partition_point(|run| run.start < range.end);
        if first >= end {
            return 0;
        }
        // Only the two outer runs can reach out of the range.
        let inner = (first + 2 < end).then(|| self.shortfalls.min(first + 1..end - 1)).flatten();
        let clipped = |run: &Range<usize>| run.end.min(range.end) - run.start.max(range.start);
        let candidates = [first, end - 1].into_iter().chain(inner.map(|least| least.position));
        candidates.map(|run| clipped(&self.runs[run])).max().unwrap_or(0)
    }
}
