//! Word operations whose instructions are chosen at run time. All of the crate's `unsafe` is here.
#![allow(unsafe_code, reason = "a default build has no popcnt, pdep or vector popcount")]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

/// A one in every byte.
pub(crate) const BYTES: u64 = 0x0101_0101_0101_0101;

/// A set of instructions. A value is the proof that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cpu(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Default for Cpu {
    /// Returns the best level.
    fn default() -> Self {
        Self::all().last().unwrap_or(Self(Level::Portable))
    }
}

impl Cpu {
    /// Lists the levels that this processor has, the best one last.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 =
                has!("avx2") && has!("popcnt") && has!("lzcnt") && has!("bmi1") && has!("bmi2");
            let avx512 = avx2 && has!("avx512bw") && has!("avx512vpopcntdq");
            [(Level::Portable, true), (Level::Avx2, avx2), (Level::Avx512, avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [(Level::Portable, true)];
        levels.into_iter().filter_map(|(level, present)| present.then_some(Self(level)))
    }

    /// Runs a copy of `work` that is compiled for this level, and in which the level is a constant.
    ///
    /// Only inlined code gains, so mark `work` and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce(Self) -> R) -> R {
        #[cfg_attr(target_arch = "x86_64", inline(never))]
        fn portable<R>(work: impl FnOnce(Cpu) -> R) -> R {
            work(Cpu(Level::Portable))
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,popcnt,lzcnt,bmi1,bmi2")]
        fn avx2<R>(work: impl FnOnce(Cpu) -> R) -> R {
            work(Cpu(Level::Avx2))
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,popcnt,lzcnt,bmi1,bmi2,avx512bw,avx512vpopcntdq")]
        fn avx512<R>(work: impl FnOnce(Cpu) -> R) -> R {
            work(Cpu(Level::Avx512))
        }
        match self.0 {
            Level::Portable => portable(work),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `all` gives this level only if the processor has these features.
            Level::Avx2 => unsafe { avx2(work) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx512 => unsafe { avx512(work) },
        }
    }

    /// Counts the ones among the first `len` bits of `words`, for `len` below 512.
    #[inline(always)]
    pub(crate) fn count_prefix(self, words: &[u64; 8], len: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.0 == Level::Avx512 {
            // SAFETY: the level proves the features, and the load reads exactly `words`.
            return unsafe {
                let starts = _mm512_setr_epi64(0, 64, 128, 192, 256, 320, 384, 448);
                let wanted = _mm512_subs_epu16(_mm512_set1_epi64(len as i64), starts);
                let unwanted = _mm512_sllv_epi64(_mm512_set1_epi64(-1), wanted);
                let bits = _mm512_andnot_si512(unwanted, _mm512_loadu_si512(words.as_ptr().cast()));
                let counts = _mm512_cvtepi64_epi8(_mm512_popcnt_epi64(bits));
                _mm_cvtsi128_si64(_mm_sad_epu8(counts, _mm_setzero_si128())) as usize
            };
        }
        const MASKS: [[u64; 8]; 2] = [[u64::MAX; 8], [0; 8]];
        let whole = len / 64 % 8;
        let masks = &MASKS.as_flattened()[8 - whole..][..8];
        let mut count = u64::from((words[whole] & !(u64::MAX << (len % 64))).count_ones());
        for (word, mask) in words.iter().zip(masks) {
            count += u64::from((word & mask).count_ones());
        }
        count as usize
    }

    /// Returns the place of the one in `word` that has `rank` ones below it. There must be one.
    #[inline(always)]
    pub(crate) fn select_in_word(self, word: u64, rank: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: both other levels have BMI2.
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
