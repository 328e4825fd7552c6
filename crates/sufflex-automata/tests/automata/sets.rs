//! The two tries of a set of words.

use sufflex_automata::{TernaryTrie, Trie};
use sufflex_conformance::check_automaton;
use sufflex_testkit::{Rng, words};

use crate::support::*;

#[test]
fn both_tries_hold_exactly_their_words() {
    let (mut rng, queries) = (Rng::new(49), Vec::from_iter(words::all_words(b"abc", 5)));
    let widen = |word: &Vec<u8>| Vec::from_iter(word.iter().map(|&a| u32::from(a) << 16));
    for round in 0..400 {
        let pool = &queries[..rng.pick(&[4, 13, 40, queries.len()])];
        let list: Vec<_> = (0..round % 40).map(|_| pool[rng.below(pool.len())].clone()).collect();
        let set = Language::from_iter(list.clone());
        let trie = Trie::new(&list, &context()).unwrap();
        check_automaton(&trie, &set);
        assert!(trie.words().eq(set.clone()));

        let ternary = TernaryTrie::new(&list, &context()).unwrap();
        let wide = TernaryTrie::new(&Vec::from_iter(list.iter().map(widen)), &context()).unwrap();
        assert_eq!((ternary.len(), ternary.is_empty()), (set.len(), set.is_empty()));
        for word in &queries {
            assert_eq!(
                [ternary.contains(word), wide.contains(&widen(word))],
                [set.contains(word); 2]
            );
        }
    }
}
