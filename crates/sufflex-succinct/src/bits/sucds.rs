//! Rank and select through the sucds crate.

use sucds::Serializable as _;
use sucds::bit_vectors::{
    Access as _, BitVector, DArray, Rank as _, Rank9Sel, SArray, Select as _,
};

use super::{BitAccess, Rank, Select, check_words, out_of_bounds};

/// Rank and select by the `Rank9Sel` of the sucds crate, in about 28% more space than the bits.
///
/// Rank takes O(1) time and select O(log n). After Vigna, "Broadword Implementation of Rank/Select
/// Queries". [`RankSelect`](crate::RankSelect) is smaller, and is the default.
///
/// ```
/// use sufflex_succinct::{Rank, Select, SucdsRankSelect};
///
/// let bits = SucdsRankSelect::new([0b10110], 5);
/// assert_eq!((bits.rank(3), bits.select(2)), (2, Some(4)));
/// ```
#[derive(Clone, Debug)]
pub struct SucdsRankSelect(Rank9Sel);

impl SucdsRankSelect {
    /// Indexes the first `len` bits of `words`. Bit `i` is `words[i / 64] >> (i % 64) & 1`.
    ///
    /// # Panics
    /// If `words` hold fewer than `len` bits.
    pub fn new(words: impl AsRef<[u64]>, len: usize) -> Self {
        check_words(words.as_ref(), len);
        let mut bits = BitVector::with_capacity(len);
        for (start, &word) in (0..len).step_by(64).zip(words.as_ref()) {
            bits.push_bits(word, (len - start).min(64)).expect("at most 64 bits are pushed");
        }
        Self(Rank9Sel::new(bits).select1_hints())
    }
}

/// Rank and select, both in O(1) time at worst, by the `DArray` of the sucds crate.
///
/// Where 1,024 ones are spread over 2¹⁶ bits or more it stores their positions. Elsewhere it
/// stores every 32nd, and scans from there. The index takes a quarter of the space of the bits
/// for rank, and up to as much as the bits for select. [`RankSelect`](crate::RankSelect) is
/// smaller, and is the default.
///
/// ```
/// use sufflex_succinct::{DArrayRankSelect, Rank, Select};
///
/// let bits = DArrayRankSelect::new([0b10110], 5);
/// assert_eq!((bits.rank(3), bits.select(2)), (2, Some(4)));
/// ```
#[derive(Clone, Debug)]
pub struct DArrayRankSelect(DArray);

impl DArrayRankSelect {
    /// Indexes the first `len` bits of `words`. Bit `i` is `words[i / 64] >> (i % 64) & 1`.
    ///
    /// # Panics
    /// If `words` hold fewer than `len` bits.
    pub fn new(words: impl AsRef<[u64]>, len: usize) -> Self {
        Self(DArray::from_bits(unpack(words.as_ref(), len)).enable_rank())
    }
}

/// Rank and select over few ones, by the `SArray` of the sucds crate: their positions in the
/// Elias-Fano code.
///
/// For m ones among n bits it takes about m (3 + log₂(n / m)) bits in all, so it suits sampled
/// positions. Select takes O(1) time, and rank scans the ones that lie within n / m bits of
/// each other. Reading a bit takes one of each.
///
/// [`RankSelect`](crate::RankSelect) is the default.
///
/// ```
/// use sufflex_succinct::{Rank, SArrayRankSelect, Select};
///
/// let bits = SArrayRankSelect::new([0b10110], 5);
/// assert_eq!((bits.rank(3), bits.select(2)), (2, Some(4)));
/// ```
#[derive(Clone, Debug)]
pub struct SArrayRankSelect(SArray);

impl SArrayRankSelect {
    /// Encodes the first `len` bits of `words`. Bit `i` is `words[i / 64] >> (i % 64) & 1`.
    ///
    /// # Panics
    /// If `words` hold fewer than `len` bits.
    pub fn new(words: impl AsRef<[u64]>, len: usize) -> Self {
        Self(SArray::from_bits(unpack(words.as_ref(), len)).enable_rank())
    }
}

fn unpack(words: &[u64], len: usize) -> impl Iterator<Item = bool> {
    check_words(words, len);
    (0..len).map(|at| words[at / 64] >> (at % 64) & 1 == 1)
}

macro_rules! implement {
    ($($type:ty: $bit:expr, { $($select:tt)* })+) => {$(
        impl BitAccess for $type {
            fn len(&self) -> usize {
                self.0.len()
            }

            fn count_ones(&self) -> usize {
                self.0.num_ones()
            }

            #[inline]
            fn bit(&self, position: usize) -> bool {
                $bit(&self.0, position).unwrap_or_else(|| out_of_bounds(position, self.len()))
            }

            fn size_in_bytes(&self) -> usize {
                self.0.size_in_bytes()
            }
        }

        impl Rank for $type {
            #[inline]
            fn rank(&self, position: usize) -> usize {
                let rank = self.0.rank1(position).filter(|_| position <= self.len());
                rank.unwrap_or_else(|| out_of_bounds(position, self.len()))
            }
        }

        impl Select for $type {
            #[inline]
            fn select(&self, rank: usize) -> Option<usize> {
                self.0.select1(rank)
            }

            $($select)*
        }
    )+};
}

implement! {
    SucdsRankSelect: Rank9Sel::access, {
        fn select_zero(&self, rank: usize) -> Option<usize> {
            self.0.select0(rank)
        }
    }
    DArrayRankSelect: DArray::access, {}
    SArrayRankSelect: bit_by_successor, {}
}

/// `SArray::access` bisects all the ones, which takes several times as long.
fn bit_by_successor(bits: &SArray, position: usize) -> Option<bool> {
    (position < bits.len()).then(|| bits.successor1(position) == Some(position))
}
