//! Published answers.

use sufflex_core::{Context, Error};
use sufflex_quasi::*;

/// Christou et al., "Efficient seed computation revisited", Table 1.
#[test]
fn table_one() {
    type Build = fn(&[u8], &Context) -> Result<Vec<u32>, Error>;
    let rows: [(Build, [u32; 16]); 9] = [
        (period_array, [1, 2, 2, 3, 3, 3, 3, 7, 7, 10, 10, 11, 11, 11, 11, 11]),
        (suffix_period_array, [11, 11, 11, 11, 11, 11, 7, 7, 7, 3, 3, 3, 3, 3, 2, 1]),
        (border_array, [0, 0, 1, 1, 2, 3, 4, 1, 2, 0, 1, 1, 2, 3, 4, 5]),
        (cover_array, [1, 2, 3, 4, 5, 3, 4, 8, 9, 10, 11, 12, 13, 14, 15, 16]),
        (longest_cover_array, [0, 0, 0, 0, 0, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        (left_seed_array, [1, 2, 2, 3, 3, 3, 3, 4, 4, 10, 10, 11, 11, 11, 11, 11]),
        (left_seed_array_by_deque, [1, 2, 2, 3, 3, 3, 3, 4, 4, 10, 10, 11, 11, 11, 11, 11]),
        (longest_left_seed_array, [0, 0, 2, 3, 4, 5, 6, 7, 8, 0, 10, 11, 12, 13, 14, 15]),
        (seed_array, [1, 2, 2, 3, 3, 3, 3, 4, 4, 8, 8, 8, 8, 8, 8, 11]),
    ];
    for (build, row) in rows {
        assert_eq!(build(b"abaabaaabbaabaab", &Context::default()).unwrap(), row);
    }
}

#[test]
fn numbers_of_seeds() {
    let known =
        [("abaabaaabbaabaab", 21, 6), ("aabaababaabaaba", 40, 1), ("aaabaabaabaaabaaba", 51, 2)];
    for (word, count, shortest) in known {
        let seeds = all_seeds(word.as_bytes(), &Context::default()).unwrap();
        let len = seeds.packages().map(|package| package.min_len).min().unwrap();
        assert_eq!((seeds.count(), seeds.of_len(len).count()), (count, shortest), "{word}");
    }
}

#[test]
fn seed_lengths_have_holes() {
    let count = |len| seeds_of_len(b"aabab", len, &Context::default()).unwrap().len();
    assert_eq!([0, 1, 2, 3, 4, 5, 6, usize::MAX].map(count), [0, 0, 0, 1, 0, 1, 0, 0]);
}

#[test]
fn a_long_result_does_not_prove_the_precondition() {
    let long = |word: &[u8], min_len| shortest_long_seed(word, min_len, &Context::default());
    assert_eq!(long(b"aaaa", 3), Ok(0..3));
    assert_eq!([long(b"aaaa", 0), long(b"aaaa", usize::MAX)], [Ok(0..1), Ok(0..3)]);
    assert_eq!(long(b"babbabbbabbbbabbabb", 11).unwrap().len(), 12);
    assert!(is_seed(b"babbabbbabbbbabbabb", b"bbabb"));
}
