//! Counting and finding the ones of a bit vector.

mod counter;
#[cfg(feature = "save")]
mod file;
mod line;
mod pages;
mod rank_select;
mod samples;
#[cfg(feature = "sucds")]
mod sucds;

use std::ops::Range;

#[cfg(feature = "sucds")]
pub use self::sucds::{DArrayRankSelect, SArrayRankSelect, SucdsRankSelect};
pub use rank_select::RankSelect;

/// A fixed vector of bits.
pub trait BitAccess {
    /// Returns the number of bits.
    fn len(&self) -> usize;

    /// Returns the number of ones.
    fn count_ones(&self) -> usize;

    /// Returns the bit at `position`, and panics if there is none.
    fn bit(&self, position: usize) -> bool;

    /// Returns the memory that the bits and their index take.
    fn size_in_bytes(&self) -> usize;

    /// Tells whether there is no bit.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Counts the ones before a position.
pub trait Rank: BitAccess {
    /// Returns the number of ones in `0..position`. The rest of them are zeros.
    ///
    /// # Panics
    /// If `position` is more than the length.
    fn rank(&self, position: usize) -> usize;

    /// Fills `ranks` with the [`rank`](Self::rank) of each of `positions`, which lets an
    /// implementation overlap the cache misses.
    ///
    /// # Panics
    /// If the two slices differ in length, or a position is more than the length.
    fn rank_batch(&self, positions: &[usize], ranks: &mut [usize]) {
        batch(positions, ranks, |_| (), |position| self.rank(position));
    }
}

/// Finds a one, or a zero, by its number.
pub trait Select: BitAccess {
    /// Returns the position of the one that has `rank` ones before it, if there are that many.
    fn select(&self, rank: usize) -> Option<usize>;

    /// Returns the position of the zero that has `rank` zeros before it, if there are that many.
    ///
    /// Unless an implementation has a faster way, it takes O(log n) calls of
    /// [`select`](Self::select).
    fn select_zero(&self, rank: usize) -> Option<usize> {
        let is_before = |one| self.select(one).is_some_and(|position| position - one <= rank);
        let ones = self.count_ones();
        (rank < self.len() - ones).then(|| rank + first_not(0..ones, is_before))
    }

    /// Fills `positions` with the [`select`](Self::select) of each of `ranks`, which lets an
    /// implementation overlap the cache misses.
    ///
    /// # Panics
    /// If the two slices differ in length.
    fn select_batch(&self, ranks: &[usize], positions: &mut [Option<usize>]) {
        batch(ranks, positions, |_| (), |rank| self.select(rank));
    }
}

sufflex_core::forward! {
    impl[] BitAccess {
        fn len(&self) -> usize;
        fn count_ones(&self) -> usize;
        fn bit(&self, position: usize) -> bool;
        fn size_in_bytes(&self) -> usize;
        fn is_empty(&self) -> bool;
    }
}

sufflex_core::forward! {
    impl[] Rank {
        fn rank(&self, position: usize) -> usize;
        fn rank_batch(&self, positions: &[usize], ranks: &mut [usize]);
    }
}

sufflex_core::forward! {
    impl[] Select {
        fn select(&self, rank: usize) -> Option<usize>;
        fn select_zero(&self, rank: usize) -> Option<usize>;
        fn select_batch(&self, ranks: &[usize], positions: &mut [Option<usize>]);
    }
}

/// Answers each query, having called `prefetch` on it some queries earlier.
#[inline(always)]
fn batch<T>(
    queries: &[usize],
    answers: &mut [T],
    prefetch: impl Fn(usize),
    answer: impl Fn(usize) -> T,
) {
    const AHEAD: usize = 32;
    assert_eq!(queries.len(), answers.len(), "a batch needs one slot for each query");
    queries.iter().take(AHEAD).for_each(|&query| prefetch(query));
    for (index, (&query, slot)) in queries.iter().zip(answers).enumerate() {
        if let Some(&later) = queries.get(index + AHEAD) {
            prefetch(later);
        }
        *slot = answer(query);
    }
}

/// Returns the first of `range` for which `is_before` fails, or its end.
#[inline(always)]
fn first_not(range: Range<usize>, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut first, mut len) = (range.start, range.len());
    while len > 0 {
        let half = len / 2;
        first += std::hint::select_unpredictable(is_before(first + half), len - half, 0);
        len = half;
    }
    first
}

/// Panics unless `words` hold `len` bits.
fn check_words(words: &[u64], len: usize) {
    assert!(len.div_ceil(64) <= words.len(), "{} words do not hold {len} bits", words.len());
}

#[cold]
#[track_caller]
fn out_of_bounds(position: usize, len: usize) -> ! {
    panic!("position {position} is outside a vector of {len} bits")
}
