//! One cache line of a bit vector, with its count.

use std::hint::select_unpredictable;

use super::counter::Counter;
use crate::cpu::Cpu;

/// The bits of the vector in one line.
pub(super) const LINE: usize = 496;
const MIDDLE: usize = 256;

/// Returns `position / LINE` by one multiplication. That is exact below 2⁵⁵, which is more bits
/// than a machine holds.
#[inline(always)]
pub(super) fn line_of(position: usize) -> usize {
    ((position as u128 * (1u128 << 64).div_ceil(LINE as u128)) >> 64) as usize
}

#[repr(align(64))]
struct Masks([[u64; 4]; 2 * MIDDLE]);

/// For each offset, the bits of its half of a line that lie between it and the middle.
static TO_MIDDLE: Masks = {
    let (mut masks, mut slot) = ([[0; 4]; 2 * MIDDLE], 0);
    while slot < 4 * LINE {
        let (offset, word) = (slot / 4, slot % 4);
        let from_offset =
            u64::MAX.unbounded_shl((offset % MIDDLE).saturating_sub(64 * word) as u32);
        masks[offset][word] = if offset < MIDDLE { from_offset } else { !from_offset };
        slot += 1;
    }
    Masks(masks)
};

/// 496 bits of the vector, then 16 that count the ones from the start of the line's group to the
/// middle of the line. Counting from the middle halves the words that a rank reads.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Line([u64; 8]);

impl Line {
    /// Copies the bits of `start..len` that fit, with a count of zero.
    #[inline(always)]
    pub(super) fn copy(words: &[u64], start: usize, len: usize) -> Self {
        let word = |index| u128::from(words.get(index).copied().unwrap_or(0));
        let end = len.min(start + LINE);
        let mut line = [0; 8];
        for (at, slot) in (start..end).step_by(64).zip(&mut line) {
            let bits = ((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as u64;
            *slot = bits & u64::MAX >> (at + 64).saturating_sub(end);
        }
        Self(line)
    }

    /// Notes that `ones` lie in the earlier lines of the group, and returns the line's own number.
    #[inline(always)]
    pub(super) fn follow(&mut self, ones: usize) -> usize {
        let own = self.0.iter().map(|word| word.count_ones() as usize).sum();
        self.0[7] |= ((ones + self.before_middle()) as u64) << (LINE % 64);
        own
    }

    /// Returns the stored count.
    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        (self.0[7] >> (LINE % 64)) as usize
    }

    /// Counts the line's own ones before its middle.
    #[inline(always)]
    pub(super) fn before_middle(&self) -> usize {
        self.0[..4].iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Counts the ones from the start of the group to `offset` in this line.
    #[inline(always)]
    pub(super) fn rank(&self, counter: Counter, offset: usize) -> usize {
        let half = &self.0.as_chunks().0[offset / MIDDLE % 2];
        let between = counter.count_masked(half, &TO_MIDDLE.0[offset % (2 * MIDDLE)]);
        let signed = select_unpredictable(offset & MIDDLE == 0, between.wrapping_neg(), between);
        self.count().wrapping_add(signed)
    }

    /// Returns the bits `8 * index..8 * index + 8`.
    #[inline]
    pub(super) fn byte(&self, index: usize) -> u8 {
        (self.0[index / 8] >> (index % 8 * 8)) as u8
    }

    /// Returns the line with its bits flipped, in which to select a zero. Its count means nothing.
    #[inline(always)]
    pub(super) fn flipped(&self) -> Self {
        Self(self.0.map(|word| !word))
    }

    /// Returns the offset of the one with `rank` ones before it in this line, if it is here.
    #[inline(always)]
    pub(super) fn select(&self, cpu: Cpu, mut rank: usize) -> Option<usize> {
        let mut word = 0;
        for half in [4, 2, 1] {
            let mut ones = 0;
            for bits in &self.0[word..word + half] {
                ones += bits.count_ones() as usize;
            }
            word += select_unpredictable(rank >= ones, half, 0);
            rank -= select_unpredictable(rank >= ones, ones, 0);
        }
        if rank >= self.0[word].count_ones() as usize {
            return None;
        }
        Some(64 * word + cpu.select_in_word(self.0[word], rank)).filter(|&offset| offset < LINE)
    }
}
