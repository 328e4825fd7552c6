//! Entries on their way from one part of the array to another.

use std::ops::Range;

use super::reader::{AHEAD, Reader};
use crate::raw::by_width;
use crate::word::Word;

pub(super) struct Block<I> {
    /// The entries taken, in the scan's order and without marks, with room to prefetch beyond them.
    pub(super) live: Vec<I>,
    pub(super) taken: usize,
    /// The slot that the scan met first.
    pub(super) slot: usize,
    letters: Vec<I>,
    entries: Vec<I>,
    len: usize,
}

impl<I: Word> Block<I> {
    pub(super) fn new(slots: usize) -> Self {
        let (letters, entries) = (vec![I::ZERO; slots], vec![I::ZERO; slots]);
        Self { live: vec![I::ZERO; slots + AHEAD], taken: 0, slot: 0, letters, entries, len: 0 }
    }

    pub(super) fn capacity(&self) -> usize {
        self.entries.len()
    }

    /// Finds what `part` of the entries taken induces. Parts are read in order.
    #[inline(never)]
    pub(super) fn read(&mut self, reader: &Reader<'_, I>, part: Range<usize>) {
        let (letters, entries) = (&mut self.letters[..part.len()], &mut self.entries[..part.len()]);
        let live = &self.live[..];
        self.len = if const { I::BITS == 32 }
            && let Some(packed) = reader.packed
        {
            reader.read_packed(packed, live, part, letters, entries)
        } else if const { I::BITS == 64 } || reader.marks {
            by_width!(reader.text, I, symbols => {
                reader.read_into(symbols, live, part, letters, entries)
            })
        } else {
            by_width!(reader.text, I, symbols => {
                reader.read_unmarked(symbols, live, part, self.slot, letters, entries)
            })
        };
    }

    /// Returns the letters and the entries that [`read`](Self::read) found.
    pub(super) fn induced(&self) -> (&[I], &[I]) {
        (&self.letters[..self.len], &self.entries[..self.len])
    }
}
