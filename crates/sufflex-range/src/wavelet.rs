//! Counting and selecting among the values of any range of an array.

use std::ops::Range;

use sufflex_core::{Context, Error, Position};
use sufflex_succinct::{Rank, RankSelect};

use crate::bridge::bytes_of;

/// A wavelet matrix of n values of at most n. A query takes two ranks for each bit of n.
///
/// Each level holds one bit of every value, the highest first, and passes the values on to the
/// next with its zeros in front.
#[derive(Clone, Debug)]
pub(crate) struct Wavelet<B = RankSelect> {
    levels: Vec<B>,
}

impl Wavelet {
    /// Returns the memory that building takes beside the values.
    pub(crate) fn build_bytes<I>(len: usize) -> u64 {
        bytes_of::<I>(len) + u64::from(height(len) + 1) * (len as u64 / 120 * 16 + 256)
    }
}

impl<B: Rank> Wavelet<B> {
    pub(crate) fn new<I: Position>(
        mut values: Vec<I>,
        mut index: impl FnMut(&[u64], usize) -> B,
        task: &'static str,
        context: &Context,
    ) -> Result<Self, Error> {
        let (len, height) = (values.len(), height(values.len()));
        let _room = context.reserve(task, Wavelet::build_bytes::<I>(len))?;
        let (mut levels, mut ones) = (Vec::new(), vec![I::ZERO; len]);
        for shift in (0..height).rev() {
            context.step(task, levels.len(), height as usize)?;
            let (mut bits, mut one_count) = (vec![0u64; len.div_ceil(64)], 0);
            for at in 0..len {
                let (value, bit) = (values[at], values[at].to_usize() >> shift & 1);
                bits[at / 64] |= (bit as u64) << (at % 64);
                (values[at - one_count], ones[one_count]) = (value, value);
                one_count += bit;
            }
            values[len - one_count..].copy_from_slice(&ones[..one_count]);
            levels.push(index(&bits, len));
        }
        Ok(Self { levels })
    }

    /// Counts the values of `range` that are less than `bound`, which is at most n.
    pub(crate) fn count_below(&self, mut range: Range<usize>, bound: usize) -> usize {
        let mut count = 0;
        for (level, shift) in self.levels.iter().zip((0..self.levels.len()).rev()) {
            let [zeros, ones] = split(level, range);
            (count, range) =
                if bound >> shift & 1 == 1 { (count + zeros.len(), ones) } else { (count, zeros) };
        }
        count
    }

    /// Returns the value of `range` that `rank` others there are sorted before, if there is one.
    pub(crate) fn select(&self, mut range: Range<usize>, mut rank: usize) -> Option<usize> {
        if rank >= range.len() {
            return None;
        }
        let mut value = 0;
        for level in &self.levels {
            let [zeros, ones] = split(level, range);
            (value, rank, range) = match rank.checked_sub(zeros.len()) {
                Some(rank) => (2 * value + 1, rank, ones),
                None => (2 * value, rank, zeros),
            };
        }
        Some(value)
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        self.levels.iter().map(B::size_in_bytes).sum()
    }
}

fn height(len: usize) -> u32 {
    usize::BITS - len.leading_zeros()
}

/// Returns where the zeros and the ones of `range` lie on the next level.
#[inline]
fn split(level: &impl Rank, Range { start, end }: Range<usize>) -> [Range<usize>; 2] {
    let (before, through) = (level.rank(start), level.rank(end));
    let zeros = level.len() - level.count_ones();
    [start - before..end - through, zeros + before..zeros + through]
}
