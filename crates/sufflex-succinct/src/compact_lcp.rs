//! An LCP array in about one byte a value.

use std::hint::select_unpredictable;

use sufflex_core::{Array, LcpAccess, Position};

use crate::Error;

/// The byte that stands for a large value, and the least large value.
const LARGE: u8 = 255;
/// The number of values for each entry of [`CompactLcpParts::counts`].
const BLOCK: usize = 64;

/// An LCP array, or any array of mostly small numbers, in about one byte a value.
///
/// It takes 1⅛ bytes for each value, and 4 more for each value of 255 or more (8 more, once any
/// value is 2³² or more). Reading one value takes O(1) time.
///
/// ```
/// use sufflex_succinct::{CompactLcp, LcpAccess};
///
/// let lcp = CompactLcp::new(&[0u32, 3, 70_000, 1]);
/// assert_eq!(lcp.value(2), 70_000);
/// assert_eq!(lcp.values(1..4).collect::<Vec<_>>(), [3, 70_000, 1]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CompactLcp(CompactLcpParts);

/// The four arrays of a [`CompactLcp`], which a file can store as they are.
///
/// This layout will never change. A value is *large* if it is 255 or more.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CompactLcpParts {
    /// One byte for each of the n values: the value itself, or 255 if it is large.
    pub bytes: Array<u8>,
    /// ⌈n / 64⌉ entries: entry `k` is the number of large values among the first `64 * k`.
    pub counts: Array<u64>,
    /// The low 32 bits of each large value, in order.
    pub low: Array<u32>,
    /// The high 32 bits of each large value, in order. Empty if they are all zero.
    pub high: Array<u32>,
}

impl CompactLcp {
    /// Compacts a whole array. [`CompactLcpBuilder`] takes one block at a time.
    pub fn new<I: Position>(values: &[I]) -> Self {
        let mut builder = CompactLcpBuilder::with_capacity(values.len());
        builder.extend(values);
        builder.finish()
    }

    /// Takes stored arrays without copying them, and checks them in one quick pass.
    ///
    /// Fails with [`Error::DamagedLcp`] if they break the layout of [`CompactLcpParts`].
    #[doc(hidden)]
    pub fn from_parts(parts: CompactLcpParts) -> Result<Self, Error> {
        let require = |holds: bool, fault| holds.then_some(()).ok_or(Error::DamagedLcp(fault));
        let CompactLcpParts { bytes, counts, low, high } = &parts;
        require(counts.len() == bytes.len().div_ceil(BLOCK), "the number of blocks is wrong")?;
        let mut total = 0;
        for (block, &count) in bytes.chunks(BLOCK).zip(counts.iter()) {
            require(count == total as u64, "a block's count of large values is wrong")?;
            total += count_large(block, BLOCK);
        }
        require(low.len() == total, "the number of large values is wrong")?;
        let all_large = if high.is_empty() {
            low.iter().fold(true, |all, &low| all & (low >= LARGE.into()))
        } else {
            require(high.len() == total, "the halves of the large values differ in number")?;
            require(usize::BITS > 32, "its values need a 64-bit machine")?;
            low.iter().zip(high.iter()).all(|(&low, &high)| high > 0 || low >= LARGE.into())
        };
        require(all_large, "a large value is less than 255")?;
        Ok(Self(parts))
    }

    /// Returns the arrays, for storing.
    #[doc(hidden)]
    pub fn parts(&self) -> &CompactLcpParts {
        &self.0
    }

    /// Returns the size of the arrays, whether they are owned or mapped.
    pub fn size_in_bytes(&self) -> usize {
        let CompactLcpParts { bytes, counts, low, high } = &self.0;
        bytes.len() + 8 * counts.len() + 4 * (low.len() + high.len())
    }

    /// Counts the large values before `rank`, which must be in the array.
    fn large_before(&self, rank: usize) -> usize {
        let block = rank / BLOCK;
        self.0.counts[block] as usize + count_large(&self.0.bytes[block * BLOCK..], rank % BLOCK)
    }

    fn large_value(&self, rank: usize) -> usize {
        let slot = self.large_before(rank);
        join(self.0.low[slot], &self.0.high, slot)
    }
}

#[inline]
fn join(low: u32, high: &[u32], slot: usize) -> usize {
    (u64::from(high.get(slot).copied().unwrap_or(0)) << 32 | u64::from(low)) as usize
}

/// Counts the large values among the first `limit` of `bytes`, with `limit` at most a block.
#[inline]
fn count_large(bytes: &[u8], limit: usize) -> usize {
    // A loop of fixed length over bytes compiles to a few vector compares and no branch.
    const MASKS: [[u8; BLOCK]; 2] = [[1; BLOCK], [0; BLOCK]];
    let Some(block) = bytes.first_chunk::<BLOCK>() else {
        return bytes.iter().take(limit).filter(|&&byte| byte == LARGE).count();
    };
    let mask = &MASKS.as_flattened()[BLOCK - limit..][..BLOCK];
    let marks = block.iter().zip(mask).map(|(&byte, &wanted)| u8::from(byte == LARGE) & wanted);
    marks.fold(0, u8::wrapping_add).into()
}

