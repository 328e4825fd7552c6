//! Measures of many ranges of one text, with no index of the whole.

mod direct;
mod distinct;
mod inverted;
mod plan;
mod runs;
mod stretch;

use std::num::NonZeroUsize;
use std::ops::Range;

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_sais::{Sais, SuffixSorter};

use crate::Bridge;
use crate::bridge::check_range;
use crate::dna::DnaRepeat;
use direct::Question;
use plan::Worst;
use runs::Runs;

// An index takes up to 48 positions a letter, of a stretch that is a quarter longer than a window.
// Range LCP reads two windows further, and inverted repeats take both strands.
const REPEATS: Worst = Worst { scanned: 2, indexed: 60 };
const LCPS: Worst = Worst { scanned: 6, indexed: 156 };
const DNA_REPEATS: Worst = Worst { scanned: 5, indexed: 120 };
const WORDS: Worst = Worst { scanned: 4, indexed: 4 };

/// Measures ranges of a text, a batch at a time, each by the method that costs least.
///
/// Neighbouring ranges form groups, which the threads of the context share. A range by itself is
/// scanned, in time that follows its length. Where ranges overlap many times over, their stretch
/// of m letters is indexed, in near O(m) time and O(m log² m) at worst. If the budget is tight, the
/// stretches shrink to little more than the longest range, and their bridges are indexed in
/// batches. If that does not fit either, the [`Error::Memory`] names enough for any text.
///
/// The answers come in the order of the ranges, and depend on none of those choices.
///
/// ```
/// use sufflex_range::{Bridge, WindowMeasures};
///
/// let (mut measures, context) = (WindowMeasures::new("mississippi"), Default::default());
/// let repeats = measures.longest_repeats(&[0..6, 0..3], 1, &context)?;
/// assert_eq!(repeats, [Some(Bridge { first: 1, second: 4, len: 2 }), None]);
/// # Ok::<(), sufflex_range::Error>(())
/// ```
///
/// # Panics
///
/// Every method panics if a range is reversed or ends after the text.
#[derive(Debug)]
pub struct WindowMeasures<'a, S = u8, T = Sais> {
    text: Text<'a, S>,
    runs: Runs<'a, S>,
    sorter: T,
    /// From the ranges answered so far to those that are expected, or 0.
    progress: Range<usize>,
}

impl<'a, S: Symbol> WindowMeasures<'a, S> {
    /// Borrows the text, and does nothing else.
    pub fn new(text: impl Into<Text<'a, S>>) -> Self {
        Self::with_sorter(text, Sais::new())
    }
}

impl<'a, S: Symbol, T: SuffixSorter + Clone + Send + Sync> WindowMeasures<'a, S, T> {
    /// Also takes another `sorter`, whose clones sort the stretches that are not hashed.
    pub fn with_sorter(text: impl Into<Text<'a, S>>, sorter: T) -> Self {
        let text = text.into();
        Self { text, runs: Runs::new(text), sorter, progress: 0..0 }
    }

    /// Reports progress out of so many ranges, in all batches together.
    #[must_use]
    pub fn with_total(self, ranges: usize) -> Self {
        Self { progress: self.progress.start..ranges, ..self }
    }

    /// Returns the [`longest_repeat`](crate::RangeLcp::longest_repeat) of each range, if it has
    /// `min_len` letters.
    pub fn longest_repeats(
        &mut self,
        ranges: &[Range<usize>],
        min_len: usize,
        context: &Context,
    ) -> Result<Vec<Option<Bridge>>, Error> {
        self.bridges(ranges, true, min_len, context)
    }

    /// Returns the [`range_lcp`](crate::RangeLcp::range_lcp) of each range, if it has `min_len`
    /// letters. A periodic stretch that runs far past the ranges is read once for all batches.
    pub fn range_lcps(
        &mut self,
        ranges: &[Range<usize>],
        min_len: usize,
        context: &Context,
    ) -> Result<Vec<Option<Bridge>>, Error> {
        let mut answers = self.bridges(ranges, false, min_len, context)?;
        for answer in &mut answers {
            let whole = answer.map(|bridge| Bridge { len: self.runs.height(bridge), ..bridge });
            *answer = whole.filter(|bridge| bridge.len >= min_len);
        }
        Ok(answers)
    }

    /// Counts the different words of `len` letters that lie wholly inside each range.
    ///
    /// A stretch of m letters with q ranges takes O((m + q) log m) time. For ranges that are not
    /// known beforehand there is [`DistinctWords`](crate::DistinctWords).
    ///
    /// ```
    /// let mut measures = sufflex_range::WindowMeasures::new("mississippi");
    /// let counts = measures.distinct_words(&[1..8, 0..1], 2.try_into()?, &Default::default())?;
    /// assert_eq!(counts, [3, 0]); // is, ss and si
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn distinct_words(
        &mut self,
        ranges: &[Range<usize>],
        len: NonZeroUsize,
        context: &Context,
    ) -> Result<Vec<usize>, Error> {
        let text = self.text;
        plan::answer(
            ranges,
            self.advance(ranges),
            WORDS,
            &self.sorter,
            context,
            &|group, scanner, context| distinct::answer(text, len.get(), group, scanner, context),
        )
    }

    fn bridges(
        &mut self,
        ranges: &[Range<usize>],
        is_confined: bool,
        min_len: usize,
        context: &Context,
    ) -> Result<Vec<Option<Bridge>>, Error> {
        let question = Question { text: self.text, is_confined, min_len: min_len.max(1) };
        let worst = if is_confined { REPEATS } else { LCPS };
        plan::answer(
            ranges,
            self.advance(ranges),
            worst,
            &self.sorter,
            context,
            &|group, scanner, context| question.answer(group, scanner, context),
        )
    }

    /// Checks a batch, and returns the progress before it.
    fn advance(&mut self, ranges: &[Range<usize>]) -> Range<usize> {
        ranges.iter().for_each(|range| check_range(range, self.text.len()));
        let before = self.progress.clone();
        self.progress.start += ranges.len();
        before
    }
}

impl<T: SuffixSorter + Clone + Send + Sync> WindowMeasures<'_, u8, T> {
    /// Returns the longest [`DnaRepeat`] inside each range, direct or inverted, if it has `min_len`
    /// letters. Only upper-case `ACGT` have complements.
    ///
    /// Of equally long ones a direct repeat is given, and then the one with the least `second`.
    /// The direct repeats are found first, so that only longer inverted ones are looked for.
    ///
    /// ```
    /// let mut measures = sufflex_range::WindowMeasures::new("GGGACGTTGCAAAAAGCAACGTCCC");
    /// let stem = measures.longest_dna_repeats(&[0..25], 1, &Default::default())?[0].unwrap();
    /// assert_eq!((stem.first, stem.second, stem.len, stem.is_inverted), (0, 15, 10, true));
    /// # Ok::<(), sufflex_range::Error>(())
    /// ```
    pub fn longest_dna_repeats(
        &mut self,
        ranges: &[Range<usize>],
        min_len: usize,
        context: &Context,
    ) -> Result<Vec<Option<DnaRepeat>>, Error> {
        let question = Question { text: self.text, is_confined: true, min_len: min_len.max(1) };
        plan::answer(
            ranges,
            self.advance(ranges),
            DNA_REPEATS,
            &self.sorter,
            context,
            &|group, scanner, context| inverted::answer(question, group, scanner, context),
        )
    }
}
