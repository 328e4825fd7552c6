//! The state of one scan: the only part of induction that touches the array.

use std::ops::Range;

use sufflex_core::{Error, prefetch};

use super::block::Block;
use super::reader::Reader;
use crate::job::Job;
use crate::sort::buckets::CACHED_LETTERS;
use crate::word::Word;

/// The entries whose slots are all found before any is filled. The load of a cursor may otherwise
/// wait for the address of the store before it.
const GROUP: usize = 8;

pub(super) struct Scan<'a, S, I, const DOWN: bool> {
    pub(super) reader: Reader<'a, S, I, DOWN>,
    pub(super) job: Job<'a>,
    suffixes: &'a mut [I],
    /// For each letter, the edge of its slots that are filled. It stops where L meets S.
    cursors: &'a mut [I],
    /// The slots that are not yet taken.
    ahead: Range<usize>,
    /// How many buckets, from the scan's start, are known to be full.
    full: usize,
    report_below: usize,
}

impl<'a, S: Word, I: Word, const DOWN: bool> Scan<'a, S, I, DOWN> {
    pub(super) fn new(
        reader: Reader<'a, S, I, DOWN>,
        suffixes: &'a mut [I],
        cursors: &'a mut [I],
        ahead: Range<usize>,
        job: Job<'a>,
    ) -> Self {
        Self { reader, job, suffixes, cursors, ahead, full: 0, report_below: usize::MAX }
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
    fn ready(&mut self, most: usize) -> usize {
        let (most, letters) = (most.min(self.left()), self.cursors.len());
        while self.full < letters {
            let letter = if DOWN { letters - 1 - self.full } else { self.full };
            let cursor = self.cursors[letter].get();
            let distance = match DOWN {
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
        if DOWN {
            self.ahead.end -= len;
            self.ahead.end..self.ahead.end + len
        } else {
            self.ahead.start += len;
            self.ahead.start - len..self.ahead.start
        }
    }

    /// Fills `block` from the slots ahead, unless too few of them are ready.
    pub(super) fn take(&mut self, block: &mut Block<S, I>) -> bool {
        let len = self.ready(block.capacity());
        if len <= self.job.tuning.block / 512 {
            return false;
        }
        let slots = self.advance(len);
        block.slot = if DOWN { slots.end - 1 } else { slots.start };
        let entries = &mut self.suffixes[slots];
        block.taken = if self.reader.marks {
            self.job.tuning.kernel.select::<I, DOWN>(entries, &mut block.live)
        } else {
            block.live[..len].copy_from_slice(entries);
            len
        };
        if DOWN {
            block.live[..block.taken].reverse();
        }
        true
    }

    /// Goes a short way one slot at a time, as the textbook does. This serves where each entry
    /// induces the next, as in a run of one letter. No block may be on its way.
    pub(super) fn crawl(&mut self) {
        let slots = self.advance(self.left().min(self.job.tuning.block / 128 + 1));
        let (reader, suffixes, cursors) = (self.reader, &mut *self.suffixes, &mut *self.cursors);
        let mark = Reader::<S, I, DOWN>::MARK;
        for step in 0..slots.len() {
            let slot = if DOWN { slots.end - 1 - step } else { slots.start + step };
            let entry = suffixes[slot].wide();
            let induced = if !reader.marks {
                reader.before_unmarked(entry as usize, slot)
            } else if DOWN && entry >= mark {
                suffixes[slot] = I::from_wide(entry - mark);
                reader.before_marked((entry - mark) as usize)
            } else if !DOWN && (1..mark).contains(&entry) {
                reader.before_marked(entry as usize)
            } else {
                None
            };
            if let Some((letter, entry)) = induced {
                Buckets::<I, DOWN> { suffixes, cursors }.put([letter], [entry]);
            }
        }
    }

    /// Puts the suffix before `at`, which must have the scan's type.
    pub(super) fn induce_from(&mut self, at: usize) {
        if let Some((letter, entry)) = self.reader.before_marked(at) {
            let entry = if self.reader.marks { entry } else { I::of(at - 1) };
            self.buckets().put([letter], [entry]);
        }
    }

    /// Reads and puts in one loop, so that the puts run while the reads wait for memory.
    #[inline(never)]
    pub(super) fn read_and_put(&mut self, block: &Block<S, I>) {
        let (reader, mut buckets) = (self.reader, self.buckets());
        reader
            .read_marked(&block.live, block.taken, |letter, entry| buckets.put([letter], [entry]));
    }

    /// Puts what `block` has read. Blocks must come in the order in which they were taken.
    #[inline(never)]
    pub(super) fn put(&mut self, block: &Block<S, I>) {
        let (mut buckets, (letters, entries)) = (self.buckets(), block.induced());
        let (letters, last_letters) = letters.as_chunks::<GROUP>();
        let (entries, last_entries) = entries.as_chunks::<GROUP>();
        let is_large = buckets.cursors.len() > CACHED_LETTERS;
        for (group, (&now, &entries)) in letters.iter().zip(entries).enumerate() {
            if is_large && let Some([.., sooner, _, _, later]) = letters.get(group..group + 7) {
                later.iter().for_each(|letter| prefetch(buckets.cursors, letter.get()));
                for letter in sooner {
                    let cursor = buckets.cursors[letter.get()].get();
                    prefetch(buckets.suffixes, cursor.wrapping_sub(usize::from(DOWN)));
                }
            }
            buckets.put(now, entries);
        }
        for (&letter, &entry) in last_letters.iter().zip(last_entries) {
            buckets.put([letter], [entry]);
        }
    }

    #[inline(always)]
    fn buckets(&mut self) -> Buckets<'_, I, DOWN> {
        Buckets { suffixes: self.suffixes, cursors: self.cursors }
    }
}

/// The array, as a place to put entries.
struct Buckets<'a, I, const DOWN: bool> {
    suffixes: &'a mut [I],
    cursors: &'a mut [I],
}

impl<I: Word, const DOWN: bool> Buckets<'_, I, DOWN> {
    #[inline(always)]
    fn put<S: Word, const N: usize>(&mut self, letters: [S; N], entries: [I; N]) {
        let (suffixes, cursors, mut slots) = (&mut *self.suffixes, &mut *self.cursors, [0; N]);
        for (slot, letter) in slots.iter_mut().zip(letters) {
            let cursor = &mut cursors[letter.get()];
            *slot = cursor.get() - usize::from(DOWN);
            *cursor = I::of(*slot + usize::from(!DOWN));
        }
        for (slot, entry) in slots.into_iter().zip(entries) {
            suffixes[slot] = entry;
        }
    }
}
