//! Entries on their way from one part of the array to another.

use super::reader::{AHEAD, Reader};
use crate::word::Word;

pub(super) struct Block<S, I> {
    /// The entries taken, in the scan's order, with room to prefetch beyond them.
    pub(super) live: Vec<I>,
    pub(super) taken: usize,
    /// The slot that the scan met first.
    pub(super) slot: usize,
    letters: Vec<S>,
    entries: Vec<I>,
    len: usize,
}

impl<S: Word, I: Word> Block<S, I> {
    pub(super) fn new(slots: usize) -> Self {
        let (letters, entries) = (vec![S::ZERO; slots], vec![I::ZERO; slots]);
        Self { live: vec![I::ZERO; slots + AHEAD], taken: 0, slot: 0, letters, entries, len: 0 }
    }

    pub(super) fn capacity(&self) -> usize {
        self.entries.len()
    }

    /// Finds what the entries taken induce.
    #[inline(never)]
    pub(super) fn read<const DOWN: bool>(&mut self, reader: Reader<'_, S, I, DOWN>) {
        let (letters, entries) = (&mut self.letters[..], &mut self.entries[..]);
        self.len = if reader.marks {
            let mut len = 0;
            let entries = &mut entries[..letters.len()];
            reader.read_marked(&self.live, self.taken, |letter, entry| {
                (letters[len], entries[len]) = (letter, entry);
                len += 1;
            });
            len
        } else {
            reader.read_unmarked(&self.live, self.taken, self.slot, letters, entries)
        };
    }

    /// Returns the letters and the entries that [`read`](Self::read) found.
    pub(super) fn induced(&self) -> (&[S], &[I]) {
        (&self.letters[..self.len], &self.entries[..self.len])
    }
}
