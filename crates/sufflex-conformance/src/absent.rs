//! The suite of [`ShortestAbsent`].

use std::ops::Range;

use sufflex_absent::ShortestAbsent;
use sufflex_core::{Symbol, Text};

/// Panics unless `structure` gives, for each of `ranges`, a word over `letters` that is absent from
/// that part of `text`, where every shorter one occurs. No letter may be listed twice.
pub fn check_shortest_absent<S: Symbol>(
    structure: &(impl ShortestAbsent<S> + ?Sized),
    text: Text<'_, S>,
    letters: &[S],
    ranges: &[Range<usize>],
) {
    // A word is known by its number among those of its length.
    let number = |word: &[S]| {
        word.iter().try_fold(0, |number, letter| {
            Some(number * letters.len() + letters.iter().position(|other| other == letter)?)
        })
    };
    for range in ranges {
        let (part, word) = (text.slice(range.clone()), structure.shortest_absent(range.clone()));
        let word = word.to_vec();
        let fails = |fault: &str| format!("{word:?} {fault}, for {range:?} of {text:?}");
        let of_len = |len| (0..=part.len()).filter_map(move |at| part.suffix(at).get(..len));
        assert!(word.iter().all(|letter| letters.contains(letter)), "{}", fails("is misspelt"));
        assert!(of_len(word.len()).all(|other| other != word), "{}", fails("occurs"));
        let shorter = letters.len().saturating_pow(word.len() as u32 - 1);
        assert!(shorter <= part.len() + 1, "{}", fails("is too long"));
        let mut occurs = vec![false; shorter];
        of_len(word.len() - 1).filter_map(number).for_each(|number| occurs[number] = true);
        assert!(!occurs.contains(&false), "{}", fails("is too long"));
    }
}
