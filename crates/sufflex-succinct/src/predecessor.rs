//! The nearest key on either side of a number.

mod ancestors;
mod dynamic;
#[cfg(feature = "sucds")]
mod elias_fano;
mod fusion;
mod node;
mod persistent;

pub use ancestors::{TreeError, WeightedAncestors};
pub use dynamic::DynamicFusionTree;
#[cfg(feature = "sucds")]
pub use elias_fano::EliasFano;
pub use fusion::{FusionForest, FusionTree};
pub use persistent::{PersistentFusionTree, PersistentFusionTreeBuilder};
use sufflex_core::Position;

/// A key that was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Neighbour {
    /// The key.
    pub key: u64,
    /// Its place among the sorted keys, or in a tree that is a map the value stored with it.
    pub value: usize,
}

/// Finds the nearest key on either side of a number.
pub trait Predecessor {
    /// Returns the greatest key that is at most `key`, and the last of equal ones.
    fn predecessor(&self, key: u64) -> Option<Neighbour>;

    /// Returns the least key that is at least `key`, and the first of equal ones.
    fn successor(&self, key: u64) -> Option<Neighbour>;
}

sufflex_core::forward! {
    impl[] Predecessor {
        fn predecessor(&self, key: u64) -> Option<Neighbour>;
        fn successor(&self, key: u64) -> Option<Neighbour>;
    }
}

/// Sorted keys that are searched by bisection, in O(log n) time and no extra space.
///
/// ```
/// use sufflex_succinct::{BinarySearch, Neighbour, Predecessor};
///
/// let keys = BinarySearch::new(vec![2u32, 3, 5, 8]);
/// assert_eq!(keys.predecessor(7), Some(Neighbour { key: 5, value: 2 }));
/// assert_eq!(keys.successor(9), None);
/// ```
#[derive(Clone, Debug)]
pub struct BinarySearch<K = u64> {
    keys: Vec<K>,
}

impl<K: Position> BinarySearch<K> {
    /// Takes the keys, which may repeat.
    ///
    /// # Panics
    /// If they are not in ascending order.
    pub fn new(keys: Vec<K>) -> Self {
        assert!(keys.is_sorted(), "the keys are not sorted");
        Self { keys }
    }

    /// Returns the memory that the keys take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.keys)
    }
}

impl<K: Position> Counted for BinarySearch<K> {
    type Key = K;

    fn keys(&self) -> &[K] {
        &self.keys
    }

    #[inline]
    fn count_at_most(&self, key: u64) -> usize {
        self.keys.partition_point(|&other| widen(other) <= key)
    }
}

/// Sorted keys that can be counted up to a number, which gives both neighbours.
trait Counted {
    type Key: Position;

    fn keys(&self) -> &[Self::Key];

    fn count_at_most(&self, key: u64) -> usize;

    #[inline]
    fn count_below(&self, key: u64) -> usize {
        key.checked_sub(1).map_or(0, |key| self.count_at_most(key))
    }

    #[inline]
    fn neighbour(&self, place: usize) -> Option<Neighbour> {
        Some(Neighbour { key: widen(*self.keys().get(place)?), value: place })
    }
}

macro_rules! predecessor_by_counting {
    ($($type:ty),+) => {$(
        impl<K: Position> Predecessor for $type {
            #[inline]
            fn predecessor(&self, key: u64) -> Option<Neighbour> {
                self.neighbour(self.count_at_most(key).checked_sub(1)?)
            }

            #[inline]
            fn successor(&self, key: u64) -> Option<Neighbour> {
                self.neighbour(self.count_below(key))
            }
        }
    )+};
}
use predecessor_by_counting;

predecessor_by_counting!(BinarySearch<K>);

#[inline(always)]
fn widen<K: Position>(key: K) -> u64 {
    key.to_usize() as u64
}
