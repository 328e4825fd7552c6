//! Reading an LCP array, however it is stored.

use std::ops::Range;

use crate::Position;

/// Read access to an LCP array: a plain slice, or a compact or mapped form.
///
/// Entry `rank` is the length of the common prefix of the suffixes of ranks `rank - 1` and
/// `rank`. Entry 0 is 0, and no value reaches over a break.
pub trait LcpAccess: Sync {
    /// Returns the number of entries.
    fn len(&self) -> usize;

    /// Returns the entry at `rank`, and panics if there is none.
    fn value(&self, rank: usize) -> usize;

    /// Fills `values` with the entries from `start` on, and panics if there are too few.
    fn read(&self, start: usize, values: &mut [usize]) {
        for (rank, value) in (start..).zip(values) {
            *value = self.value(rank);
        }
    }

    /// Tells whether there is no entry.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Iterates over the entries of `ranks`. On a compact array this is faster than
    /// [`value`](Self::value).
    fn values(&self, ranks: Range<usize>) -> LcpValues<'_, Self> {
        LcpValues { lcp: self, unread: ranks, block: [0; BLOCK], ready: 0..0 }
    }
}

impl<I: Position> LcpAccess for [I] {
    #[inline]
    fn len(&self) -> usize {
        <[I]>::len(self)
    }

    #[inline]
    fn value(&self, rank: usize) -> usize {
        self[rank].to_usize()
    }

    #[inline]
    fn read(&self, start: usize, values: &mut [usize]) {
        for (stored, value) in self[start..start + values.len()].iter().zip(values) {
            *value = stored.to_usize();
        }
    }
}

crate::forward! {
    impl[] LcpAccess: Sync {
        fn len(&self) -> usize;
        fn value(&self, rank: usize) -> usize;
        fn read(&self, start: usize, values: &mut [usize]);
        fn is_empty(&self) -> bool;
    }
}

const BLOCK: usize = 128;

/// The iterator of [`LcpAccess::values`].
#[derive(Debug)]
pub struct LcpValues<'a, L: ?Sized> {
    lcp: &'a L,
    unread: Range<usize>,
    block: [usize; BLOCK],
    ready: Range<usize>,
}

impl<L: LcpAccess + ?Sized> LcpValues<'_, L> {
    #[inline(never)]
    fn refill(&mut self) {
        let count = self.unread.len().min(BLOCK);
        if count > 0 {
            self.lcp.read(self.unread.start, &mut self.block[..count]);
        }
        self.unread.start += count;
        self.ready = 0..count;
    }
}

impl<L: LcpAccess + ?Sized> Iterator for LcpValues<'_, L> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.ready.is_empty() {
            self.refill();
        }
        self.ready.next().map(|slot| self.block[slot % BLOCK])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.ready.len() + self.unread.len();
        (left, Some(left))
    }
}

impl<L: LcpAccess + ?Sized> ExactSizeIterator for LcpValues<'_, L> {}
