//! The constructions that both the tables and the criterion benches measure.

use std::hint::black_box;

use sufflex_automata::*;
use sufflex_core::Context;

/// A construction, run on a text of `len` letters and on one of ten times as many.
#[derive(Clone, Copy, Debug)]
pub struct Construction {
    /// What is built.
    pub name: &'static str,
    /// Its time bound for a fixed alphabet.
    pub bound: &'static str,
    /// The lesser length.
    pub len: usize,
    /// Builds it and drops it.
    pub run: fn(&[u8], &Context),
}

fn keep<T>(built: Result<T, Error>) {
    black_box(built.unwrap());
}

/// Cuts `text` into a set of words of 20 letters.
fn cut(text: &[u8]) -> Vec<&[u8]> {
    text.chunks(20).collect()
}

fn absent_words_and_back(text: &[u8], context: &Context) {
    let absent = FactorAutomaton::new(text, context).unwrap().minimal_absent_words(context);
    keep(FactorAutomaton::from_minimal_absent_words(&absent.unwrap(), context));
}

/// Lists every construction. The texts are short, so that the cache blurs the bounds little.
pub fn constructions() -> Vec<Construction> {
    let new = |name, bound, run| Construction { name, bound, len: 10_000, run };
    vec![
        new("Suffix tree", "n", |text, context| keep(SuffixTree::new(text, context))),
        new("Bare suffix tree", "n × height", |text, context| {
            keep(SuffixTree::bare(text, context))
        }),
        new("Linear suffix trie", "n", |text, context| keep(LinearSuffixTrie::new(text, context))),
        new("Suffix automaton", "n", |text, context| keep(SuffixAutomaton::new(text, context))),
        new("Factor automaton", "n", |text, context| keep(FactorAutomaton::new(text, context))),
        new("Absent words and back", "n", absent_words_and_back),
        new("Subsequence automaton", "n", |text, context| {
            keep(SubsequenceAutomaton::new(text, context));
        }),
        new("Distinguishing subsequence", "n α(n)", |text, context| {
            keep(distinguishing_subsequence(text, &text[..text.len() - 1], context));
        }),
        new("Trie", "n log n", |text, context| keep(Trie::new(&cut(text), context))),
        new("Ternary trie", "n log n", |text, context| keep(TernaryTrie::new(&cut(text), context))),
        new("Avoiding automaton", "n", |text, context| {
            keep(AvoidingAutomaton::new(&cut(text), b"ACGTab", context));
        }),
        new("Factor oracle", "n", |text, context| keep(FactorOracle::new(text, context))),
        Construction {
            len: 300,
            ..new("Off-line oracle", "n²", |text, context| {
                keep(FactorOracle::off_line(text, context))
            })
        },
    ]
}
