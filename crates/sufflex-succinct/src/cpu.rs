//! Word operations whose instructions are chosen at run time.
#![allow(unsafe_code, reason = "a default build has no popcnt, pdep or pext")]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{_pdep_u64, _pext_u64};

/// A one in every byte.
pub(crate) const BYTES: u64 = 0x0101_0101_0101_0101;

/// A set of instructions. A value is the proof that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
}

impl Default for Cpu {
    /// Returns the best level.
    fn default() -> Self {
        Self::all().last().unwrap_or(Self(Level::Portable))
    }
}

impl Cpu {
    /// Lists the levels that this processor has, the best one last.
    pub fn all() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 =
                has!("avx2") && has!("popcnt") && has!("lzcnt") && has!("bmi1") && has!("bmi2");
            [(Level::Portable, true), (Level::Avx2, avx2)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [(Level::Portable, true)];
        levels.into_iter().filter_map(|(level, present)| present.then_some(Self(level)))
    }

    /// Runs a copy of `work` that is compiled for this level, and in which the level is a constant.
    ///
    /// Only inlined code gains, so mark `work` and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce(Self) -> R) -> R {
        #[cfg_attr(target_arch = "x86_64", inline(never))]
        fn portable<R>(work: impl FnOnce(Cpu) -> R) -> R {
            work(Cpu(Level::Portable))
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,popcnt,lzcnt,bmi1,bmi2")]
        fn avx2<R>(work: impl FnOnce(Cpu) -> R) -> R {
            work(Cpu(Level::Avx2))
        }
        match self.0 {
            Level::Portable => portable(work),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `all` gives this level only if the processor has these features.
            Level::Avx2 => unsafe { avx2(work) },
        }
    }

    /// Packs the bits of `word` that `mask` selects into the low end of the result.
    #[inline(always)]
    pub(crate) fn extract_bits(self, word: u64, mut mask: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: the other level has BMI2.
            return unsafe { _pext_u64(word, mask) };
        }
        let (mut packed, mut place) = (0, 0);
        while mask != 0 {
            packed |= (word >> mask.trailing_zeros() & 1) << place;
            (mask, place) = (mask & (mask - 1), place + 1);
        }
        packed
    }

    /// Spreads the low bits of `word` over the places that `mask` selects. It suits a dense mask.
    #[inline(always)]
    pub fn deposit_bits(self, mut word: u64, mask: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: the other level has BMI2.
            return unsafe { _pdep_u64(word, mask) };
        }
        let mut gaps = if word == 0 { 0 } else { !mask };
        while gaps != 0 {
            let above = u64::MAX << gaps.trailing_zeros();
            (word, gaps) = (word & !above | (word & above) << 1, gaps & (gaps - 1));
        }
        word
    }

    /// Returns the place of the one in `word` that has `rank` ones below it. There must be one.
    #[inline(always)]
    pub(crate) fn select_in_word(self, word: u64, rank: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: the other level has BMI2.
            return unsafe { _pdep_u64(1 << rank, word) }.trailing_zeros() as usize;
        }
        // Each byte of `sums` counts the ones up to its own end.
        let pairs = word - (word >> 1 & (0x55 * BYTES));
        let nibbles = (pairs & (0x33 * BYTES)) + (pairs >> 2 & (0x33 * BYTES));
        let sums = ((nibbles + (nibbles >> 4)) & (0x0f * BYTES)).wrapping_mul(BYTES);
        let shift = 8 * count_bytes_at_most(sums, rank as u64);
        let rank = rank as u64 - (sums << 8 >> shift & 0xff);
        // The same again, with each bit of the chosen byte spread to a byte of its own.
        let spread = ((word >> shift & 0xff) * BYTES) & 0x8040_2010_0804_0201;
        let bits = (spread + 0x7f * BYTES) >> 7 & BYTES;
        shift + count_bytes_at_most(bits.wrapping_mul(BYTES), rank)
    }
}

/// Counts the bytes of `word` that are at most `limit`, all eight in one subtraction. The bytes
/// and `limit` must be below 128.
#[inline(always)]
pub(crate) fn count_bytes_at_most(word: u64, limit: u64) -> usize {
    let verdicts = (((limit | 0x80) * BYTES) - word) >> 7 & BYTES;
    (verdicts.wrapping_mul(BYTES) >> 56) as usize
}
