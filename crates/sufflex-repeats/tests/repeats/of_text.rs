//! The questions that take a text, against a comparison of every two positions.

use sufflex_repeats::{
    Context, Error, Pair, Text, longest_common_substring_of, longest_repeat_of, maximal_matches_of,
    maximal_pairs_of,
};
use sufflex_testkit::{Rng, words};

fn matches(a: Text<'_>, b: Text<'_>) -> Vec<Pair> {
    let starts = (0..a.len()).flat_map(|first| (0..b.len()).map(move |second| (first, second)));
    let pairs = starts.filter_map(|(first, second)| {
        let len = a.suffix(first).iter().zip(b.suffix(second)).take_while(|(x, y)| x == y).count();
        let extends = a.letter_before(first).is_some_and(|x| Some(x) == b.letter_before(second));
        (len > 0 && !extends).then_some(Pair { first, second, len })
    });
    pairs.collect()
}

fn longest(pairs: &[Pair]) -> Option<Pair> {
    pairs.iter().rev().max_by_key(|pair| pair.len).copied()
}

#[test]
fn one_call_gives_the_pairs_of_the_definition() {
    let rng = &mut Rng::new(21);
    let long: Vec<_> = (0..40).map(|_| words::repetitive(rng, b"aabc#", 60)).collect();
    for word in words::all_words(b"ab#", 6).chain(long) {
        let (context, min_len) = (Context::default(), rng.below(4));
        let context = &if rng.below(2) == 0 { context.with_wide_positions() } else { context };
        let long_enough =
            |pairs: &[Pair]| Vec::from_iter(pairs.iter().copied().filter(|p| p.len >= min_len));
        let text = words::with_breaks(&word);
        let mut pairs = matches(text.text(), text.text());
        pairs.retain(|pair| pair.first < pair.second);
        assert_eq!(longest_repeat_of(&text, context), Ok(longest(&pairs)), "{word:?}");
        assert_eq!(maximal_pairs_of(&text, min_len, context), Ok(long_enough(&pairs)));

        let (a, b) = word.split_at(rng.below(word.len() + 1));
        let (a, b) = (&words::with_breaks(a), &words::with_breaks(b));
        let pairs = matches(a.text(), b.text());
        assert_eq!(longest_common_substring_of(a, b, context), Ok(longest(&pairs)), "{word:?}");
        assert_eq!(maximal_matches_of(a, b, min_len, context), Ok(long_enough(&pairs)));
    }
}

#[test]
fn a_list_that_outgrows_the_budget_is_refused() {
    let text = words::random(&mut Rng::new(1), b"ab", 2000);
    let context = &Context::default().with_memory_budget(1 << 20);
    assert!(maximal_pairs_of(&text, 15, context).is_ok());
    assert!(matches!(maximal_pairs_of(&text, 1, context), Err(Error::Memory { .. })));
}
