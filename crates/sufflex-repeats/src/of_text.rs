//! The commonest questions in one call, which sorts the suffixes itself.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};
use sufflex_sais::SuffixArrays;

use crate::matches::{join, longest_common_substring};
use crate::pairs::{Pair, maximal_matches, maximal_pairs};
use crate::scan::{for_each_block, for_each_group};

const TASK: &str = "finding repeats";

/// Returns a longest word that occurs twice in `text`, or `None` if no letter does. The copies may
/// overlap. Of all such pairs it is the least. Takes O(n) time and 2n words.
///
/// ```
/// use sufflex_repeats::{Pair, longest_repeat_of};
///
/// let longest = longest_repeat_of(&[7u32, 70_000, 7, 70_000, 7], &Default::default())?;
/// assert_eq!(longest, Some(Pair { first: 0, second: 2, len: 3 }));
/// # Ok::<(), sufflex_repeats::Error>(())
/// ```
pub fn longest_repeat_of<'a, S: Symbol>(
    text: impl Into<Text<'a, S>>,
    context: &Context,
) -> Result<Option<Pair>, Error> {
    Ok(Question::LongestRepeat.ask(text.into(), context)?.pop())
}

/// Returns the [`maximal_pairs`] of `text`, in order. There can be Θ(n²) of them.
///
/// ```
/// use sufflex_repeats::{Pair, maximal_pairs_of};
///
/// let pairs = maximal_pairs_of("mississippi", 2, &Default::default())?;
/// assert_eq!(pairs, [Pair { first: 1, second: 4, len: 4 }]); // "issi"
/// # Ok::<(), sufflex_repeats::Error>(())
/// ```
pub fn maximal_pairs_of<'a, S: Symbol>(
    text: impl Into<Text<'a, S>>,
    min_len: usize,
    context: &Context,
) -> Result<Vec<Pair>, Error> {
    Question::Pairs { min_len }.ask(text.into(), context)
}

/// Returns the [`longest_common_substring`] of two texts. Its `first` is a position of `reference`,
/// and its `second` one of `query`.
///
/// ```
/// use sufflex_repeats::{Pair, longest_common_substring_of};
///
/// let longest = longest_common_substring_of("banana", "canal", &Default::default())?;
/// assert_eq!(longest, Some(Pair { first: 1, second: 1, len: 3 })); // "ana"
/// # Ok::<(), sufflex_repeats::Error>(())
/// ```
pub fn longest_common_substring_of<'a, S: Symbol>(
    reference: impl Into<Text<'a, S>>,
    query: impl Into<Text<'a, S>>,
    context: &Context,
) -> Result<Option<Pair>, Error> {
    let question = |query_start| Question::LongestMatch { query_start };
    Ok(compare(reference.into(), query.into(), question, context)?.pop())
}

/// Returns the [`maximal_matches`] of two texts, in order. Each `first` is a position of
/// `reference`, and each `second` one of `query`.
///
/// ```
/// let matches = sufflex_repeats::maximal_matches_of("banana", "canal", 3, &Default::default())?;
/// assert!(matches.iter().map(|pair| (pair.first, pair.second)).eq([(1, 1), (3, 1)]));
/// # Ok::<(), sufflex_repeats::Error>(())
/// ```
pub fn maximal_matches_of<'a, S: Symbol>(
    reference: impl Into<Text<'a, S>>,
    query: impl Into<Text<'a, S>>,
    min_len: usize,
    context: &Context,
) -> Result<Vec<Pair>, Error> {
    let question = |query_start| Question::Matches { query_start, min_len };
    compare(reference.into(), query.into(), question, context)
}

fn compare<S: Symbol>(
    reference: Text<'_, S>,
    query: Text<'_, S>,
    question: impl FnOnce(usize) -> Question,
    context: &Context,
) -> Result<Vec<Pair>, Error> {
    let (both, query_start) = (join(reference, query, context)?, reference.len() + 1);
    let symbols = both.text().symbols();
    let _room = context.reserve(TASK, (size_of_val(symbols) + symbols.len() / 7) as u64)?;
    let mut pairs = question(query_start).ask(both.text(), context)?;
    pairs.iter_mut().for_each(|pair| pair.second -= query_start);
    Ok(pairs)
}

#[derive(Clone, Copy)]
enum Question {
    LongestRepeat,
    Pairs { min_len: usize },
    LongestMatch { query_start: usize },
    Matches { query_start: usize, min_len: usize },
}

impl Question {
    fn ask<S: Symbol>(self, text: Text<'_, S>, context: &Context) -> Result<Vec<Pair>, Error> {
        if context.is_wide(text.len()) {
            self.answer::<S, u64>(text, context)
        } else {
            self.answer::<S, u32>(text, context)
        }
    }

    fn answer<S: Symbol, I: Position>(
        self,
        text: Text<'_, S>,
        context: &Context,
    ) -> Result<Vec<Pair>, Error> {
        let arrays = SuffixArrays::<S, I>::with_context(text, context)?;
        let mut room = context.reserve(TASK, 2 * size_of_val(arrays.lcp()) as u64)?;
        let (view, mut pairs, mut fits) = (arrays.view(), Vec::new(), Ok(()));
        let keep = |pair| {
            fits = room.push(&mut pairs, pair);
            if fits.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        match self {
            Self::LongestRepeat => pairs.extend(longest_repeat(view, context)?),
            Self::Pairs { min_len } => maximal_pairs(view, min_len, context, keep)?,
            Self::LongestMatch { query_start } => {
                pairs.extend(longest_common_substring(view, query_start, context)?);
            }
            Self::Matches { query_start, min_len } => {
                maximal_matches(view, query_start, min_len, context, keep)?;
            }
        }
        fits?;
        pairs.sort_unstable();
        Ok(pairs)
    }
}

/// Returns the [`longest_repeat_of`] a text whose arrays are ready, in O(n) time and O(1) space.
pub fn longest_repeat<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Option<Pair>, Error> {
    let (mut len, mut best) = (0, None);
    for_each_block(view.lcp(), TASK, context, |_, values| {
        len = values.iter().copied().fold(len, usize::max);
        Ok::<_, Error>(())
    })?;
    if len > 0 {
        for_each_group(view.lcp(), len, 2, TASK, context, |group| {
            let starts = group.map(|rank| view.start(rank));
            let first = starts.clone().min();
            let second = starts.filter(|&start| Some(start) != first).min();
            let pair = first.zip(second).map(|(first, second)| Pair { first, second, len });
            best = best.into_iter().chain(pair).min();
            Ok::<_, Error>(())
        })?;
    }
    Ok(best)
}
