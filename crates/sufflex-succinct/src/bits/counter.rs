//! Counting the ones of half a line, by instructions that are chosen at run time.
#![allow(unsafe_code, reason = "a default build has neither popcnt nor AVX-512")]

/// A way to count. A value is the proof that this processor has its instructions.
///
/// They are written as assembly, since a call to a function that is compiled for them would cost as
/// much as the count. No block is `pure`, so that none can be moved ahead of its check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Counter(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Popcnt,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Default for Counter {
    /// Returns the best way.
    fn default() -> Self {
        Self::all().last().unwrap_or(Self(Kind::Portable))
    }
}

impl Counter {
    /// Lists the ways that this processor has, the best one last.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let kinds = {
            use std::arch::is_x86_feature_detected as has;
            let avx512 = has!("avx512vpopcntdq") && has!("avx512vl") && has!("avx512bw");
            [(Kind::Portable, true), (Kind::Popcnt, has!("popcnt")), (Kind::Avx512, avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let kinds = [(Kind::Portable, true)];
        kinds.into_iter().filter_map(|(kind, present)| present.then_some(Self(kind)))
    }

    /// Runs a copy of `work` in which the way is a constant.
    #[inline(always)]
    pub(super) fn run(self, mut work: impl FnMut(Self)) {
        match self.0 {
            Kind::Portable => work(Self(Kind::Portable)),
            #[cfg(target_arch = "x86_64")]
            Kind::Popcnt => work(Self(Kind::Popcnt)),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => work(Self(Kind::Avx512)),
        }
    }

    /// Counts the ones that `words` share with `masks`.
    #[inline(always)]
    pub(super) fn count_masked(self, words: &[u64; 4], masks: &[u64; 4]) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.0 == Kind::Avx512 {
            let count: usize;
            // SAFETY: the kind proves these instructions. They read the two arrays, and change only
            // the registers that are named. High registers need no `vzeroupper`.
            unsafe {
                std::arch::asm!(
                    "vmovdqu64 ymm16, [{masks}]",
                    "vpandq ymm16, ymm16, [{words}]",
                    "vpopcntq ymm16, ymm16",
                    "vpmovqb xmm16, ymm16",
                    "vpxorq xmm17, xmm17, xmm17",
                    "vpsadbw xmm16, xmm16, xmm17",
                    "vmovq {count}, xmm16",
                    words = in(reg) words,
                    masks = in(reg) masks,
                    count = lateout(reg) count,
                    out("zmm16") _,
                    out("zmm17") _,
                    options(readonly, nostack, preserves_flags),
                );
            }
            return count;
        } else if self.0 == Kind::Popcnt {
            return count_with(words, masks, |mut word| {
                // SAFETY: the kind proves POPCNT, which changes only its register and the flags.
                unsafe {
                    std::arch::asm!("popcnt {0}, {0}", inout(reg) word, options(nomem, nostack));
                }
                word as usize
            });
        }
        portable(words, masks)
    }
}

/// A caller's loop must see that this writes nothing, or it reads every field again for each query.
#[cfg_attr(target_arch = "x86_64", cold)]
#[inline]
fn portable(words: &[u64; 4], masks: &[u64; 4]) -> usize {
    count_with(words, masks, |word| word.count_ones() as usize)
}

#[inline(always)]
fn count_with(words: &[u64; 4], masks: &[u64; 4], count: impl Fn(u64) -> usize) -> usize {
    let count = |index: usize| count(words[index] & masks[index]);
    (count(0) + count(1)) + (count(2) + count(3))
}
