//! The checker accepts the suffix array and nothing else.

use sufflex_core::{Symbol, Text};
use sufflex_testkit::{Broken, Rng, check, naive, words};

use super::{spell, threads, widen};
use crate::{CheckError, check_suffix_array, suffix_array};

#[test]
fn of_all_short_arrays_only_one_passes() {
    let context = threads(1);
    for word in words::all_words(b"ab#", 4) {
        let text = spell::<u8>(&word, |rank| rank);
        let expected = naive::suffix_array(text.text());
        let values = Vec::from_iter(0..=word.len() as u8 + 1);
        for array in words::all_words(&values, word.len()).filter(|a| a.len() == word.len()) {
            let array = Vec::from_iter(array.into_iter().map(u32::from));
            let verdict = check_suffix_array(&text, &array, &context);
            assert_eq!(verdict.is_ok(), array == expected, "{word:?} {array:?}");
        }
    }
}

fn assert_finds_damage<S: Symbol>(text: Text<'_, S>, thread_count: usize, trials: usize) {
    let (context, mut rng) = (threads(thread_count), Rng::new(text.len() as u64));
    let sound: Vec<u32> = suffix_array(text, &context).unwrap();
    assert_eq!(check_suffix_array(text, &widen(&sound), &context), Ok(()));
    for _ in 0..trials.min(text.len().saturating_sub(1)) {
        let rank = rng.below(text.len() - 1);
        let mut damaged = sound.clone();
        damaged.swap(rank, rank + 1);
        let verdict = check_suffix_array(text, &damaged, &context);
        assert!(matches!(verdict, Err(CheckError::OutOfOrder { .. })));
        let value = text.len() + rng.below(3);
        damaged[rank] = value as u32;
        let verdict = check_suffix_array(text, &damaged, &context);
        assert_eq!(verdict, Err(CheckError::OutOfRange { rank, value }));
    }
}

#[test]
fn damage_is_found() {
    fn finds(word: Broken) {
        assert_finds_damage(spell::<u8>(&word.0, |rank| rank).text(), 1, 10);
        assert_finds_damage(spell::<u16>(&word.0, |rank| rank + 1).text(), 1, 10);
        assert_finds_damage(spell::<u32>(&word.0, |rank| (rank + 1) << 20).text(), 1, 10);
    }
    check(100, 200, finds as fn(Broken));
    assert_finds_damage(Text::new(&words::fibonacci(700_000)), 2, 3);
}