impl LcpAccess for CompactLcp {
    #[inline]
    fn len(&self) -> usize {
        self.0.bytes.len()
    }

    #[inline]
    fn value(&self, rank: usize) -> usize {
        match self.0.bytes[rank] {
            LARGE => self.large_value(rank),
            small => small.into(),
        }
    }

    fn read(&self, start: usize, values: &mut [usize]) {
        let bytes = &self.0.bytes[start..][..values.len()];
        if bytes.iter().fold(0, |max, &byte| byte.max(max)) < LARGE {
            values.iter_mut().zip(bytes).for_each(|(value, &byte)| *value = byte.into());
            return;
        }
        let (low, high) = (&*self.0.low, &*self.0.high);
        let mut slot = self.large_before(start);
        for (value, &byte) in values.iter_mut().zip(bytes) {
            let large = join(low.get(slot).copied().unwrap_or(0), high, slot);
            *value = select_unpredictable(byte == LARGE, large, byte.into());
            slot += usize::from(byte == LARGE);
        }
    }
}

/// Builds a [`CompactLcp`] from blocks of values, so that no full array is needed.
///
/// ```
/// use sufflex_succinct::LcpAccess;
///
/// let mut builder = sufflex_succinct::CompactLcpBuilder::with_capacity(3);
/// builder.extend(&[0u32, 900]);
/// builder.extend(&[2u32]);
/// assert_eq!(builder.finish().value(1), 900);
/// ```
#[derive(Clone, Debug, Default)]
pub struct CompactLcpBuilder {
    bytes: Vec<u8>,
    counts: Vec<u64>,
    low: Vec<u32>,
    high: Vec<u32>,
    /// The large values that are gone.
    drained: u64,
}

impl CompactLcpBuilder {
    /// Starts an empty array with room for `len` small values. It grows if more come.
    pub fn with_capacity(len: usize) -> Self {
        let counts = Vec::with_capacity(len.div_ceil(BLOCK));
        Self { bytes: Vec::with_capacity(len), counts, ..Self::default() }
    }

    /// Appends `values`.
    pub fn extend<I: Position>(&mut self, mut values: &[I]) {
        while !values.is_empty() {
            let filled = self.bytes.len() % BLOCK;
            if filled == 0 {
                self.counts.push(self.drained + self.low.len() as u64);
            }
            let (block, rest) = values.split_at(values.len().min(BLOCK - filled));
            let limit = I::from_usize(LARGE.into());
            self.bytes.extend(block.iter().map(|&value| value.min(limit).to_usize() as u8));
            if block.iter().fold(false, |any, &value| any | (value >= limit)) {
                self.push_large(block);
            }
            values = rest;
        }
    }

    fn push_large<I: Position>(&mut self, block: &[I]) {
        let (mut large, mut count) = ([0u64; BLOCK], 0);
        for value in block {
            large[count % BLOCK] = value.to_usize() as u64;
            count += usize::from(value.to_usize() >= LARGE.into());
        }
        let large = &large[..count];
        if !self.high.is_empty() || large.iter().fold(0, |all, value| all | value) >> 32 > 0 {
            self.high.resize(self.low.len(), 0);
            self.high.extend(large.iter().map(|&value| (value >> 32) as u32));
        }
        // Doubling could take twice the address space that a caller has allowed for.
        if self.low.capacity() - self.low.len() < count {
            self.low.reserve_exact(self.low.len() / 8 + BLOCK);
        }
        self.low.extend(large.iter().map(|&value| value as u32));
    }

    /// Gives `visit` the bytes, counts and low halves of the whole blocks so far, or of all values
    /// if they are the `last`, and forgets them. No value may pass 32 bits.
    #[doc(hidden)]
    pub fn drain<T>(&mut self, last: bool, visit: impl FnOnce(&[u8], &[u64], &[u32]) -> T) -> T {
        let blocks = if last { self.counts.len() } else { self.bytes.len() / BLOCK };
        let len = self.bytes.len().min(blocks * BLOCK);
        let large = self.counts.get(blocks).map_or(self.low.len(), |n| (n - self.drained) as usize);
        let result = visit(&self.bytes[..len], &self.counts[..blocks], &self.low[..large]);
        self.bytes.drain(..len);
        self.counts.drain(..blocks);
        self.low.drain(..large);
        self.drained += large as u64;
        result
    }

    /// Returns the array.
    pub fn finish(self) -> CompactLcp {
        fn fitted<T>(mut values: Vec<T>) -> Array<T> {
            values.shrink_to_fit();
            values.into()
        }
        CompactLcp(CompactLcpParts {
            bytes: fitted(self.bytes),
            counts: fitted(self.counts),
            low: fitted(self.low),
            high: fitted(self.high),
        })
    }
}
