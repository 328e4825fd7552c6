//! The stored trees and automata against the answers from a suffix array.

use std::ops::ControlFlow;

use sufflex_absent::{Letters, MinimalAbsentWords};
use sufflex_automata::{FactorAutomaton, SuffixAutomaton, SuffixTree, longest_common_factor};
use sufflex_core::{Context, Text};
use sufflex_intervals::bottom_up;
use sufflex_sais::SuffixArrays;
use sufflex_testkit::{Broken, Repetitive, check};

fn absent_words_agree(word: &[u8]) {
    let context = Context::default();
    let Ok(letters) = Letters::of(word) else { return };
    let arrays = SuffixArrays::new(word).unwrap();
    let mut expected = Vec::new();
    let listed = MinimalAbsentWords::new(arrays.view(), &letters).for_each(&context, |word| {
        expected.push(word.to_vec());
        ControlFlow::Continue(())
    });
    listed.unwrap();
    expected.sort_unstable();
    let trie = FactorAutomaton::new(word, &context).unwrap().minimal_absent_words(&context);
    assert!(trie.unwrap().words().eq(expected));
}

/// The tree is built without the arrays. A node is an lcp-interval if two suffixes part at it.
fn inner_nodes_agree(text: Text<'_>) {
    let tree = SuffixTree::bare(text, &Context::default()).unwrap();
    let is_inner = |&node: &usize| tree.children(node).len() + tree.suffixes(node).count() > 1;
    let nodes = tree.depth_first(0).skip(1).filter(is_inner).map(|node| tree.word(node));
    let nodes: Vec<_> = nodes.map(|word| (word, tree.occurrences(word).count())).collect();

    let arrays = SuffixArrays::new(text).unwrap();
    let mut intervals = Vec::new();
    for node in bottom_up(arrays.view()).filter(|node| !node.is_root()) {
        let suffix = text.suffix(arrays.view().start(node.ranks().start));
        intervals.push((&suffix[..node.depth()], node.count()));
    }
    intervals.sort_unstable();
    assert_eq!(nodes, intervals);
}

fn common_factors_agree(first: &[u8], second: &[u8]) {
    let context = Context::default();
    let joined = sufflex_repeats::join(first, second, &context).unwrap();
    let arrays = SuffixArrays::new(&joined).unwrap();
    let pair = sufflex_repeats::longest_common_substring(arrays.view(), first.len() + 1, &context);
    let found = longest_common_factor(first, second, &context).unwrap();
    assert_eq!(found.len, pair.unwrap().map_or(0, |pair| pair.len));
    assert_eq!(first[found.first_start..][..found.len], second[found.second_start..][..found.len]);
}

#[test]
fn the_factor_automaton_has_the_same_minimal_absent_words() {
    check(200, 600, (|word: Repetitive| absent_words_agree(&word.0)) as fn(_));
}

#[test]
fn the_suffix_trees_inner_nodes_are_the_lcp_intervals() {
    check(100, 400, (|word: Repetitive| inner_nodes_agree(Text::new(&word.0))) as fn(_));
    check(100, 400, (|word: Broken| inner_nodes_agree(word.collection().text())) as fn(_));
}

#[test]
fn the_longest_common_factors_are_as_long() {
    check(300, 600, (|a: Repetitive, b: Repetitive| common_factors_agree(&a.0, &b.0)) as fn(_, _));
}

#[test]
#[ignore = "needs the benchmark texts"]
fn the_same_on_a_real_genome() {
    let folder = std::env::var("SUFFLEX_CORPUS").expect("run `cargo xtask test --all`");
    let genome = std::fs::read(format!("{folder}/ecoli")).unwrap();
    absent_words_agree(&genome[..200_000]);
    inner_nodes_agree(Text::new(&genome[..100_000]));
    common_factors_agree(&genome[..300_000], &genome[3_400_000..4_000_000]);
    let automaton = SuffixAutomaton::new(&genome, &Context::default()).unwrap();
    assert_eq!(automaton.factor_count(), 10_763_212_766_734);
}
