//! Rank and select that read one cache line of the bits.

use std::fmt;
use std::hint::select_unpredictable;

use sufflex_core::prefetch;

use super::{BitAccess, Rank, Select, batch, check_words, out_of_bounds};
use crate::cpu::Cpu;

/// The bits of the vector in one line.
const LINE: usize = 496;
/// The lines in one group, few enough for a line's count to fit 16 bits.
const GROUP: usize = 128;
/// There is at most one select sample for so many bits.
const SAMPLE_BITS: usize = 12_288;

/// 496 bits of the vector, then 16 that count the ones in the earlier lines of the group.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line([u64; 8]);

impl Line {
    /// Copies the bits of `start..len` that fit, with a count of zero.
    #[inline(always)]
    fn copy(words: &[u64], start: usize, len: usize) -> Self {
        let word = |index| u128::from(words.get(index).copied().unwrap_or(0));
        let end = len.min(start + LINE);
        let mut line = [0; 8];
        for (at, slot) in (start..end).step_by(64).zip(&mut line) {
            let bits = ((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as u64;
            *slot = bits & u64::MAX >> (at + 64).saturating_sub(end);
        }
        Self(line)
    }

    /// Returns the offset of the one with `rank` ones before it in this line, if it is here.
    #[inline(always)]
    fn select(&self, cpu: Cpu, mut rank: usize) -> Option<usize> {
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

/// Rank and select in less than 4% more space than the bits: the default.
///
/// Each cache line holds 496 bits and their count, so rank takes O(1) time and reads one line.
/// Select interpolates between two sampled ones and usually reads one line too. Where the ones are
/// uneven it bisects the lines between the samples, in O(log n) time at worst. The layout follows
/// Laws, Bliven, Conklin, Laalai, McCauley and Sturdevant, "SPIDER: Improved Succinct Rank and
/// Select Performance". The processor's bit instructions are found at run time.
///
/// ```
/// use sufflex_succinct::{Rank, RankSelect, Select};
///
/// let bits = RankSelect::new([0b10110], 5); // ones at 1, 2 and 4
/// assert_eq!(bits.rank(3), 2);
/// assert_eq!(bits.select(2), Some(4));
/// assert_eq!(bits.select(3), None);
/// ```
#[derive(Clone)]
pub struct RankSelect {
    /// There is a line for the position `len` too.
    lines: Vec<Line>,
    /// The ones before each group.
    groups: Vec<usize>,
    /// The position of each one whose rank is a multiple of `1 << shift`, then `len`.
    samples: Vec<usize>,
    shift: u32,
    len: usize,
    ones: usize,
    cpu: Cpu,
}

impl RankSelect {
    /// Indexes a copy of the first `len` bits of `words`, in O(`len` / 64) time. Bit `i` is
    /// `words[i / 64] >> (i % 64) & 1`, as in bitvec's `BitVec<u64, Lsb0>`.
    ///
    /// # Panics
    /// If `words` hold fewer than `len` bits.
    pub fn new(words: impl AsRef<[u64]>, len: usize) -> Self {
        Self::with_cpu(words.as_ref(), len, Cpu::default())
    }

    fn with_cpu(words: &[u64], len: usize, cpu: Cpu) -> Self {
        check_words(words, len);
        let count = len / LINE + 1;
        let (lines, groups) = (Vec::with_capacity(count), Vec::with_capacity(count / GROUP + 1));
        let mut bits = Self { lines, groups, samples: Vec::new(), shift: 0, len, ones: 0, cpu };
        cpu.run(
            #[inline(always)]
            |cpu| {
                for index in 0..count {
                    bits.push(cpu, Line::copy(words, index * LINE, len));
                }
                bits.sample(cpu);
            },
        );
        bits
    }

    #[inline(always)]
    fn push(&mut self, cpu: Cpu, mut line: Line) {
        if self.lines.len().is_multiple_of(GROUP) {
            self.groups.push(self.ones);
        }
        let in_group = self.ones - self.groups[self.lines.len() / GROUP];
        self.ones += cpu.count_prefix(&line.0, LINE);
        line.0[7] |= (in_group as u64) << (LINE % 64);
        self.lines.push(line);
    }

    #[inline(always)]
    fn sample(&mut self, cpu: Cpu) {
        self.shift = self.ones.div_ceil(self.len / SAMPLE_BITS + 1).next_power_of_two().ilog2();
        self.samples.reserve_exact((self.ones >> self.shift) + 2);
        let mut line = 0;
        for rank in (0..self.ones).step_by(1 << self.shift) {
            while line + 1 < self.lines.len() && self.ones_before(line + 1) <= rank {
                line += 1;
            }
            self.samples.extend(self.select_in(cpu, line, rank));
        }
        self.samples.push(self.len);
    }

    /// Returns the bits `8 * index..8 * index + 8`.
    #[inline]
    pub(crate) fn byte(&self, index: usize) -> u8 {
        let (line, offset) = (index / (LINE / 8), index % (LINE / 8));
        (self.lines[line].0[offset / 8] >> (offset % 8 * 8)) as u8
    }

    #[inline(always)]
    fn ones_before(&self, line: usize) -> usize {
        self.groups[line / GROUP] + (self.lines[line].0[7] >> (LINE % 64)) as usize
    }

    #[inline(always)]
    fn rank_on(&self, cpu: Cpu, position: usize) -> usize {
        if position > self.len {
            out_of_bounds(position, self.len);
        }
        let line = position / LINE;
        self.ones_before(line) + cpu.count_prefix(&self.lines[line].0, position % LINE)
    }

    /// Returns the samples on both sides of the one of `rank`.
    #[inline(always)]
    fn bracket(&self, rank: usize) -> (usize, usize) {
        let after = self.samples[(rank >> self.shift) + 1];
        (self.samples[rank >> self.shift], after)
    }

    /// Returns the line that holds the one of `rank` if the ones are spread evenly.
    #[inline(always)]
    fn guess(&self, rank: usize) -> usize {
        let (before, after) = self.bracket(rank);
        let share = (rank & ((1 << self.shift) - 1)) as u64;
        (before + (((after - before) as u64).wrapping_mul(share) >> self.shift) as usize) / LINE
    }

    #[inline(always)]
    fn select_in(&self, cpu: Cpu, line: usize, rank: usize) -> Option<usize> {
        let rank = rank.checked_sub(self.ones_before(line))?;
        Some(line * LINE + self.lines[line].select(cpu, rank)?)
    }

    #[inline(always)]
    fn select_on(&self, cpu: Cpu, rank: usize) -> Option<usize> {
        if rank >= self.ones {
            return None;
        }
        let guess = self.guess(rank);
        if let Some(position) = self.select_in(cpu, guess, rank) {
            return Some(position);
        }
        let neighbour = if rank < self.ones_before(guess) { guess - 1 } else { guess + 1 };
        if let Some(position) = self.select_in(cpu, neighbour, rank) {
            return Some(position);
        }
        self.select_in(cpu, self.bisect(rank, neighbour), rank)
    }

    /// Returns the line that holds the one of `rank`, which is not in the line `tried`.
    #[inline(never)]
    fn bisect(&self, rank: usize, tried: usize) -> usize {
        let (before, after) = self.bracket(rank);
        let (mut first, mut last) = if rank < self.ones_before(tried) {
            (before / LINE, tried - 1)
        } else {
            (tried + 1, after / LINE)
        };
        while first < last {
            let middle = (first + last).div_ceil(2);
            if self.ones_before(middle) <= rank { first = middle } else { last = middle - 1 }
        }
        first
    }
}

impl BitAccess for RankSelect {
    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn count_ones(&self) -> usize {
        self.ones
    }

    #[inline]
    fn bit(&self, position: usize) -> bool {
        if position >= self.len {
            out_of_bounds(position, self.len);
        }
        self.byte(position / 8) >> (position % 8) & 1 == 1
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.lines) + size_of_val(&*self.groups) + size_of_val(&*self.samples)
    }
}

impl Rank for RankSelect {
    #[inline]
    fn rank(&self, position: usize) -> usize {
        self.cpu.run(
            #[inline(always)]
            move |cpu| self.rank_on(cpu, position),
        )
    }

    fn rank_batch(&self, positions: &[usize], ranks: &mut [usize]) {
        self.cpu.run(
            #[inline(always)]
            |cpu| {
                batch(
                    positions,
                    ranks,
                    |position| prefetch(&self.lines, position / LINE),
                    #[inline(always)]
                    |position| self.rank_on(cpu, position),
                )
            },
        );
    }
}

impl Select for RankSelect {
    #[inline]
    fn select(&self, rank: usize) -> Option<usize> {
        self.cpu.run(
            #[inline(always)]
            move |cpu| self.select_on(cpu, rank),
        )
    }

    fn select_batch(&self, ranks: &[usize], positions: &mut [Option<usize>]) {
        let warm = |rank| {
            if rank < self.ones {
                prefetch(&self.lines, self.guess(rank));
            }
        };
        self.cpu.run(
            #[inline(always)]
            |cpu| {
                batch(
                    ranks,
                    positions,
                    warm,
                    #[inline(always)]
                    |rank| self.select_on(cpu, rank),
                )
            },
        );
    }
}

impl fmt::Debug for RankSelect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RankSelect({} ones in {} bits)", self.ones, self.len)
    }
}

#[cfg(test)]
mod tests {
    use sufflex_testkit::Rng;

    use super::*;

    #[test]
    fn every_instruction_set_gives_the_same_answers() {
        let mut rng = Rng::new(1);
        let word = |index: usize| match index / 300 % 4 {
            0 => rng.bits(),
            1 => rng.bits() & rng.bits() & rng.bits(),
            2 => u64::MAX,
            _ => 0,
        };
        let (words, len): (Vec<_>, _) = ((0..2500).map(word).collect(), 159_990);
        for cpu in Cpu::all() {
            let (bits, mut ones) = (RankSelect::with_cpu(&words, len, cpu), 0);
            for position in 0..len {
                assert_eq!(bits.rank(position), ones, "{cpu:?}");
                if words[position / 64] >> (position % 64) & 1 == 1 {
                    assert_eq!(bits.select(ones), Some(position), "{cpu:?}");
                    ones += 1;
                }
            }
            assert_eq!((bits.rank(len), bits.select(ones)), (ones, None));
        }
    }
}
