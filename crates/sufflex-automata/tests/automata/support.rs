//! Definitions.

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
