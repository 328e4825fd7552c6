//! The type of every suffix, 64 at a time.
//!
//! A break is less than every letter and than every later break, so it is S, and the letter
//! before it is L. The end of the text acts as one more break.

use super::bits::insert;
use crate::kernel::Kernel;
use crate::raw::{Raw, by_width};
use crate::word::Word;

/// Sets the bit of each S suffix in `types`, which starts clear. Returns the number of breaks.
pub(super) fn mark_s_types(text: Raw<'_>, types: &mut [u64], kernel: Kernel) -> usize {
    let mut count = 0;
    text.for_each_break(&mut |at| {
        insert(types, at);
        count += 1;
    });
    by_width!(text, symbols => spread_types(symbols, types, kernel));
    count
}

/// Turns the bits of the breaks into those of the S suffixes, from the last word to the first.
fn spread_types<S: Word>(text: &[S], types: &mut [u64], kernel: Kernel) {
    let (mut next_types, mut next_breaks) = (0, 0);
    for (number, word) in types.iter_mut().enumerate().rev() {
        let symbols = &text[64 * number..];
        let [less, equal] = match symbols.first_chunk() {
            Some(symbols) => kernel.compare_neighbours(symbols),
            None => {
                // Trailing zeros are L, and so is a letter before them.
                let mut padded = [S::ZERO; 65];
                padded[..symbols.len()].copy_from_slice(symbols);
                kernel.compare_neighbours(&padded)
            }
        };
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
