//! The traits that sort, search or read a text.

use std::collections::BTreeSet;

use sufflex_automata::{
    Automaton, AvoidingAutomaton, CompactAvoidingAutomaton, FactorAutomaton, FactorOracle,
    SubsequenceAutomaton, SuffixAutomaton, Trie,
};
use sufflex_bench::libsais_suffix_array;
use sufflex_core::{Context, Engine, SuffixView, Text};
use sufflex_fm::{Builder, Form};
use sufflex_intervals::{
    DirectLce, HybridLce, Lce, LcpSearch, PatternSearch, RankLce, Search, SuffixEngine,
};
use sufflex_sais::suffix_array;

use crate::group::{Group, QUERIES, below, enter, ranges, sum};

/// The letters of a pattern.
const WORD: usize = 20;

fn words(text: Text<'_>, len: usize, count: usize) -> Vec<&[u8]> {
    ranges(text.len(), len, count).into_iter().map(|range| &text.symbols()[range]).collect()
}

pub(crate) fn sorters(text: Text<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let mut group = Group::new("SuffixSorter", text.len(), &["sort"], 1);
    enter!(group, |sort, _| sort(), {
        "Sais": move || suffix_array::<_, u32>(text, &Context::default()).unwrap()[0] as usize,
        "libsais": move || libsais_suffix_array(text.symbols())[0] as usize,
    });
    visit(group);
}

pub(crate) fn searches(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    fn ask(search: &impl PatternSearch, words: &[&[u8]], question: usize) -> usize {
        match question {
            0 => sum(words, |word| search.ranks(word).len()),
            _ => sum(&search.batch_ranks(words, &Context::default()).unwrap(), |ranks| ranks.len()),
        }
    }
    let words = &words(view.text(), WORD, QUERIES / 4);
    let questions = &["ranks of 20 letters", "in a batch"];
    let mut group = Group::new("PatternSearch", view.len(), questions, words.len());
    enter!(group, |search, question| ask(&search, words, question), {
        "Search": Search::from(view),
        "LcpSearch": LcpSearch::new(view, &Context::default()).unwrap(),
    });
    visit(group);
}

pub(crate) fn engines(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let (text, count) = (view.text(), QUERIES / 64);
    let words = &words(text, WORD, count);
    let (ranks, stretches) = (&below(text.len(), count), &ranges(text.len(), 100, count));
    let ask = move |engine: &dyn Engine, question| match question {
        0 => sum(words, |word| engine.occurrences(word).count()),
        // Engines number their suffixes differently, so only a position's being inside is summed.
        1 => {
            let first = engine.root().ranks().start;
            sum(ranks, |rank| usize::from(engine.locate(first + rank) <= text.len()))
        }
        _ => sum(stretches, |range| engine.extract(range, &mut Vec::new())[50].into()),
    };
    let fm = move |form| Builder::new().with_form(form).build(text, &Context::default()).unwrap();
    let questions = &["occurrences of 20 letters", "locate", "extract 100 letters"];
    let mut group = Group::new("ExtendMatch, Locate, Extract", text.len(), questions, count);
    enter!(group, |engine, question| ask(&engine, question), {
        "SuffixEngine": SuffixEngine(Search::from(view)),
        "FmIndex, plain": fm(Form::Plain),
        "FmIndex, run-length": fm(Form::RunLength),
    });
    visit(group);
}

pub(crate) fn extensions(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let ranks = below(view.len() - 1, QUERIES / 16);
    let pair = |a: &usize, b: usize| (view.start(*a), view.start(b));
    let pairs: &[Vec<_>; 2] = &[
        ranks.iter().zip(ranks.iter().rev()).map(|(a, &b)| pair(a, b)).collect(),
        ranks.iter().map(|rank| pair(rank, rank + 1)).collect(),
    ];
    let questions = &["random suffixes", "neighbours in the suffix array"];
    let mut group = Group::new("Lce", view.len(), questions, ranks.len());
    enter!(group, |extensions, question| sum(&pairs[question], |(a, b)| extensions.lce(a, b)), {
        "HybridLce": HybridLce::new(view, &Context::default()).unwrap(),
        "RankLce": RankLce::new(view, &Context::default()).unwrap(),
        "DirectLce": DirectLce::new(view.text()),
    });
    visit(group);
}

pub(crate) fn automata(text: Text<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    // Every automaton can read these words to their end, since the forbidden ones are longer.
    let (forbidden, words) = (&words(text, WORD + 1, 256), &words(text, WORD, QUERIES / 16));
    let (text, context) = (text.symbols(), &Context::default());
    let letters = &Vec::from_iter(BTreeSet::from_iter(text.iter().copied()));
    let mut group = Group::new("Automaton", text.len(), &["run 20 letters"], words.len());
    enter!(group, |automaton, _| sum(words, |word| automaton.run(word).is_some().into()), {
        "SuffixAutomaton": SuffixAutomaton::new(text, context).unwrap(),
        "FactorAutomaton": FactorAutomaton::new(text, context).unwrap(),
        "FactorOracle": FactorOracle::new(text, context).unwrap(),
        "SubsequenceAutomaton": SubsequenceAutomaton::new(text, context).unwrap(),
        "Trie of the words": Trie::new(words, context).unwrap(),
        "AvoidingAutomaton of 256 words":
            AvoidingAutomaton::new(forbidden, letters, context).unwrap(),
        "CompactAvoidingAutomaton of 256 words":
            CompactAvoidingAutomaton::new(forbidden, letters, context).unwrap(),
    });
    visit(group);
}
