//! Rank and select that read one cache line of the bits.

use std::fmt;

use sufflex_core::prefetch;

use super::counter::Counter;
use super::line::{LINE, Line, line_of};
use super::samples::Samples;
use super::{BitAccess, Rank, Select, batch, check_words, first_not, out_of_bounds, pages};
use crate::cpu::Cpu;

/// The lines in one group, few enough for a line's count to fit 16 bits.
const GROUP: usize = 128;

/// Rank and select in less than 4% more space than the bits: the default.
///
/// Each cache line holds 496 bits and their count, so rank takes O(1) time and reads one line.
/// Select interpolates between two sampled ones and usually reads one line too. Where the ones are
/// uneven it bisects the lines between the samples, in O(log n) time at worst. The layout follows
/// Laws, Bliven, Conklin, Laalai, McCauley and Sturdevant, "SPIDER: Improved Succinct Rank and
/// Select Performance", with the count taken to the middle of the line as in Groot Koerkamp's
/// quadrank. The processor's bit instructions are found at run time. On Linux it asks for huge
/// pages, for each whole one that its lines fill.
///
/// Zeros have no samples. Selecting one bisects the counts, in O(log n) time.
///
/// ```
/// use sufflex_succinct::{Rank, RankSelect, Select};
///
/// let bits = RankSelect::new([0b10110], 5); // ones at 1, 2 and 4
/// assert_eq!(bits.rank(3), 2);
/// assert_eq!(bits.select(2), Some(4));
/// assert_eq!(bits.select(3), None);
/// assert_eq!(bits.select_zero(1), Some(3));
/// ```
#[derive(Clone)]
pub struct RankSelect {
    /// There is a line for the position `len` too.
    lines: Vec<Line>,
    /// The ones before each group.
    groups: Vec<usize>,
    samples: Samples,
    len: usize,
    ones: usize,
    cpu: Cpu,
    counter: Counter,
}

impl RankSelect {
    /// Indexes a copy of the first `len` bits of `words`, in O(`len` / 64) time. Bit `i` is
    /// `words[i / 64] >> (i % 64) & 1`, as in bitvec's `BitVec<u64, Lsb0>`.
    ///
    /// # Panics
    /// If `words` hold fewer than `len` bits, or `len` is 2⁵⁵ or more.
    pub fn new(words: impl AsRef<[u64]>, len: usize) -> Self {
        Self::with_cpu(words.as_ref(), len, Cpu::default())
    }

    fn with_cpu(words: &[u64], len: usize, cpu: Cpu) -> Self {
        check_words(words, len);
        assert!((len as u64) < 1 << 55, "{len} bits are too many");
        let count = len / LINE + 1;
        let (lines, groups) = (pages::with_capacity(count), Vec::with_capacity(count / GROUP + 1));
        let (samples, counter) = (Samples::default(), Counter::default());
        let mut bits = Self { lines, groups, samples, len, ones: 0, cpu, counter };
        cpu.run(
            #[inline(always)]
            |cpu| {
                for index in 0..count {
                    bits.push(Line::copy(words, index * LINE, len));
                }
                bits.samples = bits.sample(cpu);
            },
        );
        bits
    }

    #[inline(always)]
    fn push(&mut self, mut line: Line) {
        if self.lines.len().is_multiple_of(GROUP) {
            self.groups.push(self.ones);
        }
        self.ones += line.follow(self.ones - self.groups[self.lines.len() / GROUP]);
        self.lines.push(line);
    }

    #[inline(always)]
    fn sample(&self, cpu: Cpu) -> Samples {
        let mut line = 0;
        Samples::new(
            self.len,
            self.ones,
            #[inline(always)]
            |rank| {
                while line + 1 < self.lines.len() && self.ones_before(line + 1) <= rank {
                    line += 1;
                }
                self.select_in(cpu, line, rank).expect("the line holds that one")
            },
        )
    }

    /// Returns the bits `8 * index..8 * index + 8`.
    #[inline]
    pub(crate) fn byte(&self, index: usize) -> u8 {
        self.lines[index / (LINE / 8)].byte(index % (LINE / 8))
    }

    #[inline(always)]
    #[allow(unsafe_code, reason = "each instruction saved lets more cache misses overlap")]
    fn rank_by(&self, counter: Counter, position: usize) -> usize {
        if position > self.len {
            out_of_bounds(position, self.len);
        }
        let index = line_of(position);
        // SAFETY: `index` is at most `len / LINE`, and `with_cpu` pushed a line for each such index
        // and a count for each of their groups.
        let (line, before) =
            unsafe { (self.lines.get_unchecked(index), self.groups.get_unchecked(index / GROUP)) };
        before + line.rank(counter, position - index * LINE)
    }

    #[inline(always)]
    fn ones_to_middle(&self, line: usize) -> usize {
        self.groups[line / GROUP] + self.lines[line].count()
    }

