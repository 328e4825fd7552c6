//! Where duplicated windows start, and the cuts that they merge into.

use std::ops::Range;

/// A bit for each position: whether the `min_len` symbols that start there are to be cut.
#[derive(Clone, Debug)]
pub(crate) struct Starts {
    bits: Vec<u64>,
    min_len: usize,
}

impl Starts {
    pub(crate) fn new(len: usize, min_len: usize) -> Self {
        Self { bits: vec![0; len / 64 + 1], min_len }
    }

    #[inline]
    pub(crate) fn insert(&mut self, at: usize) {
        self.bits[at / 64] |= 1 << (at % 64);
    }

    pub(crate) fn insert_all(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let count = (64 - start % 64).min(end - start);
            self.bits[start / 64] |= (u64::MAX >> (64 - count)) << (start % 64);
            start += count;
        }
    }

    /// Returns the first cut at or after `from`: windows that overlap or touch are one.
    pub(crate) fn next_cut(&self, from: usize) -> Option<Range<usize>> {
        let start = self.next(from..usize::MAX, true)?;
        let mut run = start;
        loop {
            // No window starts at the text's length, so a run of starts always ends.
            let after = self.next(run..usize::MAX, false)?;
            let end = after - 1 + self.min_len;
            match self.next(after..end + 1, true) {
                Some(next) => run = next,
                None => return Some(start..end),
            }
        }
    }

    /// Returns the first position of `range` whose bit is `value`.
    fn next(&self, range: Range<usize>, value: bool) -> Option<usize> {
        let (mut at, flip) = (range.start, if value { 0 } else { u64::MAX });
        while at < range.end {
            match (self.bits.get(at / 64)? ^ flip) >> (at % 64) {
                0 => at = (at | 63) + 1,
                rest => {
                    return Some(at + rest.trailing_zeros() as usize).filter(|&at| at < range.end);
                }
            }
        }
        None
    }
}
