//! Finding stems by hashing, with the sorted suffixes of both strands in reserve.

use std::ops::ControlFlow::{Break, Continue};

use sufflex_core::{Collection, Context, Error, Position, Reservation, SuffixView, Text};
use sufflex_sais::{SuffixArrays, SuffixSorter, lcp_blocks, suffix_array_with_sorter};

use super::repeat::{DnaRepeat, is_palindrome};
use crate::bridge::bytes_of;
use crate::bridges::{BatchSink, Batches, candidates};
use crate::grams::PATIENCE;
use crate::{Bridge, Scanner};

const TASK: &str = "sorting both strands of a window";
/// Sorting would take both strands, so hashing pays for as long as its stamps fit.
const MAX_STARTS: usize = 1 << 30;
/// The table for so many letters stays in the cache as it is.
const SMALL: usize = 1 << 9;
const MAX_STEP: usize = 64;
/// So many letters that pair count as one comparison.
const STRIDE: usize = 4;

/// The complement of each base, and 0 for any other byte.
const COMPLEMENTS: [u8; 256] = {
    let mut table = [0; 256];
    (table[b'A' as usize], table[b'C' as usize]) = (b'T', b'G');
    (table[b'T' as usize], table[b'G' as usize]) = (b'A', b'C');
    table
};

#[inline]
fn pair(a: u8, b: u8) -> bool {
    COMPLEMENTS[usize::from(a)] == b && b != 0
}

/// Returns the longest inverted repeat of `text`, if it has `min_len` letters. No direct repeat
/// may be that long. Takes O(n) time.
pub(crate) fn longest_inverted(
    text: Text<'_>,
    min_len: usize,
    scanner: &mut Scanner<impl SuffixSorter + Clone>,
    context: &Context,
) -> Result<Option<DnaRepeat>, Error> {
    let (len, mut best) = (text.len(), None);
    let keep = &mut |stem| {
        DnaRepeat::keep_best(&mut best, Some(DnaRepeat::of_stem(stem)));
        Ok(())
    };
    if by_hashing(text, len, min_len, scanner, context, keep)? {
        return Ok(best);
    }
    let _room = scanner.release_if_large(context)?;
    match u32::check_len(len.saturating_mul(2) + 1) {
        Ok(()) => longest_by_sorting::<u32>(text, min_len, &scanner.sorter, context),
        Err(_) => longest_by_sorting::<u64>(text, min_len, &scanner.sorter, context),
    }
}

/// Hands over stems among which is the longest inverted repeat of each range of up to `longest`
/// letters, if that has `min_len`. A stem may come twice.
pub(crate) fn stems_in_batches<I: Position>(
    text: Text<'_>,
    longest: usize,
    min_len: usize,
    scanner: &mut Scanner<impl SuffixSorter + Clone>,
    context: &Context,
    sink: BatchSink<'_, I>,
) -> Result<(), Error> {
    let mut batches = Batches::new(text.len(), 1, context, sink)?;
    if by_hashing(text, longest, min_len, scanner, context, &mut |stem| batches.offer(stem))? {
        return batches.finish();
    }
    drop(batches);
    let _room = scanner.release_if_large(context)?;
    stems_by_sorting(text, longest, min_len, &scanner.sorter, context, sink)
}

/// Offers the stems of repeats of `min_len` letters or more that cannot grow inwards, as far as
/// they matter in `longest` letters. Tells whether it came to the end.
fn by_hashing(
    text: Text<'_>,
    longest: usize,
    min_len: usize,
    scanner: &mut Scanner<impl SuffixSorter + Clone>,
    context: &Context,
    offer: &mut dyn FnMut(Bridge) -> Result<(), Error>,
) -> Result<bool, Error> {
    // A repeat holds many shorter grams, so only every `step`-th is entered, and the table stays
    // in the cache. Even the first half of a palindrome has one of them.
    let rare_len = (longest.ilog2() as usize / 2 + 4).max(min_len / 2).min(min_len);
    let step = if longest <= SMALL { 1 } else { ((min_len - rare_len) / 2 + 1).min(MAX_STEP) };
    let len = min_len - 2 * (step - 1);
    let (letters, span) = (text.symbols(), longest - len);
    let samples = text.len() / step + 1;
    let Some((grams, _room)) =
        scanner.tables(samples, samples, span / step + 1, MAX_STARTS, context)
    else {
        return Ok(false);
    };
    let (mut work, allowed) = (0, PATIENCE * text.len());
    let flow = grams.scan_inverted(text, len, step, span, |later, chain| {
        for earlier in
            chain.map(|sample| sample * step).take_while(|earlier| later - earlier <= span)
        {
            // Of the grams of one stem, the innermost is the one that reports it.
            let (mut first, mut second) = (earlier + len - 1, later);
            while first + 2 < second
                && later - second < step
                && pair(letters[first + 1], letters[second - 1])
            {
                (first, second) = (first + 1, second - 1);
            }
            work += 1 + (later - second) / STRIDE;
            if work > allowed {
                return Break(Ok(false));
            }
            if second <= first + 1 {
                if later - earlier >= 2 * step || (first + second).is_multiple_of(2) {
                    continue;
                }
                (first, second) = ((first + second) / 2, (first + second) / 2 + 1);
            } else if later - second == step {
                continue;
            }
            let outwards = letters[..=first].iter().rev().zip(&letters[second..]).take(longest / 2);
            let stem =
                Bridge { first, second, len: outwards.take_while(|&(&a, &b)| pair(a, b)).count() };
            work += stem.len / STRIDE;
            if DnaRepeat::of_stem(stem).len >= min_len
                && let Err(error) = offer(stem)
            {
                return Break(Err(error));
            }
        }
        Continue(())
    });
    flow.break_value().unwrap_or(Ok(true))
}

