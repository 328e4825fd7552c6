//! The number of different words in each of a group of windows.
//!
//! The text is read from left to right. A start is *struck* if no word starts there, or once its
//! word has come again. When the reading reaches the end of a window, the starts in it that are
//! not struck are its different words.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol, Text};
use sufflex_sais::{SuffixSorter, lcp_blocks, suffix_array_with_sorter};

use super::stretch::{Stretch, clusters};
use crate::Scanner;
use crate::bridge::bytes_of;
use crate::distinct::{Names, TASK};
use crate::grams::{Grams, PATIENCE, Pass, STRIDE};
use crate::tally::Tally;

/// Counts the words of `len` letters in each of `ranges`, which are sorted by start.
pub(super) fn answer<S: Symbol>(
    text: Text<'_, S>,
    len: usize,
    ranges: &[Range<usize>],
    scanner: &mut Scanner<impl SuffixSorter + Clone>,
    context: &Context,
) -> Result<Vec<usize>, Error> {
    let mut sweep = Sweep::default();
    let (mut room, mut first) = (context.reservation(TASK), 0);
    sweep.counts.resize(ranges.len(), 0);
    for cluster in clusters(ranges, Range::clone) {
        let Stretch { range, longest, .. } = Stretch::of(cluster.iter().cloned());
        let windows = (first..).zip(cluster).filter(|(_, window)| window.len() >= len);
        first += cluster.len();
        if longest < len {
            continue;
        }
        sweep.windows.clear();
        sweep.windows.extend(windows.map(|(number, window)| {
            (window.start - range.start..window.end - range.start + 1 - len, number)
        }));
        sweep.windows.sort_unstable_by_key(|(starts, _)| starts.end);
        let text = text.slice(range);
        if let more @ 1.. = Tally::bytes(text.len()).saturating_sub(room.bytes()) {
            room.grow(more)?;
        }
        sweep.start(text, len);
        let hashed =
            scanner.tables(text.len(), text.len(), longest - len, Grams::MAX_STARTS, context);
        if !hashed
            .is_some_and(|(grams, _room)| by_hashing(text, len, longest - len, grams, &mut sweep))
        {
            let _room = scanner.release_if_large(context)?;
            sweep.start(text, len);
            match u32::check_len(text.len()) {
                Ok(()) => by_sorting::<S, u32>(text, len, &mut sweep, &scanner.sorter, context),
                Err(_) => by_sorting::<S, u64>(text, len, &mut sweep, &scanner.sorter, context),
            }?;
        }
        sweep.reach(usize::MAX);
    }
    Ok(sweep.counts)
}

#[derive(Default)]
struct Sweep {
    /// The starts of each window's words, by their end, and its place in `counts`.
    windows: Vec<(Range<usize>, usize)>,
    answered: usize,
    struck: Tally,
    counts: Vec<usize>,
}

impl Sweep {
    fn start<S: Symbol>(&mut self, text: Text<'_, S>, len: usize) {
        self.answered = 0;
        self.struck.reset(text.len());
        let mut next = 0;
        for at in text.breaks() {
            (next.max((at + 1).saturating_sub(len))..=at)
                .for_each(|start| self.struck.insert(start));
            next = at + 1;
        }
    }

    /// Answers the windows whose words all start before `start`.
    #[inline]
    fn reach(&mut self, start: usize) {
        while let Some((starts, number)) = self.windows.get(self.answered)
            && starts.end <= start
        {
            self.counts[*number] = starts.len() - self.struck.count(starts.clone());
            self.answered += 1;
        }
    }

    /// Takes two neighbouring occurrences of a word. They must come by rising `second`.
    #[inline]
    fn recurs(&mut self, first: usize, second: usize) {
        self.reach(second);
        self.struck.insert(first);
    }
}

/// Reports the words that come again within `span`, unless it gives up.
fn by_hashing<S: Symbol>(
    text: Text<'_, S>,
    len: usize,
    span: usize,
    grams: &mut Grams,
    sweep: &mut Sweep,
) -> bool {
    let (symbols, mut work, allowed) = (text.symbols(), 0, PATIENCE * text.len());
    // The two words at these starts are known to agree in all but their last letter.
    let mut following = (0, 0);
    let flow = grams.scan(text, Pass { len, starts: 0..text.len(), span }, |second, chain| {
        for first in chain.take_while(|first| second - first <= span) {
            let mut is_equal = symbols[first + len - 1] == symbols[second + len - 1];
            if is_equal && following != (first, second) {
                let common = text.common_prefix(first, second, len);
                (is_equal, work) = (common == len, work + common / STRIDE);
            }
            work += 1;
            if work > allowed {
                return Break(());
            }
            if is_equal {
                sweep.recurs(first, second);
                following = (first + 1, second + 1);
                break;
            }
        }
        Continue(())
    });
    flow.is_continue()
}

fn by_sorting<S: Symbol, I: Position>(
    text: Text<'_, S>,
    len: usize,
    sweep: &mut Sweep,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<(), Error> {
    context.require_memory(TASK, 2 * bytes_of::<I>(text.len()))?;
    let suffixes: Vec<I> = suffix_array_with_sorter(text, sorter, context)?;
    let mut room = context.reserve(TASK, size_of_val(&*suffixes) as u64)?;
    let mut names = Names::<I>::new(text.len(), len, &mut room)?;
    let mut unread = suffixes.iter();
    lcp_blocks(text, &suffixes, context, |block: &[I]| {
        for (common, start) in block.iter().zip(&mut unread) {
            names.push(start.to_usize(), common.to_usize());
        }
    })?;
    for (second, first) in names.into_previous(suffixes).into_iter().enumerate() {
        if first != I::MAX {
            sweep.recurs(first.to_usize(), second);
        }
    }
    Ok(())
}
