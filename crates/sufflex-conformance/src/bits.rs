//! The suites of [`BitAccess`], [`Rank`] and [`Select`].

use sufflex_succinct::{BitAccess, Rank, Select};

use crate::{Rng, words};

/// Packs `bits`, and sets the spare ones.
fn pack(bits: &[bool]) -> Vec<u64> {
    let mut words = vec![u64::MAX; bits.len() / 64 + 1];
    (0..bits.len()).for_each(|at| words[at / 64] ^= u64::from(!bits[at]) << (at % 64));
    words
}

/// Returns the words and the length of vectors of up to 2 million bits: all short ones, and long
/// ones of every density, even and uneven. The bits past the length are set, and must be ignored.
pub fn bit_vectors() -> impl Iterator<Item = (Vec<u64>, usize)> {
    let mut rng = Rng::new(3);
    let short = words::all_words(b"01", 9);
    let mut all: Vec<Vec<_>> =
        short.map(|word| word.iter().map(|&c| c == b'1').collect()).collect();
    for len in [63, 64, 65, 495, 496, 497, 512, 992, 63_487, 63_488, 63_489, 200_000] {
        for per_mille in [0, 1, 30, 500, 999, 1000] {
            all.push((0..len).map(|_| rng.below(1000) < per_mille).collect());
        }
        all.push((0..len).map(|at| at == len - 1).collect());
        all.push((0..len).map(|at| at < len / 9 || at > len - len / 7).collect());
        all.push((0..len).map(|at| at / 1500 % 5 == 3).collect());
    }
    // One long gap squeezes the other ones of a select sample into the first 256th of its span.
    for gap in [40_000..1_900_000, 300..1_990_000] {
        all.push((0..2_000_000).map(|at| !gap.contains(&at) && rng.below(8) == 0).collect());
    }
    all.into_iter().map(|bits| (pack(&bits), bits.len()))
}

fn positions(words: &[u64], len: usize, bit: u64) -> Vec<usize> {
    (0..len).filter(|at| words[at / 64] >> (at % 64) & 1 == bit).collect()
}

/// Returns every number up to a small `last`, and else about 10,000 of them, both ends included.
fn spread(last: usize) -> impl Iterator<Item = usize> {
    (0..last).step_by((last / 10_000) | 1).chain(last.saturating_sub(70)..=last)
}

/// Panics unless `bits` are the first `len` of `words`. Bit `i` is `words[i / 64] >> (i % 64) & 1`.
pub fn check_bit_access(bits: &(impl BitAccess + ?Sized), words: &[u64], len: usize) {
    assert_eq!((bits.len(), bits.is_empty()), (len, len == 0));
    assert_eq!(bits.count_ones(), positions(words, len, 1).len());
    for at in spread(len).filter(|&at| at < len) {
        assert_eq!(bits.bit(at), words[at / 64] >> (at % 64) & 1 == 1, "bit {at} of {len}");
    }
}

/// Panics unless `bits` pass [`check_bit_access`] and count the ones as a scan does.
pub fn check_rank(bits: &(impl Rank + ?Sized), words: &[u64], len: usize) {
    check_bit_access(bits, words, len);
    let (ones, places) = (positions(words, len, 1), Vec::from_iter(spread(len)));
    let mut ranks = vec![usize::MAX; places.len()];
    bits.rank_batch(&places, &mut ranks);
    for (at, batched) in places.into_iter().zip(ranks) {
        let expected = ones.partition_point(|&one| one < at);
        assert_eq!([bits.rank(at), batched], [expected; 2], "rank at {at} of {len}");
    }
}

/// Panics unless `bits` pass [`check_bit_access`] and find the ones and the zeros as a scan does.
pub fn check_select(bits: &(impl Select + ?Sized), words: &[u64], len: usize) {
    check_bit_access(bits, words, len);
    let [zeros, ones] = [0, 1].map(|bit| positions(words, len, bit));
    let ranks: Vec<_> = (0..ones.len() + 2).chain([usize::MAX]).collect();
    let mut found = vec![Some(usize::MAX); ranks.len()];
    bits.select_batch(&ranks, &mut found);
    for (rank, batched) in ranks.into_iter().zip(found) {
        let expected = ones.get(rank).copied();
        assert_eq!([bits.select(rank), batched], [expected; 2], "one {rank} in {len} bits");
    }
    for rank in spread(zeros.len() + 1).chain([usize::MAX]) {
        assert_eq!(bits.select_zero(rank), zeros.get(rank).copied(), "zero {rank} in {len} bits");
    }
}
