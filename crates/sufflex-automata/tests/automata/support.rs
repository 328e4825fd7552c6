//! Definitions, and the conformance suite of `Automaton`.

use std::collections::BTreeSet;

use sufflex_automata::Automaton;
use sufflex_core::{Context, Symbol};
use sufflex_testkit::words;

pub(crate) type Language<S = u8> = BTreeSet<Vec<S>>;

pub(crate) fn context() -> Context {
    Context::default()
}

pub(crate) fn short_words() -> impl Iterator<Item = Vec<u8>> {
    words::all_words(b"ab", 9).chain(words::all_words(b"abc", 6))
}

pub(crate) fn language(words: &str) -> Language {
    words.split(' ').map(|word| word.replace('ε', "").into_bytes()).collect()
}

pub(crate) fn suffixes<S: Symbol>(word: &[S]) -> Language<S> {
    (0..=word.len()).map(|start| word[start..].to_vec()).collect()
}

pub(crate) fn factors<S: Symbol>(word: &[S]) -> Language<S> {
    (0..=word.len()).flat_map(|end| suffixes(&word[..end])).collect()
}

pub(crate) fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    (0..=text.len()).find(|&start| text[start..].starts_with(pattern))
}

/// Counts the states of the smallest automaton: the distinct sets of endings of the prefixes.
pub(crate) fn least_states(language: &Language) -> usize {
    let prefixes: Language =
        language.iter().flat_map(|word| (0..=word.len()).map(|end| word[..end].to_vec())).collect();
    let endings = |prefix: &Vec<u8>| -> Vec<&[u8]> {
        language.range(prefix.clone()..).map_while(|word| word.strip_prefix(&prefix[..])).collect()
    };
    prefixes.iter().map(endings).collect::<BTreeSet<_>>().len()
}

/// Lists the accepted words of up to `max_len` letters by following the arcs.
pub(crate) fn accepted<A: Automaton>(automaton: &A, max_len: usize) -> Language<A::Letter> {
    let (mut found, mut stack) = (Language::new(), vec![(0, Vec::new())]);
    while let Some((state, word)) = stack.pop() {
        let arcs = automaton.arcs(state).filter(|_| word.len() < max_len);
        stack.extend(arcs.map(|(letter, to)| (to, [&word[..], &[letter]].concat())));
        found.extend(automaton.is_accepting(state).then_some(word));
    }
    found
}

/// Checks all that the trait promises about the words of up to `max_len` letters.
pub(crate) fn conforms_up_to<A: Automaton>(
    automaton: &A,
    expected: &Language<A::Letter>,
    max_len: usize,
) {
    assert_eq!(&accepted(automaton, max_len), expected);
    assert!(expected.iter().all(|word| automaton.accepts(word)));
    let of_len = |len| expected.iter().filter(|word| word.len() == len).count();
    assert_eq!(automaton.count_by_length(max_len), Ok((0..=max_len).map(of_len).collect()));
    let mut letters: BTreeSet<_> = expected.iter().flatten().copied().collect();
    letters.extend([A::Letter::ZERO, A::Letter::MAX]);
    let mut reached = BTreeSet::from([0]);
    for state in 0..automaton.state_count() {
        let arcs: Vec<_> = automaton.arcs(state).collect();
        assert!(arcs.is_sorted_by(|a, b| a.0 < b.0));
        for &letter in &letters {
            let listed = arcs.iter().find(|arc| arc.0 == letter).map(|arc| arc.1);
            assert_eq!(automaton.step(state, letter), listed);
        }
        assert!(automaton.is_accepting(state) || !arcs.is_empty() || expected.is_empty());
        reached.extend(arcs.iter().map(|arc| arc.1).filter(|&target| target != state));
    }
    assert_eq!(reached.len(), automaton.state_count());
}

/// Checks all that the trait promises of an automaton that accepts finitely many words.
pub(crate) fn conforms<A: Automaton>(automaton: &A, expected: &Language<A::Letter>) {
    let longest = expected.iter().rev().max_by_key(|word| word.len());
    conforms_up_to(automaton, expected, longest.map_or(0, Vec::len) + 1);
    assert_eq!(automaton.count_words(), Ok(expected.len()));
    assert_eq!(automaton.longest_word().as_ref(), longest);
}
