//! Minimal absent words from the suffix and LCP arrays.

mod batch;
mod short;
mod walk;

use std::collections::BTreeMap;
use std::ops::{Bound, ControlFlow, Range, RangeBounds};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};
use sufflex_sais::SuffixArrays;

use self::batch::{Batch, Resume};
pub use self::short::ShortMinimalAbsentWords;
use self::walk::{Family, Walk};
use crate::codes::GO;
use crate::{AbsentWord, Letters};

/// Returns the [`MinimalAbsentWords`] of `text` whose lengths are in `lens`, by length and then
/// alphabetically. It sorts the suffixes itself.
///
/// ```
/// use sufflex_absent::{Letters, minimal_absent_words};
///
/// let words = minimal_absent_words("abaab", &Letters::new(b"ab")?, ..=3, &Default::default())?;
/// assert_eq!(words, ["bb", "aaa", "bab"].map(Vec::from));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn minimal_absent_words<'a, S: Symbol>(
    text: impl Into<Text<'a, S>>,
    letters: &Letters<S>,
    lens: impl RangeBounds<usize>,
    context: &Context,
) -> Result<Vec<Vec<S>>, Error> {
    let (text, lens) = (text.into(), half_open(lens));
    if context.is_wide(text.len()) {
        list::<S, u64>(text, letters, lens, context)
    } else {
        list::<S, u32>(text, letters, lens, context)
    }
}

fn list<S: Symbol, I: Position>(
    text: Text<'_, S>,
    letters: &Letters<S>,
    lens: Range<usize>,
    context: &Context,
) -> Result<Vec<Vec<S>>, Error> {
    let arrays = SuffixArrays::<S, I>::with_context(text, context)?;
    let mut room = context.reserve("listing absent words", 2 * size_of_val(arrays.lcp()) as u64)?;
    let (mut words, mut fits) = (Vec::new(), Ok(()));
    MinimalAbsentWords::new(arrays.view(), letters).with_lens(lens).for_each_sorted(
        context,
        |word| {
            let bytes = (word.len() * size_of::<S>()) as u64;
            fits = room.grow(bytes).and_then(|()| room.push(&mut words, word.to_vec()));
            if fits.is_ok() { GO } else { ControlFlow::Break(()) }
        },
    )?;
    fits.map(|()| words)
}

