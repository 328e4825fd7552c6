//! The conformance suite of [`ExtendMatch`](sufflex_core::ExtendMatch),
//! [`Locate`](sufflex_core::Locate) and [`Extract`](sufflex_core::Extract).

use std::collections::BTreeSet;

use sufflex_core::{Context, Engine, ExtendMatch, Occurrences, Side, Symbol, Text};

use crate::{Rng, naive};

/// Panics unless every method of `engine` answers as a scan of `text` does.
pub fn check_engine<S: Symbol>(engine: &(impl Engine<S> + ?Sized), text: Text<'_, S>) {
    let (symbols, mut rng) = (text.symbols(), Rng::new(text.len() as u64));
    let letters: BTreeSet<_> = symbols.iter().copied().chain([S::ZERO, S::MAX]).collect();
    let mut ranges: Vec<_> = (0..40).map(|_| rng.range_in(text.len())).collect();
    ranges.extend((0..text.len().min(20)).map(|at| at..text.len().min(at + 1 + at % 3)));

    assert_eq!(engine.text_len(), text.len());
    let mut extracted = Vec::new();
    engine.extract_batch(&ranges, &mut |number, found| extracted.push((number, found.to_vec())));
    let expected = ranges.iter().map(|range| symbols[range.clone()].to_vec()).enumerate();
    assert_eq!(extracted, expected.collect::<Vec<_>>());
    assert_eq!(engine.extract(0..text.len() + 9, &mut vec![S::MAX]), symbols);
    for range in &ranges {
        assert_eq!(engine.first_break(range.clone()), range.clone().find(|&at| text.is_break(at)));
    }

    let mut words: BTreeSet<_> = ranges.into_iter().map(|range| symbols[range].to_vec()).collect();
    for mut word in words.clone().into_iter().filter(|word| !word.is_empty()) {
        let at = rng.below(word.len());
        word[at] = *letters.iter().nth(rng.below(letters.len())).expect("there are so many");
        words.insert(word);
    }
    let words: Vec<&[S]> = words.iter().map(Vec::as_slice).collect();
    let found: Vec<_> = words.iter().map(|word| engine.occurrences(word)).collect();
    assert_eq!(engine.occurrences_batch(&words, &Context::default()).as_ref(), Ok(&found));
    assert_eq!(engine.occurrences(&[]), engine.root());
    check_batches(engine, engine, &words);
    for searches in [10, 1 << 16] {
        if let Some(prepared) = engine.prepared(searches, &Context::default()) {
            assert_eq!(
                prepared.occurrences_batch(&words, &Context::default()).as_ref(),
                Ok(&found)
            );
            check_batches(&*prepared, engine, &words);
        }
    }
    for (word, found) in words.into_iter().zip(found) {
        check_word(engine, text, word, found, &letters);
    }
}

/// Compares the batch forms of `batched` with the single steps of `engine`.
fn check_batches<S: Symbol>(
    batched: &(impl ExtendMatch<S> + ?Sized),
    engine: &(impl ExtendMatch<S> + ?Sized),
    words: &[&[S]],
) {
    let longest: Vec<_> = words.iter().map(|word| engine.longest(word)).collect();
    for least in [0, 3] {
        let mut batch = vec![Occurrences::default(); words.len()];
        batched.longest_batch(words, least, &mut batch);
        for (some, all) in batch.iter().zip(&longest) {
            assert_eq!(some.depth(), all.depth());
            assert!(some.ranks().all(|rank| all.ranks().contains(&rank)));
            assert!(some == all || all.depth() < least, "{some:?} is not {all:?}");
        }
    }
    let (mut batch, mut single) = (Vec::new(), Vec::new());
    batched.branches_batch(&longest, &mut |at, letter, longer| batch.push((at, letter, longer)));
    for (at, &found) in longest.iter().enumerate() {
        engine.branches(found, &mut |letter, longer| single.push((at, letter, longer)));
    }
    assert_eq!(batch, single);
}

fn check_word<S: Symbol>(
    engine: &(impl Engine<S> + ?Sized),
    text: Text<'_, S>,
    word: &[S],
    found: Occurrences,
    letters: &BTreeSet<S>,
) {
    if !word.is_empty() {
        let mut starts: Vec<_> = found.ranks().collect();
        engine.locate_batch(&mut starts);
        assert!(found.ranks().map(|rank| engine.locate(rank)).eq(starts.iter().copied()));
        starts.sort_unstable();
        assert_eq!(starts, naive::occurrences(text, word), "{word:?} in {text:?}");
    }
    let is_right = engine.side() == Side::Right;
    let part = |len: usize| if is_right { &word[..len] } else { &word[word.len() - len..] };
    let lengths: Vec<_> = (1..=word.len()).collect();
    let len = lengths.partition_point(|&len| !naive::occurrences(text, part(len)).is_empty());
    let longest = engine.longest(word);
    assert_eq!((longest.depth(), longest), (len, engine.occurrences(part(len))), "{word:?}");

    let letters: Vec<_> = letters.iter().copied().collect();
    let mut batch = vec![found; letters.len()];
    engine.extend_batch(&mut batch, &letters);
    for (&letter, &longer) in letters.iter().zip(&batch) {
        let grown = if is_right { [word, &[letter]].concat() } else { [&[letter], word].concat() };
        assert_eq!(longer.count(), naive::occurrences(text, &grown).len(), "{grown:?}");
        assert_eq!([longer; 2], [engine.extend(found, letter), engine.occurrences(&grown)]);
    }
    let mut branches = Vec::new();
    engine.branches(found, &mut |letter, longer| branches.push((letter, longer)));
    let expected = letters.into_iter().zip(batch).filter(|(_, longer)| !longer.is_empty());
    assert_eq!(branches, expected.collect::<Vec<_>>(), "after {word:?}");
}
