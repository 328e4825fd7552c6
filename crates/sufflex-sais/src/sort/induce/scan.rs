//! The state of one scan: the only part of induction that touches the array.

use std::ops::Range;

use sufflex_core::{Error, prefetch};

use super::block::Block;
use super::reader::Reader;
use crate::job::Job;
use crate::kernel::{Cursors, FEW, prefetch_far};
use crate::sort::buckets::{Buckets, CACHED_LETTERS};
use crate::word::Word;

/// The entries that are read before they are put. The prefetches of more than these are on their
/// way meanwhile.
const PART: usize = 64;

pub(super) struct Scan<'a, I> {
    pub(super) reader: Reader<'a, I>,
    pub(super) job: Job<'a>,
    suffixes: &'a mut [I],
    few: Option<[u8; FEW]>,
    /// For each letter, the edge of its slots that are filled. It stops where L meets S.
    cursors: &'a mut [I],
    /// The slots that are not yet taken.
    ahead: Range<usize>,
    /// How many buckets, from the scan's start, are known to be full.
    full: usize,
    report_below: usize,
}

impl<'a, I: Word> Scan<'a, I> {
    pub(super) fn new(
        reader: Reader<'a, I>,
        buckets: &Buckets<'_, I>,
        suffixes: &'a mut [I],
        cursors: &'a mut [I],
        job: Job<'a>,
    ) -> Self {
        let ahead = buckets.breaks..suffixes.len();
        let few = buckets.few.filter(|_| job.tuning.kernel.puts_few::<I>());
        Self { reader, job, suffixes, few, cursors, ahead, full: 0, report_below: usize::MAX }
    }

    pub(super) fn left(&self) -> usize {
        self.ahead.len()
    }

    /// Reports progress now and then.
    pub(super) fn report(&mut self) -> Result<(), Error> {
        if self.left() >= self.report_below {
            return Ok(());
        }
        self.report_below = self.left().saturating_sub(8 * self.job.tuning.grain);
        self.job.step(self.suffixes.len() - self.left(), self.suffixes.len())
    }

    /// Counts the slots ahead, up to `most`, before the first that still waits for its entry.
    #[inline(never)]
    fn ready(&mut self, most: usize) -> usize {
        let (most, letters) = (most.min(self.left()), self.cursors.len());
        while self.full < letters {
            let letter = if self.reader.down { letters - 1 - self.full } else { self.full };
            let cursor = self.cursors[letter].get();
            let distance = match self.reader.down {
                true => self.ahead.end.saturating_sub(cursor),
                false => cursor.saturating_sub(self.ahead.start),
            };
            if distance >= most || cursor != self.reader.ends[letter][0].get() {
                return distance.min(most);
            }
            self.full += 1;
        }
        most
    }

    fn advance(&mut self, len: usize) -> Range<usize> {
        if self.reader.down {
            self.ahead.end -= len;
            self.ahead.end..self.ahead.end + len
        } else {
            self.ahead.start += len;
            self.ahead.start - len..self.ahead.start
        }
    }

    /// Fills `block` from the slots ahead, unless too few of them are ready.
    #[inline(never)]
    pub(super) fn take(&mut self, block: &mut Block<I>) -> bool {
        let len = self.ready(block.capacity());
        if len <= self.job.tuning.block / 512 {
            return false;
        }
        let slots = self.advance(len);
        block.slot = if self.reader.down { slots.end - 1 } else { slots.start };
        let entries = &mut self.suffixes[slots];
        block.taken = if self.reader.marks {
            match self.reader.down {
                true => self.job.tuning.kernel.select::<I, true>(entries, &mut block.live),
                false => self.job.tuning.kernel.select::<I, false>(entries, &mut block.live),
            }
        } else {
            block.live[..len].copy_from_slice(entries);
            len
        };
        if self.reader.down {
            block.live[..block.taken].reverse();
        }
        true
    }

