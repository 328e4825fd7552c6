//! The array, as a place to put entries.

use sufflex_core::prefetch;

use crate::word::Word;

/// How many letters a vector kernel counts or puts at a time: the bases of DNA.
pub(crate) const FEW: usize = 4;

pub(crate) struct Cursors<'a, I> {
    pub(crate) slots: &'a mut [I],
    /// For each letter, the edge between its filled slots and the next to fill.
    pub(crate) edges: &'a mut [I],
    /// Whether the buckets are filled from their ends.
    pub(crate) down: bool,
}

impl<I: Word> Cursors<'_, I> {
    /// Moves the cursor of `letter` over a slot, and returns that slot.
    #[inline(always)]
    pub(crate) fn advance(&mut self, letter: usize) -> usize {
        let (edge, down) = (self.edges[letter].get(), usize::from(self.down));
        self.edges[letter] = I::of(edge.wrapping_add(1usize.wrapping_sub(2 * down)));
        edge.wrapping_sub(down)
    }

    /// Puts `entry` in the bucket of `letter`. The processor does not follow so many streams by
    /// itself, so this asks for a later line of the bucket.
    #[inline(always)]
    pub(crate) fn put(&mut self, letter: usize, entry: I) {
        let slot = self.advance(letter);
        self.slots[slot] = entry;
        prefetch(self.slots, slot.wrapping_add(32usize.wrapping_sub(64 * usize::from(self.down))));
    }
}
