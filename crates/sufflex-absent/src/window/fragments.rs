//! Theorem 22: the starts and ends of the minimal fragments as bit vectors.

use std::ops::Range;

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_succinct::{Rank, RankSelect, Select};

use super::base::Base;
use super::sweep::{TASK, minimal_fragments, scratch_bytes};
use super::{ShortestAbsent, first_incomplete};
use crate::codes::Coder;
use crate::{AbsentWord, Letters};

/// Shortest absent words of ranges in 2(ℓ − 1) bits a symbol: the default [`ShortestAbsent`].
///
/// A *minimal fragment* holds every word of some length, and no part of it does. For each length
/// below ℓ, the length of the shortest words that the whole text lacks, two bit vectors mark where
/// these start and end. A query bisects the lengths with O(log ℓ) ranks and makes one select.
/// Building takes O(nℓ) time, a level for each thread, and no suffix array. Theorem 22 of Badkobeh,
/// Charalampopoulos and Pissis, "Internal Shortest Absent Word Queries".
///
/// Of the shortest absent words, it gives the one that is met last when the text is read on from
/// the range to the end, and then backwards from the range to the start. If some are never met, it
/// gives the alphabetically first of those.
///
/// ```
/// use sufflex_absent::{Letters, MinimalFragments, ShortestAbsent};
///
/// let letters = Letters::new(b"ab")?;
/// let fragments = MinimalFragments::new("abaabaaabbabbbaaab", &letters, &Default::default())?;
/// assert_eq!(fragments.shortest_absent(4..14).to_vec(), b"aba");
/// assert_eq!(fragments.absent_of_len(4..14, 2), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinimalFragments<'a, S = u8, B = RankSelect> {
    pub(super) base: Base<'a, S>,
    pub(super) levels: Vec<Level<B>>,
}

/// The paper's SP and EP. No fragment lies inside another, so the k-th start has the k-th end.
#[derive(Clone, Debug)]
pub(super) struct Level<B> {
    pub(super) firsts: B,
    pub(super) lasts: B,
}

impl<'a, S: Symbol> MinimalFragments<'a, S> {
    /// Builds the structure for the words over `letters`.
    pub fn new(
        text: impl Into<Text<'a, S>>,
        letters: &Letters<S>,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_bits(text, letters, |words, len| RankSelect::new(words, len), context)
    }
}

impl<'a, S: Symbol, B: Rank + Select + Send> MinimalFragments<'a, S, B> {
    /// Builds the structure on other bit vectors, which `index` makes from words and a length.
    ///
    /// The paper's bounds need select in O(1) time at worst, which the default lacks:
    ///
    /// ```
    /// use sufflex_absent::{Letters, MinimalFragments, ShortestAbsent};
    ///
    /// let bits = |words: &[u64], len| sufflex_succinct::DArrayRankSelect::new(words, len);
    /// let fragments = MinimalFragments::with_bits("abba", &Letters::new(b"ab")?, bits, &Default::default())?;
    /// assert_eq!(fragments.shortest_absent(1..3).to_vec(), b"a");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_bits(
        text: impl Into<Text<'a, S>>,
        letters: &Letters<S>,
        index: impl Fn(&[u64], usize) -> B + Sync,
        context: &Context,
    ) -> Result<Self, Error> {
        let text = text.into();
        let base = Base::new(text, letters, context)?;
        let (levels, level_bytes) = (base.levels() as u64, text.len() as u64 * 17 / 64);
        let scratch = level_bytes + scratch_bytes(base.sigma, base.levels());
        let spare =
            context.memory_budget().unwrap_or(u64::MAX).saturating_sub(levels * level_bytes);
        let threads = levels.min(context.threads() as u64).min(spare / scratch).max(1);
        let _room = context.reserve(TASK, levels * level_bytes + threads.min(levels) * scratch)?;
        let context = &context.clone().with_threads(threads as usize);
        let levels = context.map(1..=base.levels(), |len| {
            let [mut firsts, mut lasts] = [(); 2].map(|()| vec![0u64; text.len().div_ceil(64)]);
            minimal_fragments(text, Coder::new(letters, len), context, |Range { start, end }| {
                firsts[start / 64] |= 1 << (start % 64);
                lasts[(end - 1) / 64] |= 1 << ((end - 1) % 64);
            })?;
            Ok(Level { firsts: index(&firsts, text.len()), lasts: index(&lasts, text.len()) })
        });
        Ok(Self { base, levels: levels.into_iter().collect::<Result<_, Error>>()? })
    }
}

impl<S: Symbol, B: Rank + Select> MinimalFragments<'_, S, B> {
    /// Returns a word of length `len` that does not occur inside `range`, if there is one.
    ///
    /// Makes three ranks and one select: Lemma 20 of the paper.
    ///
    /// # Panics
    /// If `range` starts after its end, or ends after the text.
    pub fn absent_of_len(&self, range: Range<usize>, len: usize) -> Option<AbsentWord<'_, S>> {
        self.base.check(&range);
        if (1..=self.levels.len()).contains(&len) {
            return (!self.is_complete(&range, len)).then(|| self.witness(range, len));
        }
        let word = self.base.beyond_levels(range);
        Some(AbsentWord { copies: word.copies + len.checked_sub(word.len())?, ..word })
    }

    /// Returns the answer for `range`, whose length is known to be in `lens` or to be its end.
    #[inline]
    pub(super) fn search(&self, range: Range<usize>, lens: Range<usize>) -> AbsentWord<'_, S> {
        match first_incomplete(lens, |len| self.is_complete(&range, len)) {
            len if len <= self.levels.len() => self.witness(range, len),
            _ => self.base.beyond_levels(range),
        }
    }

    /// Tells whether the first fragment that starts in or after `range` also ends in it.
    #[inline]
    fn is_complete(&self, range: &Range<usize>, len: usize) -> bool {
        let Level { firsts, lasts } = &self.levels[len - 1];
        firsts.rank(range.start) < lasts.rank(range.end)
    }

    /// A fragment's last word occurs nowhere else in it, and the first word of the last fragment
    /// occurs nowhere after it.
    #[inline]
    fn witness(&self, range: Range<usize>, len: usize) -> AbsentWord<'_, S> {
        let Level { firsts, lasts } = &self.levels[len - 1];
        let before = firsts.rank(range.start);
        let start = match lasts.select(before) {
            Some(last) => last + 1 - len,
            None => firsts.select(before - 1).expect("every level has a fragment"),
        };
        self.base.word_at(start, len)
    }

    /// Returns the last start from which the text up to `end` is complete for `len`: FTR.
    pub(super) fn last_complete_start(&self, end: usize, len: usize) -> Option<usize> {
        let Level { firsts, lasts } = &self.levels[len - 1];
        firsts.select(lasts.rank(end).checked_sub(1)?)
    }
}

impl<S: Symbol, B: Rank + Select> ShortestAbsent<S> for MinimalFragments<'_, S, B> {
    #[inline]
    fn shortest_absent(&self, range: Range<usize>) -> AbsentWord<'_, S> {
        self.base.check(&range);
        self.search(range, 1..self.levels.len() + 1)
    }

    fn size_in_bytes(&self) -> usize {
        let level = |level: &Level<B>| level.firsts.size_in_bytes() + level.lasts.size_in_bytes();
        self.base.size_in_bytes() + self.levels.iter().map(level).sum::<usize>()
    }
}
