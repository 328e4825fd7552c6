//! The suite of [`SuffixSorter`].

use sufflex_core::{Collection, Context, Error, Symbol};
use sufflex_sais::SuffixSorter;

use crate::{Rng, naive, words};

/// Panics unless `sorter` orders many texts as comparing their suffixes does: with and without
/// breaks, in every width of symbol and of position, and whatever its buffer held.
pub fn check_suffix_sorter(mut sorter: impl SuffixSorter) {
    let (mut rng, mut all) = (Rng::new(1), Vec::from_iter(words::all_words(b"ab#", 4)));
    for len in (0..600).step_by(23) {
        all.extend([&b"ab"[..], b"abcdabcd#"].map(|set| words::repetitive(&mut rng, set, len)));
    }
    for word in &all {
        check::<u8>(&mut sorter, word, |rank| rank);
        check::<u8>(&mut sorter, word, |rank| 252 + rank);
        check::<u16>(&mut sorter, word, |rank| 85 * rank + 1);
        check::<u16>(&mut sorter, word, |rank| 21_845 * rank);
        check::<u32>(&mut sorter, word, |rank| rank);
        check::<u32>(&mut sorter, word, |rank| 0x5555_5555 * rank);
    }
    let refused = sorter.sort("abc", &mut [0u32; 2], &Context::default());
    assert!(matches!(refused, Err(Error::LengthMismatch { expected: 3, found: 2, .. })));
}

/// Reads each `#` as a break, and each other letter as `symbol` of its distance from `a`.
fn check<S: Symbol>(sorter: &mut impl SuffixSorter, word: &[u8], symbol: fn(usize) -> usize) {
    let spell = |piece: &[u8]| -> Vec<S> {
        piece.iter().map(|letter| S::from_usize(symbol(usize::from(letter - b'a')))).collect()
    };
    let text = Collection::from_pieces(word.split(|&letter| letter == b'#').map(spell));
    let (mut narrow, mut wide) = (vec![u32::MAX - 5; word.len()], vec![7u64; word.len()]);
    assert_eq!(sorter.sort(&text, &mut narrow, &Context::default()), Ok(()));
    assert_eq!(sorter.sort(&text, &mut wide, &Context::default()), Ok(()));
    assert_eq!(narrow, naive::suffix_array(text.text()), "{:?}", text.text().symbols());
    assert!(narrow.into_iter().map(u64::from).eq(wide), "{:?}", text.text().symbols());
}
