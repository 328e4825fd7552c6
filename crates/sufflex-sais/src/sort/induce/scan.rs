//! The state of one scan: the only part of induction that touches the array.

use std::ops::Range;

use sufflex_core::{Error, prefetch};

use super::reader::{AHEAD, Reader};
use crate::job::Job;
use crate::sort::buckets::CACHED_LETTERS;
use crate::word::Word;

/// Entries on their way from one part of the array to another.
pub(super) struct Block<S, I> {
    /// The entries taken, in the scan's order, with room to prefetch beyond them.
    live: Vec<I>,
    taken: usize,
    /// The slot that the scan met first.
    slot: usize,
    induced: Vec<(S, I)>,
    len: usize,
}

impl<S: Word, I: Word> Block<S, I> {
    pub(super) fn new(slots: usize) -> Self {
        let (live, induced) = (vec![I::ZERO; slots + AHEAD], vec![(S::ZERO, I::ZERO); slots]);
        Self { live, taken: 0, slot: 0, induced, len: 0 }
    }

    pub(super) fn read<const DOWN: bool>(&mut self, reader: Reader<'_, S, I, DOWN>) {
        let (induced, mut len) = (&mut self.induced[..], 0);
        if reader.marks {
            reader.read_marked(&self.live, self.taken, |letter, entry| {
                induced[len] = (letter, entry);
                len += 1;
            });
        } else {
            len = reader.read_unmarked(&self.live, self.taken, self.slot, induced);
        }
        self.len = len;
    }
}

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
        let len = self.ready(block.induced.len());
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
                push::<S, I, DOWN>(suffixes, cursors, letter, entry);
            }
        }
    }

    /// Puts the suffix before `at`, which must have the scan's type.
    pub(super) fn induce_from(&mut self, at: usize) {
        if let Some((letter, entry)) = self.reader.before_marked(at) {
            let entry = if self.reader.marks { entry } else { I::of(at - 1) };
            push::<S, I, DOWN>(self.suffixes, self.cursors, letter, entry);
        }
    }

    /// Reads and puts in one loop, so that the puts run while the reads wait for memory.
    pub(super) fn read_and_put(&mut self, block: &Block<S, I>) {
        let (suffixes, cursors) = (&mut *self.suffixes, &mut *self.cursors);
        self.reader.read_marked(&block.live, block.taken, |letter, entry| {
            push::<S, I, DOWN>(suffixes, cursors, letter, entry);
        });
    }

    /// Puts what `block` has read. Blocks must come in the order in which they were taken.
    pub(super) fn put(&mut self, block: &Block<S, I>) {
        let (suffixes, cursors) = (&mut *self.suffixes, &mut *self.cursors);
        let mut induced = &block.induced[..block.len];
        if cursors.len() > CACHED_LETTERS {
            for window in induced.windows(AHEAD) {
                prefetch(cursors, window[AHEAD - 1].0.get());
                let cursor = cursors[window[AHEAD / 2].0.get()].get();
                prefetch(suffixes, cursor.wrapping_sub(usize::from(DOWN)));
                push::<S, I, DOWN>(suffixes, cursors, window[0].0, window[0].1);
            }
            induced = &induced[induced.len().saturating_sub(AHEAD - 1)..];
        }
        for &(letter, entry) in induced {
            push::<S, I, DOWN>(suffixes, cursors, letter, entry);
        }
    }
}

#[inline(always)]
fn push<S: Word, I: Word, const DOWN: bool>(
    suffixes: &mut [I],
    cursors: &mut [I],
    letter: S,
    entry: I,
) {
    let cursor = &mut cursors[letter.get()];
    if DOWN {
        *cursor = I::of(cursor.get() - 1);
        suffixes[cursor.get()] = entry;
    } else {
        suffixes[cursor.bump(1)] = entry;
    }
}
