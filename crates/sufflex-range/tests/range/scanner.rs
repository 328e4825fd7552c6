//! Hashing, and the sorting behind it.

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_range::{Bridges, Pair, RangeLcp, Scanner};
use sufflex_sais::SuffixArrays;
use sufflex_testkit::{Broken, Repetitive, Rng, check, words};

use crate::naive;

fn conforms<S: Symbol>(scanner: &mut Scanner, text: Text<'_, S>) {
    let (all, context, len) = (naive::bridges(text), &Context::default(), text.len());
    let optimal = Bridges::new(SuffixArrays::new(text).unwrap().view(), context).unwrap();
    for (reach, min_len) in [(len, 0), (len, 4), (len / 3, 1), (len / 2, 2), (len / 4, 9)] {
        let expected = naive::highest(&all, 0..reach).filter(|best| best.len >= min_len);
        assert_eq!(scanner.highest(text, reach, min_len, context), Ok(expected), "{text:?}");
        let near = optimal.iter().filter(|b| b.len >= min_len && b.second - b.first <= reach);
        let found: Bridges = scanner.bridges(text, reach, min_len, context).unwrap();
        assert!(found.iter().eq(near), "{reach}, {min_len}, {text:?}");
    }
}

#[test]
fn every_short_word_with_one_scanner() {
    let mut scanner = Scanner::new();
    for word in words::all_words(b"ab", 10).chain(words::all_words(b"a\0#", 7)) {
        conforms(&mut scanner, words::with_breaks(&word).text());
    }
}

#[test]
fn longer_words() {
    fn property(Repetitive(word): Repetitive, broken: Broken) {
        let mut scanner = Scanner::new();
        let wide: Vec<u32> = word.iter().map(|&letter| u32::from(letter) << 24).collect();
        conforms(&mut scanner, Text::new(&word));
        conforms(&mut scanner, broken.collection().text());
        conforms(&mut scanner, Text::new(&wide));
    }
    check(100, 250, property as fn(_, _));
}

#[test]
fn texts_on_which_hashing_gives_up() {
    // A long run, then shorter ones whose grams all match and never win.
    let runs = (0..300)
        .flat_map(|run| [vec![b'a'; 300 - run % 2], vec![b'b' + (run % 100) as u8]].concat());
    let growing = (1..400).flat_map(|run| [vec![b'a'; run], vec![b'b']].concat());
    let mixed = words::repetitive(&mut Rng::new(3), b"ab", 60_000);
    for text in [runs.collect(), growing.collect(), words::thue_morse(60_000), mixed] {
        let found = Scanner::new().highest(&text, text.len(), 1, &Context::default());
        assert_eq!(found, Ok(Pair::new(&text).longest_repeat(0..text.len())));
    }
}

#[test]
fn the_budget_is_kept() {
    let text = words::random(&mut Rng::new(4), b"acgt", 20_000);
    let within = |bytes| {
        Scanner::new().highest(&text, text.len(), 1, &Context::default().with_memory_budget(bytes))
    };
    assert_eq!(within(250_000), Ok(Pair::new(&text).longest_repeat(0..text.len())));
    assert!(matches!(within(20_000), Err(Error::Memory { .. })));
}
