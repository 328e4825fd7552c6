//! Where the short words of some texts occur, behind a filter.

use std::ops::Range;

use bitvec::vec::BitVec;
use sufflex_core::prefetch;
use twox_hash::XxHash3_64;

use crate::hash::scaled;

/// A gram that occurs more often than this is *common*, and not all of its places are kept.
const MOST_PLACES: usize = 4;
/// So many buckets are on their way from memory at a time.
const IN_FLIGHT: usize = 64;

/// A hash table of grams, with chains. Lengths and places are in bytes.
pub(super) struct Grams {
    pub(super) len: usize,
    /// The bytes of a symbol, as a power of two.
    shift: u32,
    buckets: Vec<Bucket>,
    /// For each symbol, the gram before its own in its bucket.
    earlier: Vec<Link>,
    /// The places of the common grams.
    pub(super) is_common: BitVec,
}

/// The number of a gram's first symbol, from 1, or 0 for no gram.
type Link = u32;

#[derive(Clone, Copy, Default)]
struct Bucket {
    /// Three bits for each gram, so that few absent grams are compared with any.
    filter: u32,
    last: Link,
}

/// A gram's bucket, and its bits in the filter.
#[derive(Clone, Copy)]
pub(super) struct Key(usize, u32);

impl Grams {
    pub(super) const BYTES_PER_SYMBOL: u64 = 8;

    pub(super) fn new(len: usize, symbols: usize, width: usize) -> Self {
        Self {
            len,
            shift: width.ilog2(),
            buckets: vec![Bucket::default(); symbols / 2 + 1],
            earlier: vec![0; symbols],
            is_common: BitVec::repeat(false, symbols * width),
        }
    }

    /// Adds the grams that lie in `stretch`.
    pub(super) fn insert(&mut self, letters: &[u8], stretch: Range<usize>) {
        let places = (stretch.start..=stretch.end - self.len).step_by(1 << self.shift);
        let (mut places, mut keys, mut equal) = (places.map(|at| (at, ())), Vec::new(), Vec::new());
        while self.fetch(letters, &mut places, &mut keys) {
            for &(key @ Key(bucket, bits), at, ()) in &keys {
                if self.may_have(key) {
                    equal.clear();
                    equal.extend(self.places(letters, key, &letters[at..]));
                    if equal.len() == MOST_PLACES {
                        equal.iter().chain([&at]).for_each(|&at| self.is_common.set(at, true));
                        continue;
                    }
                }
                let (Bucket { filter, last }, symbol) =
                    (&mut self.buckets[bucket], at >> self.shift);
                *filter |= bits;
                self.earlier[symbol] = std::mem::replace(last, symbol as Link + 1);
            }
        }
    }

    /// Fills `keys` with those of the grams at the next few `places` of `letters`, and starts to
    /// load their buckets. Tells whether there are any.
    #[inline]
    pub(super) fn fetch<T>(
        &self,
        letters: &[u8],
        places: &mut impl Iterator<Item = (usize, T)>,
        keys: &mut Vec<(Key, usize, T)>,
    ) -> bool {
        keys.clear();
        for (at, beside) in places.take(IN_FLIGHT) {
            let hash = XxHash3_64::oneshot(&letters[at..at + self.len]);
            let bucket = scaled(hash, self.buckets.len());
            prefetch(&self.buckets, bucket);
            let bits = 1 << (hash & 31) | 1 << (hash >> 5 & 31) | 1 << (hash >> 10 & 31);
            keys.push((Key(bucket, bits), at, beside));
        }
        !keys.is_empty()
    }

    #[inline]
    pub(super) fn may_have(&self, Key(bucket, bits): Key) -> bool {
        self.buckets[bucket].filter & bits == bits
    }

    /// Lists the places in `letters` of the gram with which `word` starts.
    pub(super) fn places(
        &self,
        letters: &[u8],
        Key(bucket, _): Key,
        word: &[u8],
    ) -> impl Iterator<Item = usize> {
        let symbol = |link: Link| (link as usize).checked_sub(1);
        std::iter::successors(symbol(self.buckets[bucket].last), move |&at| {
            symbol(self.earlier[at])
        })
        .map(|symbol| symbol << self.shift)
        .filter(|&at| letters[at..at + self.len] == word[..self.len])
    }
}
