//! Range minimum from the minima of all ranges whose length is a power of two.

use std::ops::{Deref, Range};

use sufflex_core::LcpAccess;

use super::keys::Keys;
use super::{Minimum, RangeMin, ends};

/// Range minimum in O(1) time from a table of 32 log₂ n bits a value, built in O(n log n) time.
///
/// Two ranges whose length is a power of two cover any range. After Bender and Farach-Colton, "The
/// LCA Problem Revisited". [`BlockedMin`](crate::BlockedMin) is far smaller, and is the default.
///
/// ```
/// use sufflex_succinct::{Minimum, RangeMin, SparseTable};
///
/// let table = SparseTable::new(vec![3u32, 1, 4, 1, 5]);
/// assert_eq!(table.min(2..5), Some(Minimum { value: 1, position: 3 }));
/// ```
#[derive(Clone, Debug)]
pub struct SparseTable<V> {
    values: V,
    rows: Rows,
}

impl<V: Deref<Target: LcpAccess>> SparseTable<V> {
    /// Builds the table over `values`.
    ///
    /// # Panics
    /// If there are 2³³ values or more.
    pub fn new(values: V) -> Self {
        let len = values.len();
        assert!((len as u64) < 1 << 33, "{len} values are too many for a sparse table");
        let rows = Rows::new(len, &values, |position| values.key(position));
        Self { values, rows }
    }

    /// Returns the values.
    pub fn values(&self) -> &V::Target {
        &self.values
    }
}

impl<V: Deref<Target: LcpAccess>> RangeMin for SparseTable<V> {
    #[inline]
    fn min(&self, range: Range<usize>) -> Option<Minimum> {
        let (first, last) = ends(range, self.values.len())?;
        Some(self.rows.between(first, last, &self.values, |position| self.values.key(position)))
    }

    fn size_in_bytes(&self) -> usize {
        self.rows.size_in_bytes()
    }
}

/// Row `k - 1` has at `i` the offset from `i` of the minimum of the `1 << k` entries there. The
/// caller supplies the `key` of each entry, and their `order`.
#[derive(Clone, Debug)]
pub(super) struct Rows(Vec<Vec<u32>>);

impl Rows {
    pub(super) fn new(len: usize, order: &impl Keys, key: impl Fn(usize) -> usize) -> Self {
        let mut rows = Self(Vec::new());
        for level in 1..=len.max(1).ilog2() {
            let half = 1 << (level - 1);
            let offset = |start| {
                let halves = [start, start + half].map(|start| rows.entry(level - 1, start, &key));
                (order.leftmost(halves[0], halves[1]).position - start) as u32
            };
            let row = (0..len + 1 - 2 * half).map(offset).collect();
            rows.0.push(row);
        }
        rows
    }

    #[inline(always)]
    fn entry(&self, level: u32, start: usize, key: impl Fn(usize) -> usize) -> Minimum {
        let offset = level.checked_sub(1).map_or(0, |row| self.0[row as usize][start]);
        let position = start + offset as usize;
        Minimum { value: key(position), position }
    }

    /// Returns the minimum of `first..=last`.
    #[inline(always)]
    pub(super) fn between(
        &self,
        first: usize,
        last: usize,
        order: &impl Keys,
        key: impl Fn(usize) -> usize,
    ) -> Minimum {
        let level = (last + 1 - first).ilog2();
        let second = last + 1 - (1 << level);
        order.leftmost(self.entry(level, first, &key), self.entry(level, second, &key))
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.0.iter().map(|row| size_of_val(&**row)).sum()
    }
}
