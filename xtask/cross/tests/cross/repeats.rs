//! Repeats and frequent words, by two routes each, on the genome of phage lambda.

use std::ops::ControlFlow::Continue;

use sufflex_core::Context;
use sufflex_corpus::{ReadOptions, Source, Strands};
use sufflex_index::{Arrays, Index};
use sufflex_intervals::bottom_up_with_leaves;
use sufflex_query::compare::{Inputs, MatchKind, count_matches};
use sufflex_query::{frequent, repeats};

fn lambda() -> Index {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/lambda.fa.gz");
    Index::read(&[Source::Path(path.into())], &ReadOptions::default(), &Context::default()).unwrap()
}

#[test]
fn a_genome_matches_itself_in_its_pairs_and_as_a_whole() {
    let (index, strands, context) = (&lambda(), Strands::Forward, &Context::default());
    let inputs = Inputs { reference: index, query: index, strands };
    let pairs = repeats::count_pairs(index, strands, 9, context).unwrap();
    assert!(pairs > 1000);
    assert_eq!(count_matches(inputs, MatchKind::Mem, 9, context).unwrap(), 2 * pairs + 1);
}

#[test]
fn frequent_words_are_found_as_often_as_they_are_counted() {
    let (index, context) = (lambda(), &Context::default());
    let mut selection = frequent::Selection::default();
    (selection.counts, selection.lens) = (4..=60, 6..=12);
    let (mut words, mut counts) = (Vec::new(), Vec::new());
    frequent::words(&index, Strands::Both, &selection, context, &mut |word| {
        words.push(word.letters);
        counts.push(word.count);
        Continue(())
    })
    .unwrap();
    assert!(words.len() > 1000);
    assert_eq!(index.count(&words, Strands::Both, context).unwrap(), counts);
}

#[test]
fn compact_factors_are_the_edges_of_the_interval_tree() {
    let (index, context) = (lambda(), &Context::default());
    let Arrays::Narrow(view) = index.arrays(Strands::Both, context).unwrap() else {
        panic!("a small genome has narrow arrays")
    };
    let edges = bottom_up_with_leaves(view).map(|node| (node.ranks(), node.lens()));
    let mut edges: Vec<_> = edges.filter(|(_, lens)| !lens.is_empty()).collect();
    edges.sort_by_key(|(ranks, lens)| (ranks.start, lens.start));
    let mut found = Vec::new();
    sufflex_repeats::frequent_factors(view, 1..=usize::MAX, 1..=usize::MAX, context, |factors| {
        found.push((factors.ranks, factors.min_len..factors.max_len + 1));
        Continue(())
    })
    .unwrap();
    assert!(found == edges);
}
