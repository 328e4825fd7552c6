use sufflex_absent::{Letters, ShortestAbsentWords, shortest_absent_word};
use sufflex_core::{Context, Symbol, Text};
use sufflex_testkit::{Broken, Rng, check, words};

use crate::naive::{self, de_bruijn, widen, widened};

fn agree<S: Symbol>(text: Text<'_, S>, letters: &[S]) {
    let (mut expected, len) = (naive::minimal(text, letters), naive::shortest_len(text, letters));
    expected.retain(|word| word.len() == len);
    let (letters, context) = (Letters::new(letters).unwrap(), Context::default());
    let all = ShortestAbsentWords::new(text, &letters, &context).unwrap();
    assert_eq!((all.word_len(), all.count()), (len, expected.len() as u64), "{text:?}");
    assert_eq!(all.iter().collect::<Vec<_>>(), expected);
    assert_eq!(shortest_absent_word(text, &letters, &context).unwrap(), expected[0]);
}

#[test]
fn all_short_words() {
    words::all_words(b"ab", 11).for_each(|word| agree(Text::new(&word), b"ab"));
    for word in words::all_words(b"abc#", 6) {
        for letters in [&b"abc"[..], b"ac", b"b"] {
            agree(words::with_breaks(&word).text(), letters);
        }
    }
}

#[test]
fn breaks_beside_the_letter_zero_in_every_width() {
    fn property(Broken(word): Broken) {
        agree::<u8>(widened(&word).text(), &widen(b"ab"));
        agree::<u16>(widened(&word).text(), &widen(b"abc"));
        agree::<u32>(widened(&word).text(), &widen(b"ad"));
    }
    check(40, 150, property as fn(_));
}

#[test]
fn a_large_alphabet_whose_letters_all_occur() {
    let (rng, letters) = (&mut Rng::new(1), (0..40).collect::<Vec<u8>>());
    agree(Text::new(&[words::random(rng, &letters, 60), letters.clone()].concat()), &letters);
    // A table of all pairs would have 10¹⁰ entries.
    let tokens: Vec<u32> = (0..100_000).collect();
    let letters = Letters::of(&tokens).unwrap();
    let all = ShortestAbsentWords::new(&tokens, &letters, &Context::default()).unwrap();
    assert_eq!(all.count(), 100_000 * 100_000 - 99_999);
    assert!(all.iter().take(2).eq([[0, 0], [0, 2]]));
}

#[test]
fn a_de_bruijn_word_without_its_last_letter_lacks_one_word() {
    for (sigma, order) in [(2, 3), (2, 21), (3, 11), (4, 8), (4, 9), (20, 4)] {
        let text = de_bruijn(sigma, order);
        let letters = Letters::of(&text).unwrap();
        let words = |text: &[u8]| ShortestAbsentWords::new(text, &letters, &Context::default());
        assert_eq!(words(&text).unwrap().word_len(), order + 1);
        assert!(words(&text[..text.len() - 1]).unwrap().iter().eq([&text[text.len() - order..]]));
    }
}

#[test]
fn a_break_is_not_the_letter_zero() {
    assert_eq!(Letters::of(words::with_breaks(b"b#a").text()), Letters::new(b"abba"));
    assert_eq!(Letters::of(b"b\0").unwrap().as_slice(), b"\0b");
    assert!(Letters::of(words::with_breaks(b"##").text()).is_err());
}
