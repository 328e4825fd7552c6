//! The suites of [`PatternSearch`] and [`Lce`].

use std::ops::Range;

use sufflex_core::{Context, Symbol, Text};
use sufflex_intervals::{Lce, PatternSearch};

use crate::naive;

/// Panics unless `search` reads `text` and its suffix array, and ranks `patterns` as a scan does.
pub fn check_pattern_search<S: Symbol>(
    search: &impl PatternSearch<S>,
    text: Text<'_, S>,
    patterns: &[Vec<S>],
) {
    assert_eq!(search.suffix_count(), text.len());
    for (rank, start) in naive::suffix_array(text).into_iter().enumerate() {
        let rest = &text.symbols()[start as usize..];
        assert_eq!(search.start(rank), start as usize, "the start of rank {rank} in {text:?}");
        assert_eq!(search.symbols(start as usize, 3), &rest[..rest.len().min(3)]);
        assert!(
            rest[0] != S::ZERO || search.is_break(start as usize) == text.is_break(start as usize)
        );
    }
    let ranks = |pattern: &Vec<S>| {
        let suffixes = || (0..text.len()).map(|at| text.suffix(at));
        let below = suffixes().filter(|&suffix| suffix < &pattern[..]).count();
        below..below + suffixes().filter(|suffix| suffix.starts_with(pattern)).count()
    };
    let expected: Vec<_> = patterns.iter().map(ranks).collect();
    for (pattern, expected) in patterns.iter().zip(&expected) {
        assert_eq!(&search.ranks(pattern), expected, "{pattern:?} in {text:?}");
    }
    for count in [0, 1, 9, patterns.len()].map(|count| count.min(patterns.len())) {
        let batch = search.batch_ranks(&patterns[..count], &Context::default());
        assert_eq!(batch.as_deref(), Ok(&expected[..count]), "a batch in {text:?}");
    }
}

/// Panics unless `extensions` agree with comparing `text` from the two ends of each of `ranges`.
pub fn check_lce<S: Symbol>(
    extensions: &(impl Lce + ?Sized),
    text: Text<'_, S>,
    ranges: &[Range<usize>],
) {
    for &Range { start, end } in ranges {
        let found = [extensions.lce(start, end), extensions.lce(end, start)];
        assert_eq!(found, [naive::lce(text, start, end); 2], "{start} and {end} in {text:?}");
    }
}
