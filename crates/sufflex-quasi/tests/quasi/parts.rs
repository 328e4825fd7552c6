//! Prefix maxgaps and border seeds.

use std::ops::ControlFlow;

use sufflex_core::{Context, Position, Text};
use sufflex_quasi::*;
use sufflex_sais::SuffixArrays;
use sufflex_testkit::naive::occurrences;
use sufflex_testkit::words::all_words;
use sufflex_testkit::{Broken, Rng, check};

use crate::naive;
use crate::words::Quasiperiodic;

#[test]
fn chains_match_the_definition() {
    let mut rng = Rng::new(6);
    for _ in 0..5000 {
        let (sets, mut value) = (1 + rng.below(6), 0);
        let mut elements = Vec::new();
        for _ in 0..rng.below(14) {
            elements.push((value, rng.below(sets)));
            value += 1 + rng.below(9);
        }
        let maxgap = |from| {
            let rest = elements.iter().filter(|element| element.1 >= from);
            naive::maxgap(&rest.map(|element| element.0).collect::<Vec<_>>())
        };
        let expected = (0..sets).map(|set| (0..=set).map(maxgap).max().unwrap()).collect();
        assert_eq!(chain_prefix_maxgaps(&elements, sets), Ok(expected), "{elements:?}");
    }
}

#[test]
fn a_gap_to_an_element_that_leaves_too_does_not_count() {
    assert_eq!(chain_prefix_maxgaps(&[(1, 0), (2, 0), (10, 1)], 2), Ok(vec![8, 8]));
    assert_eq!(chain_prefix_maxgaps(&[(1, 1), (2, 0), (10, 0)], 2), Ok(vec![8, 8]));
}

#[test]
fn malformed_chains_and_families_are_errors() {
    assert_eq!(chain_prefix_maxgaps(&[], 0), Ok(vec![]));
    assert_eq!(chain_prefix_maxgaps(&[(4, 0), (4, 0)], 1), Err(InputError::Unsorted { index: 1 }));
    let no_set = InputError::NoSuchSet { index: 0, set: 2, sets: 2 };
    assert_eq!(chain_prefix_maxgaps(&[(4, 2)], 2), Err(no_set));
    let outside = Err(InputError::FamilyOutsideText { index: 0, len: 3 });
    for (first, last, max_len) in [(1, 0, 1), (0, 2, 2), (0, 1, usize::MAX)] {
        let family = PrefixFamily { first, last, min_len: 1, max_len };
        assert_eq!(shortest_border_seed(b"aba", &[family]), outside);
    }
    let empty = PrefixFamily { first: 3, last: 3, min_len: 0, max_len: 0 };
    assert_eq!(shortest_border_seed(b"aba", &[empty]), Ok(None));
}

fn nodes<I: Position>(text: Text<'_>) -> Vec<NodeMaxgap> {
    let (context, mut nodes) = (Context::default(), Vec::new());
    let arrays = SuffixArrays::<u8, I>::with_context(text, &context).unwrap();
    let keep = |node| {
        nodes.push(node);
        ControlFlow::<()>::Continue(())
    };
    assert!(prefix_maxgaps(arrays.view(), &context, keep).unwrap().is_continue());
    nodes
}

fn check_nodes(text: Text<'_>) {
    let found = nodes::<u32>(text);
    assert_eq!(found, nodes::<u64>(text));
    assert_eq!(found.iter().filter(|found| found.node.is_leaf()).count(), text.len());
    for NodeMaxgap { node, first, last, prefix_maxgap, .. } in found {
        let starts = |len| occurrences(text, &text.symbols()[first..first + len]);
        let expected = (0..=node.depth()).map(|len| naive::maxgap(&starts(len))).max();
        assert_eq!(Some(prefix_maxgap), expected, "{node:?} of {text:?}");
        let starts = if node.is_leaf() { vec![first] } else { starts(node.depth()) };
        assert_eq!([first, last], [starts[0], starts[starts.len() - 1]]);
    }
}

#[test]
fn prefix_maxgaps_match_the_definition() {
    all_words(b"ab", 9).for_each(|word| check_nodes(Text::new(&word)));
    check(60, 60, (|Quasiperiodic(word)| check_nodes(Text::new(&word))) as fn(_));
    check(100, 40, (|word: Broken| check_nodes(word.collection().text())) as fn(_));
}

#[test]
fn border_seeds_of_some_edges_match_the_definition() {
    fn property(Quasiperiodic(word): Quasiperiodic, seed: u64) {
        let mut rng = Rng::new(seed);
        let family = |NodeMaxgap { node, first, last, .. }| PrefixFamily {
            first,
            last,
            min_len: node.parent_depth() + 1,
            max_len: node.depth(),
        };
        let edges = nodes::<u32>(Text::new(&word)).into_iter().map(family);
        let families: Vec<_> = edges.filter(|_| rng.below(3) == 0).collect();
        let members = |f: &PrefixFamily| {
            let first = f.first;
            (f.min_len..=f.max_len).map(move |len| first..first + len)
        };
        let factors = families.iter().flat_map(members);
        let seeds = factors.filter(|factor| naive::is_border_seed(&word, &word[factor.clone()]));
        let expected = seeds.min_by_key(|seed| (seed.len(), seed.start));
        assert_eq!(shortest_border_seed(&word, &families), Ok(expected));
    }
    check(500, 50, property as fn(_, _));
}
