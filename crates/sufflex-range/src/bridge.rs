//! Two starts and the length that they share.

use std::cmp::Reverse;
use std::ops::Range;

use sufflex_core::{Context, Error, Position};

/// Two starts, `first < second`, at which the same `len` letters stand.
///
/// As a weighted point it lies at (`first`, `second`) and weighs `len`, which is also called its
/// *height*. Every query of this crate returns the highest bridge; of several, the one with the
/// least `second`, and then the greatest `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bridge {
    /// The earlier start.
    pub first: usize,
    /// The later start.
    pub second: usize,
    /// The number of shared letters, at least 1.
    pub len: usize,
}

impl Bridge {
    /// Returns the same bridge in a text that has `offset` more symbols in front.
    #[inline]
    #[must_use]
    pub fn shifted(self, offset: usize) -> Self {
        Self { first: self.first + offset, second: self.second + offset, len: self.len }
    }
}

/// The best of the bridges offered so far.
#[derive(Clone, Copy)]
pub(crate) struct Best(Bridge);

impl Best {
    /// No bridge of height 0 beats this one, since none has 0 as its `second`.
    pub(crate) const NONE: Self = Self(Bridge { first: 0, second: 0, len: 0 });

    #[inline]
    pub(crate) fn offer(&mut self, bridge: Bridge) {
        let key = |bridge: Bridge| (bridge.len, Reverse(bridge.second), bridge.first);
        if key(bridge) > key(self.0) {
            self.0 = bridge;
        }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.0.len
    }

    #[inline]
    pub(crate) fn get(self) -> Option<Bridge> {
        (self.0.len > 0).then_some(self.0)
    }
}

/// A bridge in the width of its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stored<I> {
    pub(crate) first: I,
    pub(crate) second: I,
    pub(crate) len: I,
}

impl<I: Position> Stored<I> {
    #[inline]
    pub(crate) fn new(bridge: Bridge) -> Self {
        let [first, second, len] = [bridge.first, bridge.second, bridge.len].map(I::from_usize);
        Self { first, second, len }
    }

    #[inline]
    pub(crate) fn get(self) -> Bridge {
        let [first, second, len] = [self.first, self.second, self.len].map(I::to_usize);
        Bridge { first, second, len }
    }
}

/// The best bridge among suffixes that come in sorted order.
pub(crate) struct BestOfSorted {
    best: Best,
    previous: usize,
    /// The least start of the suffixes that share `best.len()` letters with `previous`.
    least: usize,
}

impl BestOfSorted {
    pub(crate) fn new() -> Self {
        Self { best: Best::NONE, previous: 0, least: 0 }
    }

    /// Takes a suffix that shares `len` letters with the one before, or 0 if it is the first.
    #[inline]
    pub(crate) fn push(&mut self, start: usize, len: usize) {
        if len >= self.best.len().max(1) {
            let other = if len > self.best.len() { self.previous } else { self.least };
            self.least = other.min(start);
            self.best.offer(Bridge { first: self.least, second: other.max(start), len });
        } else {
            self.least = start;
        }
        self.previous = start;
    }

    pub(crate) fn get(&self) -> Option<Bridge> {
        self.best.get()
    }
}

/// Panics unless `range` is a range of a text of `len` symbols.
#[inline]
#[track_caller]
pub(crate) fn check_range(range: &Range<usize>, len: usize) {
    let Range { start, end } = *range;
    assert!(start <= end && end <= len, "{start}..{end} is not a range of a text of {len}");
}

/// Returns the memory of `count` values of type `T`.
pub(crate) fn bytes_of<T>(count: usize) -> u64 {
    count as u64 * size_of::<T>() as u64
}

/// Returns the memory of a position for each of `len` symbols, in the width that they need.
pub(crate) fn position_bytes(len: usize) -> u64 {
    if u32::check_len(len).is_ok() { bytes_of::<u32>(len) } else { bytes_of::<u64>(len) }
}

/// Gives a refusal the figure of the worst case, `most` bytes and some for small buffers, so that
/// this much would do. The work must have given its memory back.
#[cold]
pub(crate) fn refusal(error: Error, task: &'static str, most: u64, context: &Context) -> Error {
    match error {
        Error::Memory { .. } => {
            context.require_memory(task, most + (1 << 17)).err().unwrap_or(error)
        }
        _ => error,
    }
}
