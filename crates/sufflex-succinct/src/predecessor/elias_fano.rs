//! Sorted keys in the Elias-Fano code, through the sucds crate.

use sucds::Serializable as _;
use sucds::mii_sequences::EliasFanoBuilder;
use sufflex_core::Position;

use super::{Neighbour, Predecessor, widen};

/// Sorted keys in about 3 + log₂(u / n) bits each, for n keys up to u, by the sucds crate.
///
/// It suits the bounds of records and the starts of runs, where memory counts for more than time. A
/// query takes O(1) time where the keys are evenly spread, and scans those that lie within u / n of
/// each other.
///
/// ```
/// use sufflex_succinct::{EliasFano, Neighbour, Predecessor};
///
/// let starts = EliasFano::new([0u32, 150, 300, 1000]);
/// assert_eq!(starts.predecessor(299), Some(Neighbour { key: 150, value: 1 }));
/// ```
#[derive(Clone, Debug)]
pub struct EliasFano {
    /// The keys but `u64::MAX`, which the code cannot hold. `None` if there are none.
    code: Option<sucds::mii_sequences::EliasFano>,
    len: usize,
}

impl EliasFano {
    /// Encodes the keys, which may repeat.
    ///
    /// # Panics
    /// If they are not in ascending order.
    pub fn new<K: Position>(keys: impl AsRef<[K]>) -> Self {
        let keys = keys.as_ref();
        assert!(keys.is_sorted(), "the keys are not sorted");
        let coded = &keys[..keys.partition_point(|&key| widen(key) < u64::MAX)];
        let code = coded.last().map(|&last| {
            let mut builder =
                EliasFanoBuilder::new(widen(last) + 1, coded.len()).expect("there is a key");
            builder.extend(coded.iter().map(|&key| widen(key))).expect("they are sorted");
            builder.build().enable_rank()
        });
        Self { code, len: keys.len() }
    }

    /// Returns the memory that the code takes.
    pub fn size_in_bytes(&self) -> usize {
        self.code.as_ref().map_or(0, |code| code.size_in_bytes())
    }

    fn count_below(&self, key: u64) -> usize {
        self.code.as_ref().map_or(0, |code| code.rank(key).unwrap_or(code.len()))
    }

    fn neighbour(&self, place: usize) -> Option<Neighbour> {
        let key = self.code.as_ref().and_then(|code| code.select(place)).unwrap_or(u64::MAX);
        (place < self.len).then_some(Neighbour { key, value: place })
    }
}

impl Predecessor for EliasFano {
    fn predecessor(&self, key: u64) -> Option<Neighbour> {
        let at_most = key.checked_add(1).map_or(self.len, |next| self.count_below(next));
        self.neighbour(at_most.checked_sub(1)?)
    }

    fn successor(&self, key: u64) -> Option<Neighbour> {
        self.neighbour(self.count_below(key))
    }
}
