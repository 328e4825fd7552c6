use sufflex_core::{Collection, Context, Error, Symbol, Text};
use sufflex_dedup::{Keep, duplicates};
use sufflex_testkit::{Broken, check, words};

use crate::{KEEPS, naive_cuts};

fn assert_right<S: Symbol>(text: Text<'_, S>, min_len: usize) {
    for keep in KEEPS {
        let cuts: Vec<_> = duplicates(text, min_len, keep, &Context::default()).unwrap().collect();
        assert_eq!(cuts, naive_cuts(text, min_len, keep), "{text:?} {min_len} {keep:?}");
    }
}

#[test]
fn all_short_words() {
    for word in words::all_words(b"a\0#", 7) {
        (1..=3).for_each(|min_len| assert_right(words::with_breaks(&word).text(), min_len));
    }
}

#[test]
fn repetitive_words_of_every_width() {
    fn property(word: Broken, min_len: u8) {
        fn widened<S: Symbol>(word: &[u8], widen: fn(u8) -> S) -> Collection<S> {
            let pieces = word.split(|&letter| letter == b'#');
            Collection::from_pieces(
                pieces.map(|p| p.iter().copied().map(widen).collect::<Vec<_>>()),
            )
        }
        let min_len = 1 + usize::from(min_len % 12);
        assert_right(word.collection().text(), min_len);
        assert_right(widened(&word.0, |letter| u16::from(letter) << 8).text(), min_len);
        assert_right(widened(&word.0, |letter| u32::from(letter) << 24).text(), min_len);
    }
    check(300, 300, property as fn(Broken, u8));
}

#[test]
fn tokens_are_never_split() {
    let documents = Collection::from_pieces([&[0x0100u16, 0x0302][..], &[0x0201]]);
    assert_eq!(duplicates(&documents, 1, Keep::None, &Context::default()).unwrap().count(), 0);
}

#[test]
fn the_budget_is_kept() {
    let context = Context::default().with_memory_budget(1000);
    let refused = duplicates(&[0u8; 1000], 5, Keep::First, &context).err();
    assert!(matches!(refused, Some(Error::Memory { .. })));
}
