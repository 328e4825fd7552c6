//! Previous occurrences, and from them the minimal ranges that hold every word of one length.
//!
//! Stored positions count from 1, so that 0 can stand for a word that has not occurred.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol, Text};

use crate::codes::{BLOCK, Coder, blocks, for_each_code};

pub(super) const TASK: &str = "indexing absent words";
/// The fewest entries of PRE that are made at a time.
const LEAST_BLOCK: usize = 1 << 11;

/// Writes the paper's PRE for `starts` to `previous`: where each word last occurred before, or the
/// greatest value where no word starts. Keeps the `latest` occurrence of every word up to date.
pub(super) fn fill_previous<S: Symbol, I: Position>(
    text: Text<'_, S>,
    coder: Coder<'_, S>,
    starts: Range<usize>,
    latest: &mut [I],
    previous: &mut [I],
) {
    let (origin, mut filled) = (starts.start, 0);
    coder.scan(text, starts, &mut |start, codes| {
        previous[filled..start - origin].fill(I::MAX);
        filled = start - origin + codes.len();
        link(codes, start, latest, &mut previous[start - origin..filled]);
    });
    previous[filled..].fill(I::MAX);
}

#[inline(never)]
fn link<I: Position>(codes: &[usize], start: usize, latest: &mut [I], previous: &mut [I]) {
    let previous = &mut previous[..codes.len()];
    for_each_code(codes, |at, code| {
        previous[at] = std::mem::replace(&mut latest[code], I::from_usize(start + at + 1));
    });
}

/// Returns the bytes that [`minimal_fragments`] takes.
pub(super) fn scratch_bytes(sigma: usize, word_len: usize) -> u64 {
    let words = sigma.pow(word_len as u32);
    8 * (words + words.max(LEAST_BLOCK)) as u64
}

/// Visits the minimal complete ranges in order, in O(n) time (Lemma 19).
///
/// A fragment ends at each entry of PRE that is less than all later ones, and starts at the least
/// of those. The least entry after a block is the oldest among the latest occurrences of all words,
/// so PRE is made a block at a time and never stored.
pub(super) fn minimal_fragments<S: Symbol>(
    text: Text<'_, S>,
    coder: Coder<'_, S>,
    context: &Context,
    mut visit: impl FnMut(Range<usize>),
) -> Result<(), Error> {
    let size = coder.words.max(LEAST_BLOCK);
    let (mut latest, mut previous) = (vec![0u64; coder.words], vec![0; size.min(text.len())]);
    let (mut oldest, mut oldest_word, mut end) = (0, 0, 0);
    let mut minima = Vec::new();
    for block in blocks(0..text.len(), size) {
        if block.start % BLOCK < size {
            context.step(TASK, (coder.len - 1) * text.len() + block.start, 0)?;
        }
        let previous = &mut previous[..block.len()];
        fill_previous(text, coder, block.clone(), &mut latest, previous);
        if latest[oldest_word] == oldest {
            continue;
        }
        oldest = latest.iter().copied().min().expect("there are words");
        oldest_word = latest.iter().position(|&at| at == oldest).expect("it is one of them");
        mark_suffix_minima(previous, oldest, &mut minima);
        for (word, mut bits) in minima.iter().copied().rev().enumerate() {
            while bits != 0 {
                let at = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                // This entry is the start of the fragment before.
                if previous[at] > 0 {
                    visit(previous[at] as usize - 1..end);
                }
                end = block.start + at + coder.len;
            }
        }
    }
    if oldest > 0 {
        visit(oldest as usize - 1..end);
    }
    Ok(())
}

/// Marks the `values` that are less than all later ones and than `least`, the last word first.
fn mark_suffix_minima(values: &[u64], mut least: u64, marks: &mut Vec<u64>) {
    marks.clear();
    marks.extend(values.chunks(64).rev().map(|chunk| {
        chunk.iter().rfold(0, |bits, &value| {
            let is_less = value < least;
            least = least.min(value);
            bits << 1 | u64::from(is_less)
        })
    }));
}
