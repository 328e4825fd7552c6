//! Words that do not occur: minimal ones, shortest ones, and a shortest one for each window.
//!
//! Unless others are given, the letters are `ACGT`, the 20 amino acids, or the bytes that occur in
//! the whole input. Given letters are folded as the alphabet is, and an ambiguous one is an
//! [`Error::Argument`]. With no letters no word is absent.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, RangeInclusive};

use sufflex_absent::{
    AbsentWord, Letters, MinimalAbsentWords, ShortMinimalAbsentWords, ShortestAbsentWords,
    shortest_absent_in_ranges,
};
use sufflex_core::Context;
use sufflex_corpus::{Escaped, Site, Strands};
use sufflex_index::Index;

use crate::view::with_view;
use crate::windows::place;
use crate::{Error, Order, Windows};

/// Which minimal absent words are asked for. The default is all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    letters: Option<Vec<u8>>,
    lens: RangeInclusive<usize>,
    is_shortest_only: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Self { letters: None, lens: 1..=usize::MAX, is_shortest_only: false }
    }
}

impl Selection {
    /// Selects the shortest absent words, which need no suffix array.
    pub fn shortest() -> Self {
        Self { is_shortest_only: true, ..Self::default() }
    }

    /// Spells the words in these letters. Other letters of the text then end a word.
    #[must_use]
    pub fn with_letters(self, letters: &[u8]) -> Self {
        Self { letters: Some(letters.to_vec()), ..self }
    }

    /// Keeps to these lengths. The shortest words are then the shortest minimal ones among them.
    #[must_use]
    pub fn with_lens(self, lens: RangeInclusive<usize>) -> Self {
        Self { lens, ..self }
    }
}

/// Passes the selected words to `sink`, by length and then alphabetically.
///
/// [`Order::SortedUpTo`] gives the first words of that order. No word waits on disk: a list that
/// does not fit in memory is found in several passes.
pub fn words(
    index: &Index,
    strands: Strands,
    selection: &Selection,
    order: Order,
    context: &Context,
    sink: &mut dyn FnMut(&[u8]) -> ControlFlow<()>,
) -> Result<(), Error> {
    let Some(letters) = letters(index, selection.letters.as_deref(), context)? else {
        return Ok(());
    };
    let mut wanted = match order {
        Order::SortedUpTo(0) => return Ok(()),
        Order::SortedUpTo(limit) => limit,
        Order::Sorted | Order::Unsorted => usize::MAX,
    };
    let mut sink = |word: &[u8]| {
        wanted -= 1;
        sink(word)?;
        if wanted == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    match Method::choose(index, strands, &letters, selection, context)? {
        Method::Nothing => {}
        Method::Shortest(words) => _ = words.iter().try_for_each(|word| sink(&word)),
        Method::Table(words) => _ = words.iter().try_for_each(|word| sink(&word)),
        Method::Suffixes(lens) => {
            let arrays = index.arrays(strands, context)?;
            let context = &context.holding(index.held_bytes());
            let mut spelt = Spelt::default();
            let visit = |word: AbsentWord<'_>| match spelt.push(word) {
                ..Spelt::FULL => ControlFlow::Continue(()),
                _ => spelt.drain(&mut sink),
            };
            with_view!(arrays, view => {
                let words = MinimalAbsentWords::new(view, &letters).with_lens(lens);
                match order {
                    Order::Unsorted => words.for_each(context, visit)?,
                    _ => words.for_each_sorted(context, visit)?,
                }
            });
            let _ = spelt.drain(&mut sink);
        }
    }
    Ok(())
}

/// Words that are copied out of the text some hundreds at a time, so that the reads overlap and
/// the sink need not wait for each copy.
#[derive(Default)]
struct Spelt {
    letters: Vec<u8>,
    ends: Vec<usize>,
}

impl Spelt {
    const FULL: usize = 1 << 12;

    /// Adds a word, and returns the number of letters that wait.
    #[inline(always)]
    fn push(&mut self, word: AbsentWord<'_>) -> usize {
        word.append_to(&mut self.letters);
        self.ends.push(self.letters.len());
        self.letters.len()
    }

    /// Passes the words on. None is left, even if the sink breaks.
    fn drain(&mut self, sink: &mut impl FnMut(&[u8]) -> ControlFlow<()>) -> ControlFlow<()> {
        let mut start = 0;
        let mut words = self.ends.drain(..).map(|end| std::mem::replace(&mut start, end)..end);
        let flow = words.try_for_each(|word| sink(&self.letters[word]));
        self.letters.clear();
        flow
    }
}

/// Counts the selected words of each length that has any, without listing them.
pub fn counts(
    index: &Index,
    strands: Strands,
    selection: &Selection,
    context: &Context,
) -> Result<BTreeMap<usize, u64>, Error> {
    let Some(letters) = letters(index, selection.letters.as_deref(), context)? else {
        return Ok(BTreeMap::new());
    };
    Ok(match Method::choose(index, strands, &letters, selection, context)? {
        Method::Nothing => BTreeMap::new(),
        Method::Shortest(words) => [(words.word_len(), words.count())].into(),
        Method::Table(words) => words.counts(),
        Method::Suffixes(lens) => count_by_suffixes(index, strands, &letters, lens, context)?,
    })
}