    /// Goes a short way one slot at a time, as the textbook does. This serves where each entry
    /// induces the next, as in a run of one letter. No block may be on its way.
    #[inline(never)]
    pub(super) fn crawl(&mut self) {
        if self.follow_run() {
            return;
        }
        let slots = self.advance(self.left().min(self.job.tuning.block / 128 + 1));
        let (reader, mut cursors) = (self.reader, self.cursors());
        let (mark, down) = (Reader::<I>::MARK, reader.down);
        for step in 0..slots.len() {
            let slot = if down { slots.end - 1 - step } else { slots.start + step };
            let entry = cursors.slots[slot].wide();
            let induced = if !reader.marks {
                reader.before_unmarked(entry as usize, slot)
            } else if (entry >= mark) == down && entry != 0 {
                cursors.slots[slot] = I::from_wide(entry & !mark);
                reader.before_marked((entry & !mark) as usize)
            } else {
                None
            };
            if let Some((letter, entry)) = induced {
                cursors.put(letter, entry);
            }
        }
    }

    /// Goes through a run of one letter without reading the array, if the next entry is in one and
    /// is the last that its bucket got. Then each suffix of the run goes to the very next slot.
    #[inline(never)]
    fn follow_run(&mut self) -> bool {
        let Reader { text, marks, down, .. } = self.reader;
        let slot = if down { self.ahead.end - 1 } else { self.ahead.start };
        let at = (self.suffixes[slot].wide() & !if marks { Reader::<I>::MARK } else { 0 }) as usize;
        let letter = text.symbol(at);
        let edge = &mut self.cursors[letter as usize];
        if edge.get() != slot + usize::from(!down) || text.has_breaks() && letter == 0 {
            return false;
        }
        let before = (at.saturating_sub(self.job.tuning.grain)..at).rev();
        let len = before.take_while(|&at| text.symbol(at) == letter).count();
        if len == 0 {
            return false;
        }
        *edge = I::of(if down { slot + 1 - len } else { slot + len });
        let slots = self.advance(len);
        for (step, entry) in self.suffixes[slots].iter_mut().enumerate() {
            *entry = I::of(if down { at + 1 - len + step } else { at - step });
        }
        self.induce_from(at + 1 - len);
        true
    }

    /// Puts the suffix before `at`, which must have the scan's type.
    #[inline(never)]
    pub(super) fn induce_from(&mut self, at: usize) {
        if let Some((letter, entry)) = self.reader.before_marked(at) {
            let entry = if self.reader.marks { entry } else { I::of(at - 1) };
            self.cursors().put(letter, entry);
        }
    }

    /// Reads and puts in turns, so that the puts run while the reads wait for memory.
    pub(super) fn read_and_put(&mut self, block: &mut Block<I>) {
        let is_large = self.cursors.len() > CACHED_LETTERS;
        let Reader { text, marks, packed, .. } = self.reader;
        if marks && text.shift == 0 && self.few.is_none() && packed.is_none() {
            return self.read_and_put_bytes(block);
        }
        let size = if is_large { block.taken.max(1) } else { PART };
        for start in (0..block.taken).step_by(size) {
            block.read(&self.reader, start..block.taken.min(start + size));
            self.put(block);
        }
    }

    #[inline(never)]
    fn read_and_put_bytes(&mut self, block: &Block<I>) {
        let (reader, mut cursors) = (self.reader, self.cursors());
        reader.read_marked(reader.text.bytes, &block.live, 0..block.taken, |letter, entry| {
            cursors.put(letter, entry);
        });
    }

    /// Puts what `block` has read. Blocks must come in the order in which they were taken.
    #[inline(never)]
    pub(super) fn put(&mut self, block: &Block<I>) {
        /// How many entries ahead a slot is prefetched, and its cursor twice as many.
        const AHEAD: usize = 32;
        let (kernel, few) = (self.job.tuning.kernel, self.few);
        let (mut cursors, (letters, entries)) = (self.cursors(), block.induced());
        if cursors.edges.len() <= CACHED_LETTERS {
            return kernel.put(few, letters, entries, cursors);
        }
        for (index, (letter, &entry)) in letters.iter().zip(entries).enumerate() {
            if let Some(later) = letters.get(index + 2 * AHEAD) {
                prefetch(cursors.edges, later.get());
                let edge = cursors.edges[letters[index + AHEAD].get()].get();
                prefetch_far(cursors.slots, edge.wrapping_sub(usize::from(cursors.down)));
            }
            let slot = cursors.advance(letter.get());
            cursors.slots[slot] = entry;
        }
    }

    #[inline(always)]
    fn cursors(&mut self) -> Cursors<'_, I> {
        Cursors { slots: self.suffixes, edges: self.cursors, down: self.reader.down }
    }
}
