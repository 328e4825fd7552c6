//! The text view against its definition.

use sufflex_core::{Collection, Error};
use sufflex_testkit::{Rng, naive, words};

#[test]
fn breaks_and_pieces_of_every_slice_match_a_scan() {
    let mut rng = Rng::new(1);
    for (len, one_in) in [(0, 1), (1, 1), (64, 3), (512, 40), (513, 2), (1536, 700), (3000, 300)] {
        let is_break: Vec<bool> = (0..len).map(|_| rng.below(one_in) == 0).collect();
        let all = Collection::new(vec![0u8; len], (0..len).filter(|&at| is_break[at])).unwrap();
        for range in (0..20).map(|_| rng.range_in(len)).chain([0..len, len..len]) {
            let (text, flags) = (all.text().slice(range.clone()), &is_break[range]);
            let breaks: Vec<usize> = (0..flags.len()).filter(|&at| flags[at]).collect();
            assert_eq!(text.breaks().collect::<Vec<_>>(), breaks);
            assert_eq!((text.break_count(), text.has_breaks()), (breaks.len(), !breaks.is_empty()));
            assert!(text.pieces().flatten().eq((0..flags.len()).filter(|&at| !flags[at])));
            for at in 0..=flags.len() {
                let end = breaks.iter().copied().find(|&end| end >= at).unwrap_or(flags.len());
                assert_eq!(text.piece_end(at), end);
                assert_eq!(text.letter(at).is_some(), end > at);
                assert_eq!(text.letter_before(at).is_some(), at > 0 && !flags[at - 1]);
            }
        }
    }
}

#[test]
fn common_prefix_stops_at_breaks_but_not_at_the_letter_zero() {
    for word in words::all_words(b"\0a#", 7).chain([[b"\0a".repeat(20), b"#\0a".to_vec()].concat()])
    {
        let collection = words::with_breaks(&word);
        let text = collection.text();
        for (a, b) in (0..word.len()).flat_map(|a| (0..word.len()).map(move |b| (a, b))) {
            assert_eq!(text.common_prefix(a, b, usize::MAX), naive::lce(text, a, b));
            assert_eq!(text.common_prefix(a, b, 2), naive::lce(text, a, b).min(2));
        }
    }
}

#[test]
fn wide_symbols_match_only_whole() {
    let tokens = Collection::from_pieces([[0x0101u16, 0x0302], [0x0101, 0x0402]]);
    assert_eq!(tokens.text().common_prefix(0, 3, usize::MAX), 1);
}

#[test]
fn a_break_must_hold_zero() {
    assert_eq!(Collection::new(vec![1u8, 0], [0]), Err(Error::InvalidBreak(0)));
    assert_eq!(Collection::new(vec![1u8, 0], [2]), Err(Error::InvalidBreak(2)));
}
