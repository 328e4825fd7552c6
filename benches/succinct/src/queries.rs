//! Loops over queries, as contenders.

use std::cell::Cell;

use sufflex_bench::{Contender, call};

/// The queries of one round.
pub(crate) const COUNT: usize = 1 << 19;

/// The sum of the answers to one list of queries, on which all contenders must agree.
#[derive(Default)]
pub(crate) struct Agreed(Cell<Option<usize>>);

impl Agreed {
    /// Measures `total`, which answers every query and returns the sum.
    pub(crate) fn contender<'a>(&'a self, mut total: impl FnMut() -> usize + 'a) -> Contender<'a> {
        call(move || {
            let sum = total();
            assert_eq!(self.0.replace(Some(sum)).unwrap_or(sum), sum, "the answers differ");
        })
    }
}

/// Sums the answers.
#[inline(always)]
pub(crate) fn each<Q: Copy>(queries: &[Q], answer: impl Fn(Q) -> usize) -> usize {
    let mut sum = 0;
    for &query in queries {
        sum += answer(query);
    }
    sum
}

/// Sums the answers, and tells `prefetch` of each query well before its turn.
#[inline(always)]
pub(crate) fn each_prefetched(
    queries: &[usize],
    prefetch: impl Fn(usize),
    answer: impl Fn(usize) -> usize,
) -> usize {
    let mut sum = 0;
    for (index, &query) in queries.iter().enumerate() {
        if let Some(&later) = queries.get(index + 32) {
            prefetch(later);
        }
        sum += answer(query);
    }
    sum
}

/// Runs a copy of `work` in which all inlined code may use POPCNT, BMI and AVX2. The peers choose
/// their instructions when they are compiled, so this is near to what `target-cpu` gives them.
#[inline(always)]
#[allow(unsafe_code, reason = "the instructions are found at run time")]
pub(crate) fn with_bit_instructions(work: impl Fn() -> usize) -> usize {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        #[target_feature(enable = "avx2,popcnt,lzcnt,bmi1,bmi2")]
        fn tuned(work: impl Fn() -> usize) -> usize {
            work()
        }
        if has!("avx2") && has!("popcnt") && has!("lzcnt") && has!("bmi1") && has!("bmi2") {
            // SAFETY: the processor has every feature that `tuned` asks for.
            return unsafe { tuned(work) };
        }
    }
    work()
}