/// Returns the length of the shortest absent words, in O(n) time and without a suffix array.
pub fn shortest_len(
    index: &Index,
    strands: Strands,
    context: &Context,
) -> Result<Option<usize>, Error> {
    Ok(counts(index, strands, &Selection::shortest(), context)?.into_keys().next())
}

/// Takes a window with its absent word, which is lent for the call.
pub type WindowSink<'a> = &'a mut dyn FnMut(Site, Option<&[u8]>) -> ControlFlow<()>;

/// Passes each window to `sink` in order, with a shortest word that is absent from it as written,
/// or `None` if there are no letters.
///
/// The word is that of [`MinimalFragments`](sufflex_absent::MinimalFragments), which is built only
/// if scanning the windows would be more work.
pub fn in_windows(
    index: &Index,
    windows: &Windows,
    letters: Option<&[u8]>,
    context: &Context,
    sink: WindowSink<'_>,
) -> Result<(), Error> {
    let (text, corpus) = (index.text(Strands::Forward, context)?, index.corpus()?);
    let mut sites = windows.sites(corpus)?;
    let Some(letters) = self::letters(index, letters, context)? else {
        let _ = sites.try_for_each(|site| sink(site, None));
        return Ok(());
    };
    let ranges = sites.clone().map(|site| place(corpus, site));
    let visit = |word: &[u8]| sink(sites.next().expect("a word for each window"), Some(word));
    let context = context.holding(index.held_bytes());
    Ok(shortest_absent_in_ranges(text, &letters, ranges, &context, visit)?)
}

/// Returns the `given` letters, folded, or those of the input.
fn letters(
    index: &Index,
    given: Option<&[u8]>,
    context: &Context,
) -> Result<Option<Letters>, Error> {
    let alphabet = index.summary().alphabet;
    let Some(letters) = given.or(alphabet.letters()) else {
        return Ok(Letters::of(index.text(Strands::Forward, context)?).ok());
    };
    let mut folded = letters.to_vec();
    match folded.chunks_mut(1).position(|letter| !alphabet.fold_in_place(letter)) {
        None => Ok(Letters::new(&folded).ok()),
        Some(at) => Err(Error::Argument(format!(
            "'{}' is ambiguous in the alphabet {alphabet}, so no word is spelt with it",
            Escaped(&letters[at..=at])
        ))),
    }
}

/// How the selected words are found.
enum Method<'a> {
    /// There are none.
    Nothing,
    Shortest(ShortestAbsentWords),
    Table(ShortMinimalAbsentWords<'a>),
    /// They are those of these lengths, from the suffix and LCP arrays.
    Suffixes(RangeInclusive<usize>),
}

impl<'a> Method<'a> {
    fn choose(
        index: &Index,
        strands: Strands,
        letters: &'a Letters,
        selection: &Selection,
        context: &Context,
    ) -> Result<Self, Error> {
        let mut lens = selection.lens.clone();
        if lens.is_empty() {
            let (min, max) = lens.into_inner();
            let cause = format!("the least length, {min}, is more than the greatest, {max}");
            return Err(Error::Argument(cause));
        }
        let is_short = |lens: &RangeInclusive<usize>, len: usize| {
            let power = u32::try_from(*lens.end()).unwrap_or(u32::MAX);
            letters.as_slice().len().checked_pow(power).is_some_and(|words| words <= 2 * len)
        };
        let text = index.text(strands, context)?;
        let scanning = &context.holding(index.held_bytes());
        if selection.is_shortest_only {
            let words = ShortestAbsentWords::new(text, letters, scanning)?;
            if words.word_len() >= *lens.start() {
                let is_wanted = lens.contains(&words.word_len());
                return Ok(if is_wanted { Self::Shortest(words) } else { Self::Nothing });
            }
            let all = Selection { is_shortest_only: false, ..selection.clone() };
            match counts(index, strands, &all, context)?.into_keys().next() {
                Some(len) => lens = len..=len,
                None => return Ok(Self::Nothing),
            }
        }
        Ok(match is_short(&lens, text.len()) {
            true => Self::Table(ShortMinimalAbsentWords::new(text, letters, lens, scanning)?),
            false => Self::Suffixes(lens),
        })
    }
}

fn count_by_suffixes(
    index: &Index,
    strands: Strands,
    letters: &Letters,
    lens: RangeInclusive<usize>,
    context: &Context,
) -> Result<BTreeMap<usize, u64>, Error> {
    let arrays = index.arrays(strands, context)?;
    let context = &context.holding(index.held_bytes());
    Ok(with_view!(arrays, view => {
        MinimalAbsentWords::new(view, letters).with_lens(lens).counts(context)?
    }))
}
