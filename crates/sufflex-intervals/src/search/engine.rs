//! A suffix array as an [`Engine`](sufflex_core::Engine).

mod prepared;
mod words;

use std::ops::Range;

use sufflex_core::{Context, Error, ExtendMatch, Extract, Locate, Occurrences, Side, Symbol};

use self::prepared::{Prepared, with_depths};
use super::PatternSearch;
use super::longest::longest;

/// How many reads of a batch are asked for before they are needed.
const AHEAD: usize = 32;

/// Any [`PatternSearch`] as an [`ExtendMatch`], a [`Locate`] and an [`Extract`].
///
/// Matches grow to the right. A step takes O(log h) time for h occurrences, and a whole word of m
/// letters O(m log n). Locating and extracting read the arrays as they lie.
///
/// ```
/// use sufflex_intervals::{ExtendMatch, Locate};
/// use sufflex_intervals::{Search, SuffixEngine};
///
/// let engine = SuffixEngine(Search::new("banana", &[5u32, 3, 1, 0, 4, 2])?);
/// let found = engine.extend(engine.occurrences(b"na"), b'n');
/// assert_eq!((found.count(), engine.locate(found.ranks().start)), (1, 2));
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SuffixEngine<P>(pub P);

impl<P> SuffixEngine<P> {
    /// Returns the letter of the suffix of `rank` that follows its first `depth`.
    #[inline]
    fn letter<S: Symbol>(&self, rank: usize, depth: usize) -> Option<S>
    where
        P: PatternSearch<S>,
    {
        let at = self.0.start(rank).saturating_add(depth);
        let letter = self.0.symbols(at, 1).first().copied();
        letter.filter(|&letter| letter != S::ZERO || !self.0.is_break(at))
    }
}

/// Returns the first of `ranks` for which `is_before` fails, or their end.
#[inline]
fn first_not(mut ranks: Range<usize>, mut is_before: impl FnMut(usize) -> bool) -> usize {
    while !ranks.is_empty() {
        match ranks.start.midpoint(ranks.end) {
            middle if is_before(middle) => ranks.start = middle + 1,
            middle => ranks.end = middle,
        }
    }
    ranks.start
}

impl<S: Symbol, P: PatternSearch<S>> ExtendMatch<S> for SuffixEngine<P> {
    fn side(&self) -> Side {
        Side::Right
    }

    fn root(&self) -> Occurrences {
        Occurrences::new(0..self.0.suffix_count(), 0)
    }

    fn extend(&self, found: Occurrences, symbol: S) -> Occurrences {
        let (ranks, depth) = (found.ranks(), found.depth());
        let start = first_not(ranks.clone(), |rank| self.letter(rank, depth) < Some(symbol));
        let end = first_not(start..ranks.end, |rank| self.letter(rank, depth) == Some(symbol));
        Occurrences::new(start..end, depth + 1)
    }

    fn branches(&self, found: Occurrences, visit: &mut dyn FnMut(S, Occurrences)) {
        let (mut ranks, depth) = (found.ranks(), found.depth());
        while !ranks.is_empty() {
            let letter = self.letter(ranks.start, depth);
            let end =
                first_not(ranks.start + 1..ranks.end, |rank| self.letter(rank, depth) == letter);
            if let Some(letter) = letter {
                visit(letter, Occurrences::new(ranks.start..end, depth + 1));
            }
            ranks.start = end;
        }
    }

    fn longest(&self, word: &[S]) -> Occurrences {
        let mut found = [Occurrences::default()];
        self.longest_batch(&[word], 0, &mut found);
        found[0]
    }

    fn longest_batch(&self, words: &[&[S]], least: usize, found: &mut [Occurrences]) {
        longest(&self.0, &|_, _| {}, words, least, found);
    }

    fn occurrences(&self, word: &[S]) -> Occurrences {
        Occurrences::new(self.0.ranks(word), word.len())
    }

    fn occurrences_batch(
        &self,
        words: &[&[S]],
        context: &Context,
    ) -> Result<Vec<Occurrences>, Error> {
        Ok(with_depths(self.0.batch_ranks(words, context)?, words))
    }

    fn prepared(&self, searches: usize, context: &Context) -> Option<Box<dyn ExtendMatch<S> + '_>> {
        Some(Box::new(Prepared::new(self, &self.0, searches, context)?))
    }
}

impl<S: Symbol, P: PatternSearch<S>> Extract<S> for SuffixEngine<P> {
    fn text_len(&self) -> usize {
        self.0.suffix_count()
    }

    #[inline]
    fn extract<'a>(&'a self, range: Range<usize>, _: &'a mut Vec<S>) -> &'a [S] {
        self.0.symbols(range.start, range.len())
    }

    fn first_break(&self, range: Range<usize>) -> Option<usize> {
        let mut symbols = (range.start..).zip(self.0.symbols(range.start, range.len()));
        symbols.find(|&(at, &symbol)| symbol == S::ZERO && self.0.is_break(at)).map(|(at, _)| at)
    }

    fn extract_batch(&self, ranges: &[Range<usize>], visit: &mut dyn FnMut(usize, &[S])) {
        ranges.iter().take(AHEAD).for_each(|range| self.0.prefetch_symbol(range.start));
        for (number, range) in ranges.iter().enumerate() {
            if let Some(later) = ranges.get(number + AHEAD) {
                self.0.prefetch_symbol(later.start);
                self.0.prefetch_symbol(later.end.wrapping_sub(1));
            }
            visit(number, self.0.symbols(range.start, range.len()));
        }
    }
}

impl<S: Symbol, P: PatternSearch<S>> Locate<S> for SuffixEngine<P> {
    #[inline]
    fn locate(&self, rank: usize) -> usize {
        self.0.start(rank)
    }

    fn locate_batch(&self, ranks: &mut [usize]) {
        ranks.iter().take(AHEAD).for_each(|&rank| self.0.prefetch_start(rank));
        for at in 0..ranks.len() {
            if let Some(&later) = ranks.get(at + AHEAD) {
                self.0.prefetch_start(later);
            }
            ranks[at] = self.0.start(ranks[at]);
        }
    }
}
