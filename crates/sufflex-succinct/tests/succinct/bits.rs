//! Every `Rank` and `Select`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sufflex_conformance::{bit_vectors, check_rank, check_select};
use sufflex_succinct::{BitAccess, Rank, RankSelect, Select};

fn conforms<B: Rank + Select>(build: fn(Vec<u64>, usize) -> B) {
    for (words, len) in bit_vectors() {
        let built = build(words.clone(), len);
        check_rank(&built, &words, len);
        check_select(&built, &words, len);
    }
    let built = build(vec![1], 5);
    assert!(catch_unwind(AssertUnwindSafe(|| built.rank(6))).is_err());
    assert!(catch_unwind(|| build(vec![0], 5).rank(6)).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| built.bit(5))).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| built.rank_batch(&[1], &mut []))).is_err());
    assert!(catch_unwind(|| build(vec![1], 65).len()).is_err());
}

#[test]
fn our_own_conforms() {
    conforms(RankSelect::new);
}

#[test]
fn collected_bits_conform() {
    for (words, len) in bit_vectors().filter(|&(_, len)| len < 1000) {
        let bits: RankSelect = (0..len).map(|at| words[at / 64] >> (at % 64) & 1 == 1).collect();
        check_rank(&bits, &words, len);
    }
}

#[cfg(feature = "sucds")]
#[test]
fn sucds_conforms() {
    conforms(sufflex_succinct::SucdsRankSelect::new);
    conforms(sufflex_succinct::DArrayRankSelect::new);
    conforms(sufflex_succinct::SArrayRankSelect::new);
}

#[test]
fn the_index_takes_under_four_percent_at_any_density() {
    let len = 1 << 22;
    for ones in 0..=64 {
        let words = vec![u64::MAX.unbounded_shr(64 - ones); len / 64];
        assert!(RankSelect::new(words, len).size_in_bytes() * 8 * 100 < len * 104, "{ones}");
    }
}
