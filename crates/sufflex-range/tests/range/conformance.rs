//! Every `RangeLcp`.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sufflex_conformance::{check_range_lcp, ranges};
use sufflex_core::{Context, Error, Position, SuffixView, Symbol, Text};
use sufflex_range::{
    Base1, Base2, BridgeIndex, Bridges, LinearRange, NestedGrids, Pair, PersistentVeb, RangeLcp,
    SparseTable, VebLinearRange,
};
use sufflex_sais::SuffixArrays;
use sufflex_testkit::{Broken, Repetitive, Rng, check, words};

type Methods<'a> = Vec<(&'static str, Box<dyn RangeLcp + 'a>)>;

/// Builds every method that suits a text of any length.
pub(crate) fn scalable<S: Symbol, I: Position>(view: SuffixView<'_, S, I>) -> Methods<'_> {
    let context = &Context::default();
    let bridges = Bridges::new(view, context).unwrap();
    let veb = BridgeIndex::<PersistentVeb>::with_bridges(&bridges, context).unwrap();
    let grids = BridgeIndex::<NestedGrids>::with_bridges(&bridges, context).unwrap();
    vec![
        ("NestedGrids", Box::new(grids)),
        ("VebLinearRange", Box::new(VebLinearRange::new(view, context).unwrap())),
        ("LinearRange", Box::new(LinearRange::new(view, context).unwrap())),
        ("Pair", Box::new(Pair::new(view.text()))),
        ("Staircases", Box::new(BridgeIndex::new(view, context).unwrap())),
        ("PersistentVeb", Box::new(veb)),
        ("long repeats", Box::new(BridgeIndex::with_min_len(view, 3, context).unwrap())),
    ]
}

fn methods<S: Symbol, I: Position>(view: SuffixView<'_, S, I>) -> Methods<'_> {
    let (mut methods, context) = (scalable(view), &Context::default());
    methods.push(("Base1", Box::new(Base1::new(view, context).unwrap())));
    let swapped = LinearRange::with_minima(view, SparseTable::new(view.lcp()), context);
    methods.push(("LinearRange over a sparse table", Box::new(swapped.unwrap())));
    methods.push(("from a text", Box::new(BridgeIndex::from_text(view.text(), context).unwrap())));
    methods.push(("Base2", Box::new(Base2::new(view.text(), context).unwrap())));
    methods
}

fn conforms<S: Symbol, I: Position>(text: Text<'_, S>, ranges: &[Range<usize>]) {
    let arrays = SuffixArrays::<S, I>::with_context(text, &Context::default()).unwrap();
    for (name, method) in methods(arrays.view()) {
        let check = AssertUnwindSafe(|| check_range_lcp(&method, text, ranges));
        assert!(catch_unwind(check).is_ok(), "{name}");
    }
}

#[test]
fn every_range_of_every_short_word() {
    for word in words::all_words(b"ab", 9).chain(words::all_words(b"ab#", 6)) {
        conforms::<u8, u32>(words::with_breaks(&word).text(), &ranges(word.len()));
    }
}

#[test]
fn repetitive_words() {
    fn property(Repetitive(word): Repetitive) {
        conforms::<u8, u32>((&word).into(), &ranges(word.len()));
    }
    check(120, 200, property as fn(_));
}

#[test]
fn words_with_breaks_in_wide_positions() {
    fn property(word: Broken) {
        conforms::<u8, u64>(word.collection().text(), &ranges(word.0.len()));
    }
    check(80, 150, property as fn(_));
}

#[test]
fn wide_symbols() {
    fn property(Repetitive(word): Repetitive) {
        let short: Vec<u16> = word.iter().map(|&letter| u16::from(letter - b'a') << 8).collect();
        let long: Vec<u32> = word.iter().map(|&letter| u32::from(letter - b'a') << 30).collect();
        conforms::<u16, u32>((&short).into(), &ranges(word.len()));
        conforms::<u32, u32>((&long).into(), &ranges(word.len()));
    }
    check(30, 80, property as fn(_));
}

#[test]
fn mississippi() {
    let arrays = SuffixArrays::new("mississippi").unwrap();
    let ranges = [0..11, 1..5, 0..4, 2..6, 5..11, 7..11, 0..3];
    for (name, method) in methods(arrays.view()) {
        let lens = ranges.clone().map(|range| method.range_lcp(range).map_or(0, |best| best.len));
        let expected = [4, 4, 1, 3, 1, 1, 0].map(|len| len * usize::from(len >= method.min_len()));
        assert_eq!(lens, expected, "{name}");
    }
}

#[test]
fn a_repeat_is_found_under_many_bridges_that_run_past_the_range() {
    // Each prefix of the last copy occurs earlier, and the longer ones start later.
    let last = words::random(&mut Rng::new(1), b"abcdefghijklmnop", 40);
    let earlier = (0..12).flat_map(|skip| [&last[skip..14 + 2 * skip], b"z"].concat());
    let word: Vec<u8> = earlier.chain(last.iter().copied()).collect();
    let ends = word.len() - 40..=word.len();
    conforms::<u8, u32>((&word).into(), &ends.map(|end| 0..end).collect::<Vec<_>>());
}

#[test]
fn a_range_outside_the_text_panics() {
    let arrays = SuffixArrays::new("abab").unwrap();
    for (name, method) in methods(arrays.view()) {
        for (start, end) in [(0, 5), (3, 2)] {
            assert!(
                catch_unwind(AssertUnwindSafe(|| method.range_lcp(start..end))).is_err(),
                "{name}"
            );
        }
    }
}

#[test]
fn the_table_refuses_a_long_text_and_a_small_budget() {
    let (text, context) = (vec![0u8; Base2::MAX_LEN + 1], Context::default());
    assert!(matches!(Base2::new(&text, &context), Err(Error::TooLong { .. })));
    let refusal = Base2::new(&text[..1000], &context.with_memory_budget(1 << 20));
    assert!(matches!(refusal, Err(Error::Memory { .. })));
}

#[test]
fn the_methods_agree_on_texts_that_fill_their_deeper_levels() {
    let rng = &mut Rng::new(2);
    for word in [words::fibonacci(9000), words::random(rng, b"acgt", 20_000)] {
        let arrays = SuffixArrays::new(&word).unwrap();
        let (methods, ranges) = (scalable(arrays.view()), ranges(word.len()));
        let expected = Pair::new(&word).range_lcp_batch(&ranges);
        for (name, method) in methods.iter().filter(|(_, method)| method.min_len() == 1) {
            assert!(method.range_lcp_batch(&ranges) == expected, "{name}");
        }
    }
}
