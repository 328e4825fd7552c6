//! The optimal bridges.

use sufflex_core::{Context, Error, Text};
use sufflex_range::{Bridge, BridgeIndex, Bridges, PersistentVeb, RangeLcp};
use sufflex_sais::SuffixArrays;
use sufflex_testkit::{Broken, Repetitive, check, words};

use crate::naive;

fn bridges<'a>(text: impl Into<Text<'a>>, min_len: usize) -> Vec<Bridge> {
    let arrays = SuffixArrays::new(text).unwrap();
    Bridges::with_min_len(arrays.view(), min_len, &Context::default()).unwrap().iter().collect()
}

fn equal_their_definition(text: Text<'_>) {
    let mut expected = naive::optimal(&naive::bridges(text));
    for min_len in [0, 2, 5] {
        expected.retain(|bridge| bridge.len >= min_len);
        assert_eq!(bridges(text, min_len), expected, "{:?}", text.symbols());
    }
}

#[test]
fn of_every_short_word() {
    for word in words::all_words(b"ab", 11).chain(words::all_words(b"abc#", 6)) {
        equal_their_definition(words::with_breaks(&word).text());
    }
}

#[test]
fn of_longer_words() {
    fn property(Repetitive(word): Repetitive, broken: Broken) {
        equal_their_definition((&word).into());
        equal_their_definition(broken.collection().text());
    }
    check(60, 110, property as fn(_, _));
}

#[test]
fn known_lists_and_counts() {
    let listed = |text: &str| {
        let mut list: Vec<_> =
            bridges(text, 1).iter().map(|b| (b.first, b.second, b.len)).collect();
        list.sort_unstable();
        list
    };
    let expected = [(1, 4, 4), (2, 3, 1), (2, 5, 3), (3, 5, 1), (3, 6, 2), (5, 6, 1), (8, 9, 1)];
    assert_eq!(listed("mississippi"), expected);
    assert_eq!(listed("aaaa"), [(0, 1, 3), (1, 2, 2), (2, 3, 1)]);
    let count = |len, min_len| bridges(&words::fibonacci(len), min_len).len();
    assert_eq!([13, 21, 34, 55, 2000].map(|len| count(len, 1)), [17, 37, 76, 150, 13210]);
    assert_eq!([1, 12, 20].map(|min_len| count(20_000, min_len)), [185_118, 142_047, 131_036]);
}

#[test]
fn one_letter_repeated() {
    let len = 300_000;
    let expected = (1..len).map(|second| Bridge { first: second - 1, second, len: len - second });
    assert!(bridges(&vec![b'a'; len], 1).into_iter().eq(expected));
}

#[test]
fn an_index_that_would_not_fit_is_refused() {
    let text = words::fibonacci(20_000);
    let arrays = SuffixArrays::new(&text).unwrap();
    let allowing = |per_letter: u64| Context::default().with_memory_budget(per_letter * 20_000);
    for per_letter in [1, 48, 200] {
        let refusal = BridgeIndex::new(arrays.view(), &allowing(per_letter));
        assert!(matches!(refusal, Err(Error::Memory { .. })), "{per_letter}");
    }
    assert!(
        BridgeIndex::new(arrays.view(), &allowing(400)).unwrap().size_in_bytes() > 100 * 20_000
    );
    let bridges = Bridges::new(arrays.view(), &allowing(400)).unwrap();
    let refusal = BridgeIndex::<PersistentVeb>::with_bridges(&bridges, &allowing(400));
    assert!(matches!(refusal, Err(Error::Memory { .. })));
}
