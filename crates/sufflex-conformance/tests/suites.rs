//! Every trait holds through each pointer, and each suite refuses a structure of another input.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use sufflex_absent::{Letters, MinimalFragments};
use sufflex_automata::Trie;
use sufflex_conformance::*;
use sufflex_core::Context;
use sufflex_intervals::{DirectLce, SuffixEngine, SuffixIndex};
use sufflex_range::{BridgeIndex, Bridges, Pair, Staircases};
use sufflex_sais::Sais;
use sufflex_succinct::{BinarySearch, BlockedMin, CompactLcp, RankSelect};

/// Checks `build` against what it was built from through three pointers, and then against another.
macro_rules! through_pointers {
    ($check:ident, $build:expr, ($($right:expr),+), ($($wrong:expr),+)) => {
        $check(&&$build, $($right),+);
        $check(&Box::new($build), $($right),+);
        $check(&Arc::new($build), $($right),+);
        assert!(catch_unwind(AssertUnwindSafe(|| $check(&$build, $($wrong),+))).is_err());
    };
}

#[test]
fn the_traits_of_texts() {
    let (text, other, all) = (Text::new(b"abaabbab"), Text::new(b"abaabbaa"), &ranges(8));
    let (index, words) = (|| SuffixIndex::new(text).unwrap(), &patterns(text));
    through_pointers!(check_engine, SuffixEngine(index()), (text), (other));
    through_pointers!(check_pattern_search, index(), (text, words), (other, words));
    through_pointers!(check_lce, DirectLce::new(text), (text, all), (other, all));
    through_pointers!(check_range_lcp, Pair::new(text), (text, all), (other, all));
    let letters = Letters::new(b"ab").unwrap();
    let absent = || MinimalFragments::new(text, &letters, &Context::default()).unwrap();
    through_pointers!(check_shortest_absent, absent(), (text, b"ab", all), (other, b"ab", all));
}

#[test]
fn the_traits_of_numbers() {
    let (values, other) = (&[3, 1, 400, 1], &[3, 2, 400, 1]);
    through_pointers!(check_lcp_access, CompactLcp::new(values), (values), (other));
    through_pointers!(check_range_min, BlockedMin::new(&values[..]), (values), (other));
    through_pointers!(check_rank, RankSelect::new([6], 5), (&[6], 5), (&[5], 5));
    through_pointers!(check_select, RankSelect::new([6], 5), (&[6], 5), (&[5], 5));
    let [key, other] = [7, 8].map(|key| [Neighbour { key, value: 0 }]);
    through_pointers!(check_predecessor, BinarySearch::new(vec![7u32]), (&key), (&other));
}

#[test]
fn range_maxima() {
    let [points, other] = [2, 3].map(|len| [Bridge { first: 1, second: 4, len }]);
    let context = &Context::default();
    let bridges = &Bridges::<u32>::from_points(6, points, context).unwrap();
    let build = || Staircases::<u32>::new(bridges, context).unwrap();
    through_pointers!(check_range_max, build(), (&points, 6), (&other, 6));
    let shared = BridgeIndex::<Arc<Staircases>>::with_bridges(bridges, context).unwrap();
    assert_eq!(shared.range_lcp(0..6), BridgeIndex::with_maxima(bridges, &build()).range_lcp(0..6));
}

#[test]
fn automata() {
    let build = || Trie::new(&[b"ab", b"ba"], &Context::default()).unwrap();
    let [words, other] = [b"ba", b"bb"].map(|word| BTreeSet::from([b"ab".to_vec(), word.to_vec()]));
    through_pointers!(check_automaton, build(), (&words), (&other));
}

#[test]
fn sorters() {
    check_suffix_sorter(&Sais::new());
    check_suffix_sorter(Box::new(&mut Arc::new(Sais::new())));
}
