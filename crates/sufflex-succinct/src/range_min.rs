//! The leftmost minimum of a range.

mod blocked;
mod cartesian;
mod keys;
mod sparse_table;

use std::ops::Range;

pub use blocked::BlockedMin;
pub use cartesian::{CartesianTree, SuccinctMin};
pub use keys::Ordered;
pub use sparse_table::SparseTable;

/// The least value of a range, and its first position there. Ordered by value, then position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Minimum {
    /// The least value.
    pub value: usize,
    /// Its first position in the range, counted from the start of the array.
    pub position: usize,
}

/// Finds the leftmost minimum of any range of a fixed array.
///
/// No implementation copies the values. Each holds whatever it is given that dereferences to an
/// [`LcpAccess`](sufflex_core::LcpAccess): a `&[u32]`, a `Vec<u64>`, a `&CompactLcp`, an
/// `Arc<CompactLcp>`. The values need not be an LCP array. For values of other types, see
/// [`BlockedMin::ordered`].
pub trait RangeMin {
    /// Returns the leftmost minimum of `range`, or `None` if the range is empty.
    ///
    /// # Panics
    /// If the range ends after the array.
    fn min(&self, range: Range<usize>) -> Option<Minimum>;

    /// Returns the memory that the structure takes, without the values.
    fn size_in_bytes(&self) -> usize;
}

sufflex_core::forward! {
    impl[] RangeMin {
        fn min(&self, range: Range<usize>) -> Option<Minimum>;
        fn size_in_bytes(&self) -> usize;
    }
}

/// Returns the first and the last position of `range`, and panics if it ends after `len`.
#[inline]
#[track_caller]
fn ends(range: Range<usize>, len: usize) -> Option<(usize, usize)> {
    #[cold]
    #[track_caller]
    fn fail(end: usize, len: usize) -> ! {
        panic!("a range that ends at {end} is outside an array of {len} values")
    }
    if range.end > len {
        fail(range.end, len);
    }
    (range.start < range.end).then(|| (range.start, range.end - 1))
}
