use sufflex_automata::{Automaton, AvoidingAutomaton, Error};
use sufflex_testkit::{Rng, words};

use crate::support::*;

fn avoiding(forbidden: &str, letters: &[u8]) -> AvoidingAutomaton {
    AvoidingAutomaton::new(&Vec::from_iter(language(forbidden)), letters, &context()).unwrap()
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
        let automaton = AvoidingAutomaton::new(&forbidden, letters, &context()).unwrap();
        let is_infinite = expected.iter().any(|word| word.len() == max_len);
        assert_eq!(automaton.is_avoidable(), is_infinite);
        if is_infinite {
            conforms_up_to(&automaton, &expected, max_len);
            assert_eq!(automaton.count_words::<u64>(), Err(Error::Infinite));
            assert_eq!(automaton.longest_word(), None);
        } else {
            conforms(&automaton, &expected);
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
    conforms(&avoiding("ε ab", b"ab"), &Language::new());
    assert!(!avoiding("ε", b"ab").is_avoidable());
    conforms(&avoiding("a", b""), &language("ε"));
    conforms(&avoiding("aaa ax", b"aaa"), &language("ε a aa"));
    let wide = AvoidingAutomaton::new(&[[300u16, 300], [300, 300]], &[300], &context()).unwrap();
    assert_eq!(wide.longest_word(), Some(vec![300]));
}