/// The minimal absent words of a text: those that do not occur, though every proper factor does.
///
/// Such a word is a letter that the text lacks, or `a w b` where `w` is an lcp-interval, `w b` one
/// of its children, and the letter `a` precedes `w` somewhere but never `w b`. One bottom-up pass
/// carries the set of preceding letters, so it takes O(⌈σ / 64⌉ n) time and O(1) more for each
/// word, of which there are O(σn). Its stack holds a set for each child of the open intervals.
/// The characterisation is that of Barton, Héliou, Mouchard and Pissis, "Linear-time computation
/// of minimal absent words using suffix array".
///
/// ```
/// use std::ops::ControlFlow;
/// use sufflex_absent::{Letters, MinimalAbsentWords};
///
/// let (arrays, letters) = (sufflex_absent::SuffixArrays::new("abaab")?, Letters::new(b"ab")?);
/// let (all, context) = (MinimalAbsentWords::new(arrays.view(), &letters), Default::default());
/// let mut words = Vec::new();
/// all.for_each_sorted(&context, |word| {
///     words.push(word.to_vec());
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(words, ["bb", "aaa", "bab", "aaba"].map(Vec::from));
/// assert_eq!(all.with_lens(3..).counts(&context)?, [(3, 2), (4, 1)].into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct MinimalAbsentWords<'a, S = u8, I = u32, L: ?Sized = [I]> {
    view: SuffixView<'a, S, I, L>,
    letters: &'a Letters<S>,
    lens: Range<usize>,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> MinimalAbsentWords<'a, S, I, L> {
    /// Stands for the words over `letters` of every length. No work is done yet.
    pub fn new(view: SuffixView<'a, S, I, L>, letters: &'a Letters<S>) -> Self {
        Self { view, letters, lens: 1..usize::MAX }
    }

    /// Stands for the words of these lengths alone.
    #[must_use]
    pub fn with_lens(self, lens: impl RangeBounds<usize>) -> Self {
        Self { lens: half_open(lens), ..self }
    }

    /// Visits each word once, as it is found.
    pub fn for_each(
        &self,
        context: &Context,
        mut visit: impl FnMut(AbsentWord<'a, S>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        Walk::new(self.view, self.letters, context)?.run(|family: Family<'_>| {
            if !self.lens.contains(&family.len) {
                return GO;
            }
            family.for_each_first(0, |first| visit(self.word(family.len, first, family.rest)))
        })
    }

    /// Visits the words by length, then alphabetically.
    ///
    /// The words of one length and first letter are found in order, so none are compared. Each
    /// waits as one position. If more than max(n, 2²⁶) would wait, or more than the memory budget
    /// allows, the pass keeps the least of them and is repeated for the rest.
    pub fn for_each_sorted(
        &self,
        context: &Context,
        mut visit: impl FnMut(AbsentWord<'a, S>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let walk = Walk::new(self.view, self.letters, context)?;
        let (least, mut capacity) = Batch::<I>::capacities(self.view.len(), context);
        let lens = self.lens.start..self.lens.end.min(self.view.len() + 2);
        let symbols = self.view.text().symbols();
        let mut next = (!lens.is_empty()).then(|| Resume::at(lens.start, self.letters.count()));
        while let Some(resume) = next {
            let _room = Batch::<I>::reserve(capacity, context)?;
            let mut batch = Batch::<I>::new(resume, lens.end, self.letters.count(), capacity);
            let outcome = walk.run(
                #[inline(always)]
                |family: Family<'_>| {
                    batch.add(family);
                    GO
                },
            );
            match outcome {
                // The stack of the pass needs more than its half.
                Err(Error::Memory { .. }) if capacity > least => {
                    capacity = least.max(capacity / 4);
                    continue;
                }
                outcome => outcome?,
            }
            next = batch.rest();
            let mut done = 0;
            for (len, first, rests) in batch.buckets() {
                for block in rests.chunks(1 << 16) {
                    context.step("listing absent words", done, batch.len())?;
                    done += block.len();
                    for (at, rest) in block.iter().enumerate() {
                        if let Some(later) = block.get(at + 16) {
                            sufflex_core::prefetch(symbols, later.to_usize());
                        }
                        if visit(self.word(len, first, rest.to_usize())).is_break() {
                            return Ok(());
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Counts the words of each length that has any, in O(⌈σ / 64⌉ n) time however many they are.
    pub fn counts(&self, context: &Context) -> Result<BTreeMap<usize, u64>, Error> {
        /// The most that a map takes for an entry.
        const ENTRY_BYTES: u64 = 40;
        let (mut short, mut counts) = ([0; 256], BTreeMap::new());
        let (mut room, mut outcome) = (context.reservation("counting absent words"), Ok(()));
        Walk::new(self.view, self.letters, context)?.run(|family: Family<'_>| {
            if !self.lens.contains(&family.len) {
                return GO;
            }
            if let Some(count) = short.get_mut(family.len) {
                *count += family.count();
                return GO;
            }
            *counts.entry(family.len).or_insert_with(|| {
                outcome = room.grow(ENTRY_BYTES);
                0
            }) += family.count();
            if outcome.is_ok() { GO } else { ControlFlow::Break(()) }
        })?;
        outcome?;
        counts.extend(short.into_iter().enumerate().filter(|&(_, count)| count > 0));
        Ok(counts)
    }

    #[inline]
    fn word(&self, len: usize, first: usize, rest: usize) -> AbsentWord<'a, S> {
        let rest = &self.view.text().symbols()[rest..rest + len - 1];
        AbsentWord { letter: self.letters.as_slice()[first], copies: 1, rest }
    }
}

/// Returns the lengths from 1 on that lie in `lens`.
fn half_open(lens: impl RangeBounds<usize>) -> Range<usize> {
    let start = match lens.start_bound() {
        Bound::Included(&len) => len.max(1),
        Bound::Excluded(len) => len.saturating_add(1),
        Bound::Unbounded => 1,
    };
    let end = match lens.end_bound() {
        Bound::Included(len) => len.saturating_add(1),
        Bound::Excluded(&len) => len,
        Bound::Unbounded => usize::MAX,
    };
    start..end
}
