//! The type of every suffix, 64 at a time.
//!
//! A break is less than every letter and than every later break, so it is S, and the letter
//! before it is L. The end of the text acts as one more break.

use super::bits::insert;
use crate::kernel::Kernel;
use crate::letters::Letters;
use crate::word::Word;

/// Sets the bit of each S suffix in `types`, which starts clear. Returns the number of breaks.
pub(super) fn mark_s_types<S: Word>(
    text: Letters<'_, S>,
    types: &mut [u64],
    kernel: Kernel,
) -> usize {
    let mut count = 0;
    for_each_break(text, |at| {
        insert(types, at);
        count += 1;
    });
    let (mut next_types, mut next_breaks) = (0, 0);
    for (number, word) in types.iter_mut().enumerate().rev() {
        let symbols = &text.symbols[64 * number..];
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
    count
}

/// Clears the bits of all but the LMS suffixes. Breaks are left out, as their order is known.
pub(super) fn keep_lms<S: Word>(text: Letters<'_, S>, types: &mut [u64]) {
    let mut before = u64::MAX;
    for word in &mut *types {
        (*word, before) = (*word & !(*word << 1 | before >> 63), *word);
    }
    for piece in text.pieces().filter(|piece| piece.end < text.len()) {
        types[piece.end / 64] &= !(1 << (piece.end % 64));
    }
}

#[inline]
pub(super) fn for_each_break<S: Word>(text: Letters<'_, S>, mut visit: impl FnMut(usize)) {
    let mut at = text.piece_end(0);
    while at < text.len() {
        visit(at);
        at = text.piece_end(at + 1);
    }
}
