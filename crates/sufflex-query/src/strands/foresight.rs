//! Makes the figure of an early refusal cover the later steps too, so that granting it is enough.
//!
//! These bounds are loose, so they only raise a figure. They never refuse work.

use sufflex_core::{Symbol, Text, complement};

/// What a walk over the suffix tree keeps for each node above the one that it is at.
const WORDS_A_LEVEL: u64 = 18;

/// Bounds the memory of the suffix and LCP arrays of `len` positions of `width` bytes.
pub(crate) fn array_bytes(len: usize, width: u64) -> u64 {
    len as u64 * (9 * width + 45) / 8 + (1 << 18)
}

/// Bounds the stack of a walk over the suffix tree of `texts`, in O(n) time. A text that is marked
/// counts on both strands. It is a few kilobytes unless one word occurs very often.
pub(crate) fn walk_bytes<S: Symbol>(texts: &[(Text<'_, S>, bool)], width: u64) -> u64 {
    // Below its first letters, each level of a branch has fewer occurrences than the one above.
    let mut tally = Tally(vec![0; 1 << Tally::BITS]);
    for &(text, is_mirrored) in texts {
        for letters in text.pieces().map(|piece| &text.symbols()[piece]) {
            tally.add(letters.iter().copied());
            if is_mirrored {
                tally.add(letters.iter().rev().map(|&base| complement(base)));
            }
        }
    }
    let most = tally.0.into_iter().max().unwrap_or(0);
    (Tally::LETTERS as u64 + most) * WORDS_A_LEVEL * width
}

/// Counts words by their hash, so no word occurs more often than the greatest count.
struct Tally(Vec<u64>);

impl Tally {
    const BITS: u32 = 14;
    /// A letter has left the hash after so many shifts.
    const LETTERS: usize = 64;
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

    fn add<S: Symbol>(&mut self, letters: impl Iterator<Item = S>) {
        let mut hash = 0u64;
        for (before, letter) in letters.enumerate() {
            let spread = (letter.to_usize() as u64 + 1).wrapping_mul(Self::MIX);
            hash = (hash << 1).wrapping_add(spread ^ spread >> 29);
            let slot = hash.wrapping_mul(Self::MIX) >> (64 - Self::BITS);
            self.0[slot as usize] += u64::from(before + 1 >= Self::LETTERS);
        }
    }
}
