//! The minimal ranges that hold every word of one length.

use std::ops::Range;

use sufflex_core::{Context, Error, Symbol, Text};

use crate::codes::{BLOCK, Coder, GO, blocks};

pub(super) const TASK: &str = "indexing absent words";

/// Returns the bytes that [`minimal_fragments`] takes.
pub(super) fn scratch_bytes(text_len: usize, sigma: usize, word_len: usize) -> u64 {
    text_len as u64 / 8 + 8 * (sigma as u64).pow(word_len as u32)
}

/// Visits the minimal complete ranges in order, in O(n) time (Lemma 19).
///
/// The paper scans PRE from the right for its suffix minima. The minimum is the oldest among the
/// latest occurrences of all words, so this sweep from the left follows it without storing PRE.
pub(super) fn minimal_fragments<S: Symbol>(
    text: Text<'_, S>,
    coder: Coder<'_, S>,
    context: &Context,
    mut visit: impl FnMut(Range<usize>),
) -> Result<(), Error> {
    // Positions count from 1 here, so that 0 can stand for a word that has not occurred.
    let mut latest = vec![0; coder.words];
    // The positions so far that are not the latest occurrence of any word.
    let mut stale = vec![0u64; text.len() / 64 + 1];
    let (latest, stale) = (&mut latest[..], &mut stale[..]);
    let (mut unseen, mut oldest, mut expected) = (coder.words, 0, 0);
    for block in blocks(0..text.len(), BLOCK) {
        context.step(TASK, (coder.len - 1) * text.len() + block.start, 0)?;
        let _ = coder.scan(
            text,
            block,
            #[inline(always)]
            |start, code| {
                if start != expected {
                    mark_all(stale, expected + 1..start + 1);
                }
                expected = start + 1;
                let previous = std::mem::replace(&mut latest[code], start + 1);
                stale[previous / 64] |= 1 << (previous % 64);
                if previous == oldest {
                    unseen = unseen.saturating_sub(1);
                    if unseen == 0 {
                        oldest = next_unmarked(stale, oldest);
                        visit(oldest - 1..start + coder.len);
                    }
                }
                GO
            },
        );
    }
    Ok(())
}

#[cold]
fn mark_all(bits: &mut [u64], range: Range<usize>) {
    range.for_each(|at| bits[at / 64] |= 1 << (at % 64));
}

/// Returns the first zero, given that the bits up to `marked` are ones.
#[inline(always)]
fn next_unmarked(bits: &[u64], marked: usize) -> usize {
    let mut word = marked / 64;
    while bits[word] == u64::MAX {
        word += 1;
    }
    64 * word + bits[word].trailing_ones() as usize
}
