//! The arrays that follow from a suffix array in one pass.

use sufflex_core::{Position, Symbol, Text, prefetch};

/// How many entries ahead a pass asks for the memory that it will touch.
const AHEAD: usize = 32;

/// Returns the inverse of a suffix array: for each position, the rank of its suffix.
///
/// Takes O(n) time.
///
/// ```
/// assert_eq!(sufflex_sais::inverse(&[5u32, 3, 1, 0, 4, 2]), [3, 2, 5, 1, 4, 0]);
/// ```
///
/// # Panics
///
/// If an entry is not less than the array's length.
pub fn inverse<I: Position>(suffixes: &[I]) -> Vec<I> {
    let mut ranks = crate::pages::zeroed(suffixes.len());
    for (rank, start) in suffixes.iter().enumerate() {
        if let Some(later) = suffixes.get(rank + AHEAD) {
            prefetch(&ranks, later.to_usize());
        }
        ranks[start.to_usize()] = I::from_usize(rank);
    }
    ranks
}

/// Lists the Burrows–Wheeler transform: for each entry of `suffixes`, the letter before it.
///
/// `None` stands where a suffix starts the text or follows a break. There is one item for each
/// entry, so `suffixes` may be any stretch of the array. The textbook transform of `text` with a
/// sentinel `$` is the text's last letter, and then these items with `$` for `None`.
///
/// Takes O(1) time an item. After Burrows and Wheeler, "A block-sorting lossless data compression
/// algorithm".
///
/// ```
/// let letters = sufflex_sais::bwt("banana", &[5u32, 3, 1, 0, 4, 2]);
/// assert_eq!(letters.map(|letter| letter.unwrap_or(b'$')).collect::<Vec<_>>(), b"nnb$aa");
/// ```
pub fn bwt<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &'a [I],
) -> impl ExactSizeIterator<Item = Option<S>> {
    let text = text.into();
    suffixes.iter().enumerate().map(move |(rank, start)| {
        if let Some(later) = suffixes.get(rank + AHEAD) {
            prefetch(text.symbols(), later.to_usize().wrapping_sub(1));
        }
        text.letter_before(start.to_usize())
    })
}
