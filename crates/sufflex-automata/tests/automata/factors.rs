//! The suffix automaton and the factor automaton.

use std::collections::BTreeSet;

use sufflex_automata::{
    Automaton, Error, FactorAutomaton, SuffixAutomaton, Trie, longest_common_factor,
};
use sufflex_conformance::check_automaton;
use sufflex_testkit::{Broken, Repetitive, Rng, check, words};

use crate::support::*;

fn minimal_absent_words(word: &[u8]) -> Language {
    let (factors, letters) = (factors(word), BTreeSet::from_iter(word));
    let longer =
        factors.iter().flat_map(|u| letters.iter().map(move |&&a| [&u[..], &[a]].concat()));
    longer.filter(|word| !factors.contains(word) && factors.contains(&word[1..])).collect()
}

/// A state's link is where the longest suffix of its words leads that leads elsewhere.
fn check_links(automaton: &impl Automaton<Letter = u8>, word: &[u8]) {
    for factor in factors(word) {
        let state = automaton.run(&factor).unwrap();
        let mut shorter = (1..=factor.len()).map(|start| automaton.run(&factor[start..]).unwrap());
        assert_eq!(automaton.link(state), shorter.find(|&other| other != state));
    }
    assert!((0..=word.len()).all(|len| automaton.run(&word[..len]).is_some()));
}

fn check_suffix_automaton(word: &[u8]) {
    let automaton = SuffixAutomaton::new(word, &context()).unwrap();
    check_automaton(&automaton, &suffixes(word));
    assert_eq!(automaton.state_count(), least_states(&suffixes(word)));
    check_links(&automaton, word);
    assert_eq!(automaton.factor_count() as usize, factors(word).len() - 1);
    for pattern in factors(word).union(&minimal_absent_words(word)) {
        assert_eq!(automaton.find(pattern), find(word, pattern));
    }
}

fn check_factor_automaton(word: &[u8]) {
    let automaton = FactorAutomaton::new(word, &context()).unwrap();
    assert!((0..=word.len()).all(|len| automaton.run(&word[..len]) == Some(len)));
    let (trie, absent) = (automaton.minimal_absent_words(&context()), minimal_absent_words(word));
    assert_eq!(trie, Trie::new(&Vec::from_iter(absent), &context()));
    let back = FactorAutomaton::from_minimal_absent_words(&trie.unwrap(), &context()).unwrap();
    for automaton in [automaton, back] {
        check_automaton(&automaton, &factors(word));
        assert_eq!(automaton.state_count(), least_states(&factors(word)));
        check_links(&automaton, word);
    }
}

#[test]
fn the_suffix_automaton_is_minimal() {
    short_words().for_each(|word| check_suffix_automaton(&word));
    check(60, 60, (|word: Repetitive| check_suffix_automaton(&word.0)) as fn(_));
}

#[test]
fn the_factor_automaton_is_minimal_and_survives_the_trip_through_absent_words() {
    short_words().for_each(|word| check_factor_automaton(&word));
    check(60, 45, (|word: Repetitive| check_factor_automaton(&word.0)) as fn(_));
}

#[test]
fn matching_statistics_and_common_factors() {
    fn statistics(word: Repetitive, other: Broken) {
        let automaton = SuffixAutomaton::new(&word.0, &context()).unwrap();
        let occurs = |part: &[u8]| find(&word.0, part).is_some();
        let longest =
            |end| (0..=end).take_while(|len| occurs(&other.0[end - len..end])).count() - 1;
        let expected = (1..=other.0.len()).map(longest);
        assert!(automaton.matching_statistics(&other.collection()).eq(expected));
    }
    fn common(Repetitive(a): Repetitive, Repetitive(b): Repetitive) {
        let found = longest_common_factor(&a, &b, &context()).unwrap();
        let longer = if a.len() > b.len() { &a } else { &b };
        let shared = &factors(&a) & &factors(&b);
        let best = shared.iter().min_by_key(|u| (usize::MAX - u.len(), find(longer, u))).unwrap();
        let starts = (Some(found.first_start), Some(found.second_start));
        assert_eq!((found.len, starts), (best.len(), (find(&a, best), find(&b, best))));
    }
    check(200, 60, statistics as fn(_, _));
    check(200, 40, common as fn(_, _));
    assert_eq!(longest_common_factor(b"ab", b"cd", &context()).unwrap().len, 0);
}

#[test]
fn the_books_absent_words() {
    let automaton = FactorAutomaton::new(b"ababbba", &context()).unwrap();
    let trie = automaton.minimal_absent_words(&context()).unwrap();
    assert_eq!(Language::from_iter(trie.words()), language("aa abba baba bbab bbbb"));
    let with_a_letter = Trie::new(&["aa", "abba", "baba", "bbab", "bbbb", "c"], &context());
    let back = FactorAutomaton::from_minimal_absent_words(&with_a_letter.unwrap(), &context());
    assert_eq!(back.unwrap().state_count(), 10);
}

#[test]
fn only_the_absent_words_of_one_word_lead_back() {
    let candidates: Vec<_> = words::all_words(b"ab", 3).filter(|word| word.len() != 1).collect();
    let sources: Vec<_> = words::all_words(b"ab", 6).collect();
    let valid: Vec<_> = sources.iter().map(|word| minimal_absent_words(word)).collect();
    for mask in 0..1 << candidates.len() {
        let chosen = candidates.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
        let set: Vec<_> = chosen.map(|(_, word)| word.clone()).collect();
        let trie = Trie::new(&set, &context()).unwrap();
        let back = FactorAutomaton::from_minimal_absent_words(&trie, &context());
        let set = Language::from_iter(set);
        let source = valid.iter().position(|absent| *absent == set).map(|at| sources[at].clone());
        let word = back.map(|automaton| automaton.longest_word().unwrap());
        assert_eq!(word, source.ok_or(Error::NotAbsentWords), "{set:?}");
    }
}

#[test]
fn states_with_hundreds_of_arcs_are_built_and_cloned() {
    // 7 8 is followed by 600 letters. Then 8 alone splits its state, and both get more arcs.
    let mut rng = Rng::new(5);
    let mut word = Vec::new();
    for (lead, count) in [(7, 600), (9, 300), (7, 200)] {
        (0..count).for_each(|_| word.extend([lead, 8, rng.below(1500) as u32 * 1000]));
    }
    let automaton = SuffixAutomaton::new(&word, &context()).unwrap();
    assert_eq!(automaton.count_words(), Ok(word.len() + 1));
    assert!((0..=word.len()).all(|start| automaton.accepts(&word[start..])));
    assert!(automaton.arcs(automaton.run(&[8]).unwrap()).count() > 600);
    let factors = FactorAutomaton::new(&word, &context()).unwrap();
    assert_eq!(factors.count_words(), Ok(automaton.factor_count() + 1));
    let absent = factors.minimal_absent_words(&context()).unwrap();
    let back = FactorAutomaton::from_minimal_absent_words(&absent, &context()).unwrap();
    assert_eq!(back.longest_word(), Some(word));
}
