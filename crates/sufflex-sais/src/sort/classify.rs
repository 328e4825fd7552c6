//! The type of every suffix, 64 at a time.
//!
//! A break is less than every letter and than every later break, so it is S, and the letter
//! before it is L. The end of the text acts as one more break.

use std::ops::Range;

use sufflex_core::Error;

use super::bits::insert;
use crate::job::Job;
use crate::kernel::Kernel;
use crate::raw::{Raw, by_width};
use crate::word::Word;

/// Sets the bit of each S suffix in `types`, which starts clear. Returns the number of breaks.
pub(super) fn mark_s_types(text: Raw<'_>, types: &mut [u64], job: Job<'_>) -> Result<usize, Error> {
    let mut count = 0;
    text.for_each_break(&mut |at| {
        insert(types, at);
        count += 1;
    });
    let size = types.len().div_ceil(job.threads_for(text.len() / 8));
    let (mut parts, mut end, mut next) = (Vec::new(), text.len(), [false; 2]);
    for (number, part) in types.chunks_mut(size).enumerate().rev() {
        let (start, is_break) = (64 * size * number, part[0] & 1 == 1);
        parts.push((start, part, next));
        if number > 0 {
            (next, end) = ([is_break || is_s(text, start..end, next[0]), is_break], start);
        }
    }
    job.each(parts.into_iter(), |(start, part, next)| {
        by_width!(text, symbols => spread_types(&symbols[start..], part, next, job.tuning.kernel));
        Ok(())
    })?;
    Ok(count)
}

/// Tells the type of the first suffix of `part`, given that of the one after the part.
#[inline(never)]
fn is_s(text: Raw<'_>, part: Range<usize>, next_is_s: bool) -> bool {
    let first = text.letter(part.start);
    let other = (part.start..=part.end).map(|at| text.letter(at)).find(|&letter| letter != first);
    other.map_or(next_is_s, |other| first < other)
}

/// Turns the bits of the breaks into those of the S suffixes, from the last word to the first.
/// `next` says whether the position after them is S, and whether it is a break.
#[inline(never)]
fn spread_types<S: Word>(text: &[S], types: &mut [u64], next: [bool; 2], kernel: Kernel) {
    let [mut next_types, mut next_breaks] = next.map(u64::from);
    for (number, word) in types.iter_mut().enumerate().rev() {
        let symbols = &text[64 * number..];
        let mut padded;
        let symbols = match symbols.first_chunk() {
            Some(symbols) => symbols,
            None => {
                // Trailing zeros are L, and so is a letter before them.
                padded = [S::ZERO; 65];
                padded[..symbols.len()].copy_from_slice(symbols);
                &padded
            }
        };
        let [less, equal] = kernel.compare_neighbours(symbols);
        let breaks = *word;
        let inside = !(breaks | breaks >> 1 | next_breaks << 63);
        // A run of equal letters takes the type of its last one, spread by doubling.
        let mut same = equal & inside;
        let mut small = less & inside | breaks | same & next_types << 63;
        for distance in [1, 2, 4, 8, 16, 32] {
            small |= same & small >> distance;
            same &= same >> distance;
        }
        (*word, next_types, next_breaks) = (small, small, breaks);
    }
}

/// Clears the bits of all but the LMS suffixes. Breaks are left out, as their order is known.
pub(super) fn keep_lms(text: Raw<'_>, types: &mut [u64]) {
    let mut before = u64::MAX;
    for word in &mut *types {
        (*word, before) = (*word & !(*word << 1 | before >> 63), *word);
    }
    text.for_each_break(&mut |at| types[at / 64] &= !(1 << (at % 64)));
}
