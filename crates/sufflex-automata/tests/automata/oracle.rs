use sufflex_automata::{Automaton, FactorOracle, OracleMatcher};
use sufflex_conformance::check_automaton;
use sufflex_core::Collection;
use sufflex_testkit::{Broken, Repetitive, Rng, check, naive, words};

use crate::support::*;

fn both_constructions_agree(word: &[u8]) -> FactorOracle {
    let on_line = FactorOracle::new(word, &context()).unwrap();
    let off_line = FactorOracle::off_line(word, &context()).unwrap();
    assert_eq!([on_line.state_count(), off_line.state_count()], [word.len() + 1; 2]);
    for state in 0..=word.len() {
        assert!(on_line.arcs(state).eq(off_line.arcs(state)));
        let mut shorter = (1..=state).map(|start| on_line.run(&word[start..state]).unwrap());
        let link = shorter.find(|&other| other < state);
        assert_eq!([on_line.link(state), off_line.link(state)], [link; 2]);
    }
    assert!((word.len()..(2 * word.len()).max(1)).contains(&on_line.arc_count()));
    on_line
}

#[test]
fn an_oracle_accepts_the_factors_and_one_word_of_full_length() {
    for word in short_words() {
        let oracle = both_constructions_agree(&word);
        let language = accepted(&oracle, usize::MAX);
        check_automaton(&oracle, &language);
        assert!(language.is_superset(&factors(&word)));
        assert!(language.iter().filter(|other| other.len() >= word.len()).eq([&word]));
    }
    check(100, 150, (|word: Repetitive| drop(both_constructions_agree(&word.0))) as fn(_));
}

#[test]
fn the_books_oracle() {
    let oracle = both_constructions_agree(b"aabbaba");
    assert!((1..8).filter_map(|state| oracle.link(state)).eq([0, 1, 0, 3, 1, 3, 5]));
    let others = &accepted(&oracle, 7) - &factors(b"aabbaba");
    assert_eq!(others, language("aaba aabab aababa abab ababa"));
}

#[test]
fn matching_finds_every_occurrence() {
    fn property(text: Broken, seed: u64) {
        let collection = text.collection();
        let copied = text.0[Rng::new(seed).range_in(text.0.len())].to_vec();
        let widen = |word: &[u8]| Vec::from_iter(word.iter().map(|&a| u16::from(a) << 8));
        let wide = Collection::from_pieces(text.0.split(|&a| a == b'#').map(widen));
        for pattern in words::all_words(b"ab\0", 3).chain([copied]).filter(|p| !p.is_empty()) {
            let expected = naive::occurrences(collection.text(), &pattern);
            let matcher = OracleMatcher::new(&pattern, &context()).unwrap();
            assert_eq!(Vec::from_iter(matcher.occurrences(&collection)), expected);
            let matcher = OracleMatcher::new(&widen(&pattern), &context()).unwrap();
            assert_eq!(Vec::from_iter(matcher.occurrences(&wide)), expected);
        }
    }
    check(300, 100, property as fn(_, _));
    assert!(OracleMatcher::new(b"", &context()).unwrap().occurrences("ab").eq([0, 1, 2]));
}

#[test]
fn patterns_with_every_byte_fit_the_table_or_do_without() {
    let bytes: Vec<u8> = (0..=255).collect();
    let text = words::random(&mut Rng::new(1), &bytes, 6000).repeat(2);
    for len in [3000, 5000] {
        let matcher = OracleMatcher::new(&text[7..7 + len], &context()).unwrap();
        assert!(matcher.occurrences(&text).eq([7, 6007]));
    }
}
