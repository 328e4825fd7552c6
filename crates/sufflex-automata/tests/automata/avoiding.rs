use sufflex_automata::{Automaton, AvoidingAutomaton, CompactAvoidingAutomaton, Error};
use sufflex_conformance::{check_automaton, check_automaton_up_to};
use sufflex_testkit::{Rng, words};

use crate::support::*;

fn avoiding(forbidden: &str, letters: &[u8]) -> AvoidingAutomaton {
    both_forms(&Vec::from_iter(language(forbidden)), letters)
}

/// Builds the automaton, and checks that the compact one has the same states, arcs and links.
fn both_forms(forbidden: &[Vec<u8>], letters: &[u8]) -> AvoidingAutomaton {
    let full = AvoidingAutomaton::new(forbidden, letters, &context()).unwrap();
    let compact = CompactAvoidingAutomaton::new(forbidden, letters, &context()).unwrap();
    assert_eq!(full.state_count(), compact.state_count());
    assert_eq!(compact.is_avoidable(&context()), Ok(full.is_avoidable()));
    for at in 0..full.state_count() {
        assert!(full.arcs(at).eq(compact.arcs(at)));
        assert!(b"abcdx".iter().all(|&letter| full.step(at, letter) == compact.step(at, letter)));
        assert_eq!(
            (full.link(at), full.is_accepting(at)),
            (compact.link(at), compact.is_accepting(at))
        );
    }
    full
}

#[test]
fn the_automaton_accepts_the_words_that_avoid_the_set() {
    let mut rng = Rng::new(58);
    for round in 0..600 {
        // A longer word than `max_len` repeats a context, so an infinite one avoids the set too.
        let (letters, longest, max_len) = [(&b"ab"[..], 3, 7), (b"abc", 2, 5)][round % 2];
        let word = |_| {
            let len = longest - rng.below(2) * rng.below(longest);
            words::random(&mut rng, letters, len)
        };
        let forbidden: Vec<_> = (0..round % 11).map(word).collect();
        let avoids = |word: &Vec<u8>| forbidden.iter().all(|bad| find(word, bad).is_none());
        let expected: Language = words::all_words(letters, max_len).filter(avoids).collect();
        let automaton = both_forms(&forbidden, letters);
        let is_infinite = expected.iter().any(|word| word.len() == max_len);
        assert_eq!(automaton.is_avoidable(), is_infinite);
        if is_infinite {
            check_automaton_up_to(&automaton, &expected, max_len);
            assert_eq!(automaton.count_words::<u64>(), Err(Error::Infinite));
            assert_eq!(automaton.longest_word(), None);
        } else {
            check_automaton(&automaton, &expected);
        }
    }
}

#[test]
fn the_books_sets() {
    let automaton = avoiding("aaa bbab bbb", b"ba");
    // The states are ε, a, b, aa, bb and bba.
    assert!((0..automaton.state_count()).filter_map(|at| automaton.link(at)).eq([0, 0, 1, 2, 1]));
    assert_eq!(automaton.count_by_length(8), Ok(vec![1, 2, 4, 6, 9, 13, 19, 28, 41]));
    assert!(!avoiding("aaa aba bb", b"ab").is_avoidable());
    assert!(avoiding("aaa aba bb", b"abc").is_avoidable());
    assert_eq!(avoiding("aa abab bb", b"ab").longest_word().unwrap(), b"baba");
}

#[test]
fn odd_sets_and_alphabets_have_answers() {
    check_automaton(&avoiding("ε ab", b"ab"), &Language::new());
    assert!(!avoiding("ε", b"ab").is_avoidable());
    check_automaton(&avoiding("a", b""), &language("ε"));
    check_automaton(&avoiding("aaa ax", b"aaa"), &language("ε a aa"));
    let wide = AvoidingAutomaton::new(&[[300u16, 300], [300, 300]], &[300], &context()).unwrap();
    assert_eq!(wide.longest_word(), Some(vec![300]));
}

#[test]
fn the_compact_automaton_does_not_grow_with_the_alphabet() {
    let mut rng = Rng::new(580);
    for _ in 0..100 {
        let text = words::repetitive(&mut rng, b"abcd", 200);
        let forbidden: Vec<_> = (0..12).map(|_| text[rng.range_in(200)].to_vec()).collect();
        both_forms(&forbidden, b"abcd");
    }
    let letters: Vec<u16> = (0..50_000).collect();
    let (forbidden, tight): (Vec<_>, _) =
        (letters.windows(2).collect(), context().with_memory_budget(20 << 20));
    assert!(AvoidingAutomaton::new(&forbidden, &letters, &tight).is_err());
    let compact = CompactAvoidingAutomaton::new(&forbidden, &letters, &tight).unwrap();
    assert!(compact.accepts(&[9, 8, 8, 10]) && !compact.accepts(&[9, 8, 9]));
    assert_eq!(compact.is_avoidable(&tight), Ok(true));
}
