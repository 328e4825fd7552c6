//! The leftmost minimum of a range.

mod blocked;
mod cartesian;
mod sparse_table;

use std::ops::Range;

pub use blocked::BlockedMin;
pub use cartesian::{CartesianTree, SuccinctMin};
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
/// `Arc<CompactLcp>`. The values need not be an LCP array.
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

/// Returns the lesser of two minima without a branch, and `left` if their values are equal.
#[inline(always)]
fn leftmost(left: Minimum, right: Minimum) -> Minimum {
    let pick = |left_part, right_part| {
        std::hint::select_unpredictable(right.value < left.value, right_part, left_part)
    };
    Minimum { value: pick(left.value, right.value), position: pick(left.position, right.position) }
}