    #[inline(always)]
    fn ones_before(&self, line: usize) -> usize {
        self.ones_to_middle(line) - self.lines[line].before_middle()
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
        let guess = self.samples.guess(rank) / LINE;
        if let Some(position) = self.select_in(cpu, guess, rank) {
            return Some(position);
        }
        let neighbour = if rank < self.ones_to_middle(guess) { guess - 1 } else { guess + 1 };
        if let Some(position) = self.select_in(cpu, neighbour, rank) {
            return Some(position);
        }
        let line = self.bisect(rank, neighbour);
        match self.select_in(cpu, line, rank) {
            None => self.select_in(cpu, line + 1, rank),
            found => found,
        }
    }

    /// Returns the line that holds the one of `rank`, or the line before. It is not in `tried`.
    #[inline(never)]
    fn bisect(&self, rank: usize, tried: usize) -> usize {
        let [least, greatest] = self.samples.bounds(rank);
        let (mut first, mut last) = if rank < self.ones_to_middle(tried) {
            (least / LINE, tried - 1)
        } else {
            (tried + 1, greatest / LINE)
        };
        while first < last {
            let middle = (first + last).div_ceil(2);
            if self.ones_to_middle(middle) <= rank { first = middle } else { last = middle - 1 }
        }
        first
    }

    #[inline(always)]
    fn select_zero_on(&self, cpu: Cpu, rank: usize) -> Option<usize> {
        if rank >= self.len - self.ones {
            return None;
        }
        let before_group = |group: usize| match self.groups.get(group) {
            Some(ones) => group * GROUP * LINE - ones,
            None => self.len - self.ones,
        };
        let group = first_not(1..self.groups.len(), |group| before_group(group) <= rank) - 1;
        let mut lines = group * GROUP..self.lines.len().min((group + 1) * GROUP);
        let (before, through) = (before_group(group), before_group(group + 1));
        // Where the zeros of a group are even, the guess or its neighbour is right.
        let mut line = lines.start + (rank - before) * lines.len() / (through - before);
        let mut is_guess = true;
        loop {
            let rest = rank.checked_sub(line * LINE - self.ones_before(line));
            match rest.map(|rest| self.lines[line].flipped().select(cpu, rest)) {
                Some(Some(offset)) => return Some(line * LINE + offset),
                Some(None) => lines.start = line + 1,
                None => lines.end = line,
            }
            line = match std::mem::take(&mut is_guess) {
                true => line.clamp(lines.start, lines.end - 1),
                false => lines.start.midpoint(lines.end),
            };
        }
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
        size_of_val(&*self.lines) + size_of_val(&*self.groups) + self.samples.size_in_bytes()
    }
}

impl Rank for RankSelect {
    #[inline(always)]
    fn rank(&self, position: usize) -> usize {
        self.rank_by(self.counter, position)
    }

    fn rank_batch(&self, positions: &[usize], ranks: &mut [usize]) {
        self.counter.run(
            #[inline(always)]
            |counter| {
                batch(
                    positions,
                    ranks,
                    |position| prefetch(&self.lines, line_of(position)),
                    #[inline(always)]
                    |position| self.rank_by(counter, position),
                );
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

    fn select_zero(&self, rank: usize) -> Option<usize> {
        self.cpu.run(
            #[inline(always)]
            move |cpu| self.select_zero_on(cpu, rank),
        )
    }

    fn select_batch(&self, ranks: &[usize], positions: &mut [Option<usize>]) {
        let warm = |rank| {
            if rank < self.ones {
                prefetch(&self.lines, self.samples.guess(rank) / LINE);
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

impl FromIterator<bool> for RankSelect {
    fn from_iter<B: IntoIterator<Item = bool>>(bits: B) -> Self {
        let (mut words, mut len) = (Vec::new(), 0);
        for bit in bits {
            if len % 64 == 0 {
                words.push(0);
            }
            words[len / 64] |= u64::from(bit) << (len % 64);
            len += 1;
        }
        Self::new(words, len)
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
        let positions: Vec<_> = (0..len).collect();
        for (cpu, counter) in Cpu::all().flat_map(|cpu| Counter::all().map(move |c| (cpu, c))) {
            let bits = RankSelect { counter, ..RankSelect::with_cpu(&words, len, cpu) };
            let (mut ranks, mut ones) = (vec![0; len], 0);
            bits.rank_batch(&positions, &mut ranks);
            for position in 0..len {
                assert_eq!([bits.rank(position), ranks[position]], [ones; 2], "{counter:?}");
                if words[position / 64] >> (position % 64) & 1 == 1 {
                    assert_eq!(bits.select(ones), Some(position), "{cpu:?}");
                    ones += 1;
                } else {
                    assert_eq!(bits.select_zero(position - ones), Some(position), "{cpu:?}");
                }
            }
            assert_eq!((bits.rank(len), bits.select(ones)), (ones, None));
        }
    }
}