/// Returns `text`, a break and the reverse complement. `room` pays for them.
fn both_strands(text: Text<'_>, room: &mut Reservation) -> Result<Collection, Error> {
    let (letters, len) = (text.symbols(), text.len());
    room.grow(len as u64 * 7 / 3)?;
    let reverse = letters.iter().rev().map(|&letter| COMPLEMENTS[usize::from(letter)]);
    let both: Vec<u8> = letters.iter().copied().chain([0]).chain(reverse.clone()).collect();
    let unpaired = (len + 1..).zip(reverse).filter(|&(_, letter)| letter == 0).map(|(at, _)| at);
    Collection::new(both, text.breaks().chain([len]).chain(unpaired))
}

/// A word that is longer than every direct repeat has at most one suffix on each strand, so the
/// two are neighbours.
fn longest_by_sorting<I: Position>(
    text: Text<'_>,
    min_len: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Option<DnaRepeat>, Error> {
    let mut room = context.reservation(TASK);
    let both = both_strands(text, &mut room)?;
    let suffixes: Vec<I> = suffix_array_with_sorter(both.text(), sorter, context)?;
    room.grow(bytes_of::<I>(suffixes.len()))?;
    let (mut unread, mut previous, mut best) = (suffixes.iter(), 0, None);
    lcp_blocks(both.text(), &suffixes, context, |block: &[I]| {
        for (len, start) in block.iter().zip(&mut unread) {
            let (len, start) = (len.to_usize(), start.to_usize());
            if len >= min_len {
                let (forward, mirrored) =
                    (start.min(previous), suffixes.len() - start.max(previous) - len);
                let (first, second) = (forward.min(mirrored), forward.max(mirrored));
                DnaRepeat::keep_best(
                    &mut best,
                    Some(DnaRepeat { first, second, len, is_inverted: true }),
                );
            }
            previous = start;
        }
    })?;
    Ok(best)
}

/// Lays the two strands over each other: the suffix that reads on from letter i takes the place
/// 2i + 1, and the one that reads back from it 2i + 2. A stem is then a bridge from an even place
/// to an odd one, and those that matter are neighbours in their node, like any others.
fn stems_by_sorting<I: Position>(
    text: Text<'_>,
    longest: usize,
    min_len: usize,
    sorter: impl SuffixSorter,
    context: &Context,
    sink: BatchSink<'_, I>,
) -> Result<(), Error> {
    let (len, mut room) = (text.len(), context.reservation(TASK));
    context.require_memory(TASK, 6 * bytes_of::<I>(len))?;
    let both = both_strands(text, &mut room)?;
    let (mut places, lcp) =
        SuffixArrays::<u8, I>::with_sorter(both.text(), sorter, context)?.into_parts();
    room.grow(2 * bytes_of::<I>(places.len()))?;
    for place in &mut places {
        *place = I::from_usize(match place.to_usize() {
            start if start < len => 2 * start + 1,
            start if start == len => 0,
            start => 2 * (2 * len - start) + 2,
        });
    }
    // The walk reads its suffix array only for the order of the positions.
    let view = SuffixView::new(both.text(), &places, &lcp[..])?;
    let mut batches = Batches::new(len, 1, context, sink)?;
    candidates(view, min_len.div_ceil(2), context, |bridge| {
        if bridge.first % 2 == 1 || bridge.second % 2 == 0 {
            return Ok(());
        }
        let stem = Bridge { first: bridge.first / 2 - 1, second: bridge.second / 2, ..bridge };
        let matters =
            is_palindrome(stem) || (stem.len >= min_len && stem.second - stem.first < longest);
        if matters { batches.offer(stem) } else { Ok(()) }
    })?;
    batches.finish()
}

#[cfg(test)]
mod tests {
    use sufflex_testkit::{Broken, Repetitive, check, words};

    use super::super::Stems;
    use super::*;

    /// Hashing is tested against the definition, and seldom leaves a short text to sorting.
    #[test]
    fn sorting_agrees_with_hashing() {
        fn agrees(word: &[u8]) {
            let base = |&letter: &u8| {
                b"abcd".iter().position(|&b| b == letter).map_or(letter, |at| b"ATCG"[at])
            };
            let collection = words::with_breaks(&Vec::from_iter(word.iter().map(base)));
            let (text, context, scanner) =
                (collection.text(), &Context::default(), &mut Scanner::new());
            let mut index = None;
            stems_by_sorting::<u64>(text, text.len(), 1, &scanner.sorter, context, &mut |stems| {
                Stems::new(&stems, context).map(|stems| index = Some(stems))
            })
            .unwrap();
            for range in (0..=text.len()).flat_map(|end| (0..end).map(move |start| start..end)) {
                let window = text.slice(range.clone());
                let direct = scanner.highest(window, window.len(), 1, context).unwrap();
                let need = direct.map_or(1, |bridge| bridge.len + 1);
                let expected = longest_inverted(window, need, scanner, context).unwrap();
                assert_eq!(
                    longest_by_sorting::<u64>(window, need, &scanner.sorter, context),
                    Ok(expected)
                );
                let found = index.as_ref().unwrap().longest(range.clone(), need);
                assert_eq!(found, expected.map(|repeat| repeat.shifted(range.start)), "{text:?}");
            }
        }
        fn property(Repetitive(word): Repetitive, Broken(broken): Broken) {
            agrees(&word);
            agrees(&broken);
        }
        words::all_words(b"abc#", 4).for_each(|word| agrees(&word));
        check(40, 40, property as fn(_, _));
    }
}
