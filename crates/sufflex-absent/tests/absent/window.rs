//! One suite for every `ShortestAbsent`.

use std::num::NonZeroUsize;
use std::ops::{ControlFlow, Range};

use sufflex_absent::{
    FusionColumns, Letters, MinimalFragments, PreviousOccurrences, SampledColumns, ShortestAbsent,
    shortest_absent_in_ranges,
};
use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_succinct::{DArrayRankSelect, SparseTable, SucdsRankSelect};
use sufflex_testkit::{Broken, Repetitive, Rng, check, words};

use crate::naive::{self, de_bruijn, widen, widened};

type Structures<'a, S> = Vec<Box<dyn ShortestAbsent<S> + 'a>>;

fn the_four<'a, S: Symbol>(text: Text<'a, S>, letters: &Letters<S>) -> Structures<'a, S> {
    let context = &Context::default();
    vec![
        Box::new(MinimalFragments::new(text, letters, context).unwrap()),
        Box::new(PreviousOccurrences::new(text, letters, context).unwrap()),
        Box::new(FusionColumns::new(text, letters, context).unwrap()),
        Box::new(SampledColumns::new(text, letters, context).unwrap()),
    ]
}

/// The four again, with other parts, wide positions and threads.
fn the_variants<'a>(text: Text<'a>, letters: &Letters) -> Structures<'a, u8> {
    let (context, k) = (&Context::default().with_threads(2), NonZeroUsize::new(7).unwrap());
    let (bits, minima) =
        (|w: &[u64], len| SucdsRankSelect::new(w, len), SparseTable::<Vec<u64>>::new);
    let constant = |words: &[u64], len| DArrayRankSelect::new(words, len);
    let fragments = MinimalFragments::with_bits(text, letters, constant, context).unwrap();
    vec![
        Box::new(SampledColumns::with_fragments(fragments.clone(), k, context).unwrap()),
        Box::new(fragments),
        Box::new(MinimalFragments::with_bits(text, letters, bits, context).unwrap()),
        Box::new(PreviousOccurrences::with_minima(text, letters, minima, context).unwrap()),
        Box::new(FusionColumns::<u8, u64>::with_positions(text, letters, context).unwrap()),
        Box::new(SampledColumns::with_sparsity(text, letters, k, context).unwrap()),
        Box::new(SampledColumns::with_sparsity(text, letters, NonZeroUsize::MAX, context).unwrap()),
    ]
}

fn conform<S: Symbol>(
    build: for<'a> fn(Text<'a, S>, &Letters<S>) -> Structures<'a, S>,
    text: Text<'_, S>,
    letters: &[S],
    ranges: impl Iterator<Item = Range<usize>>,
) {
    let structures = build(text, &Letters::new(letters).unwrap());
    let ranges = Vec::from_iter(ranges);
    for structure in &structures {
        sufflex_conformance::check_shortest_absent(structure, text, letters, &ranges);
    }
}

fn all_ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..=len).flat_map(|end| (0..=end).map(move |start| start..end))
}

/// Returns ranges of every order of magnitude.
fn some_ranges(len: usize, count: usize) -> impl Iterator<Item = Range<usize>> {
    let mut rng = Rng::new(len as u64);
    (0..count).map(move |_| {
        let most = len >> rng.below(len.max(1).ilog2() as usize + 1);
        let size = most - rng.below(most / 2 + 1);
        let start = rng.below(len - size + 1);
        start..start + size
    })
}

#[test]
fn every_range_of_every_short_word() {
    for (symbols, letters, max_len) in
        [(&b"ab"[..], &b"ab"[..], 11), (b"abc", b"abc", 7), (b"abc#", b"ab", 5), (b"ab#", b"a", 6)]
    {
        for word in words::all_words(symbols, max_len) {
            conform(the_four, words::with_breaks(&word).text(), letters, all_ranges(word.len()));
        }
    }
}

#[test]
fn longer_words() {
    fn property(Repetitive(word): Repetitive) {
        for letters in [&b"a"[..], b"ab", b"abc", b"abcd"] {
            conform(the_four, Text::new(&word), letters, some_ranges(word.len(), 30));
            conform(the_variants, Text::new(&word), letters, some_ranges(word.len(), 10));
        }
    }
    check(50, 300, property as fn(_));
    for letters in [&b"ab"[..], b"abc", b"abcd", b"abcdefg"] {
        let word = words::random(&mut Rng::new(1), letters, 6000);
        conform(the_four, Text::new(&word), letters, some_ranges(word.len(), 200));
        conform(the_variants, Text::new(&word), letters, some_ranges(word.len(), 50));
    }
}

#[test]
fn breaks_beside_the_letter_zero_in_every_width() {
    fn property(Broken(word): Broken) {
        let ranges = || some_ranges(word.len(), 80);
        conform::<u8>(the_four, widened(&word).text(), &widen(b"a"), ranges());
        conform::<u8>(the_four, widened(&word).text(), &widen(b"ab"), ranges());
        conform::<u16>(the_four, widened(&word).text(), &widen(b"abc"), ranges());
        conform::<u32>(the_four, widened(&word).text(), &widen(b"ad"), ranges());
    }
    check(40, 300, property as fn(_));
}

#[test]
fn the_examples_of_the_paper() {
    let structures = the_four("abaabaaabbabbbaaab".into(), &Letters::new(b"ab").unwrap());
    for structure in structures {
        let words = [0..18, 7..14, 4..14, 1..7, 13..18, 5..8, 0..1];
        let words = words.map(|range| structure.shortest_absent(range).to_vec());
        assert_eq!(words.join(&b' '), b"aaaa aa aba bb bb b b");
    }
}

/// Only with so many levels do the samples rule out lengths. The text also spans several blocks.
#[test]
fn the_samples_hold_where_they_narrow_the_search() {
    let (text, context) = (de_bruijn(2, 21), Context::default());
    let letters = Letters::of(&text).unwrap();
    let sampled = SampledColumns::new(&text, &letters, &context).unwrap();
    let fragments = MinimalFragments::new(&text, &letters, &context).unwrap();
    for range in some_ranges(text.len(), 50_000).chain(all_ranges(100)) {
        assert_eq!(sampled.shortest_absent(range.clone()), fragments.shortest_absent(range));
    }
    assert_eq!(sampled.shortest_absent(0..text.len()).len(), 22);
    assert_eq!(sampled.shortest_absent(1..text.len()).to_vec(), text[..21]);
}

#[test]
fn a_word_of_a_given_length() {
    for word in
        words::all_words(b"ab", 8).chain([de_bruijn(2, 4).iter().map(|l| l + b'a').collect()])
    {
        for alphabet in [&b"ab"[..], b"a"] {
            let letters = Letters::new(alphabet).unwrap();
            let fragments = MinimalFragments::new(&word, &letters, &Context::default()).unwrap();
            for range in all_ranges(word.len()) {
                let part = Text::new(&word[range.clone()]);
                let shortest = naive::shortest_len(part, alphabet);
                for len in 0..7 {
                    let found = fragments.absent_of_len(range.clone(), len).map(|w| w.to_vec());
                    assert_eq!(found.is_some(), len >= shortest);
                    assert!(found.is_none_or(|w| w.len() == len && !naive::occurs(part, &w)));
                }
            }
        }
    }
}

#[test]
fn a_list_of_ranges_gets_the_same_words_by_either_method() {
    let text = words::random(&mut Rng::new(2), b"abcabcabcx", 40_000);
    // Over `abcz` every scan reads the whole text, so the list is finished by the structure.
    for alphabet in [&b"abc"[..], b"abcz", b"a"] {
        let letters = Letters::new(alphabet).unwrap();
        let fragments = MinimalFragments::new(&text, &letters, &Context::default()).unwrap();
        for (count, threads) in [(0, 1), (1, 1), (30, 1), (30, 3), (70_000, 2)] {
            let ranges: Vec<_> = some_ranges(text.len(), count).collect();
            let (context, mut asked) = (Context::default().with_threads(threads), ranges.iter());
            shortest_absent_in_ranges(&text, &letters, ranges.clone(), &context, |word| {
                assert_eq!(word, fragments.shortest_absent(asked.next().unwrap().clone()).to_vec());
                ControlFlow::Continue(())
            })
            .unwrap();
            assert_eq!(asked.len(), 0);
        }
    }
}

#[test]
fn a_budget_refuses_the_structures_but_not_one_small_range() {
    let text = words::random(&mut Rng::new(3), b"abcd", 200_000);
    let (letters, tight) =
        (Letters::of(&text).unwrap(), Context::default().with_memory_budget(99_999));
    let errors = [
        MinimalFragments::new(&text, &letters, &tight).err(),
        PreviousOccurrences::new(&text, &letters, &tight).err(),
        FusionColumns::new(&text, &letters, &tight).err(),
        SampledColumns::new(&text, &letters, &tight).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Memory { .. }))));
    let mut lens = Vec::new();
    shortest_absent_in_ranges(&text, &letters, [500..900, 0..9], &tight, |word| {
        lens.push(word.len());
        ControlFlow::Break(())
    })
    .unwrap();
    assert_eq!(lens, [naive::shortest_len(Text::new(&text[500..900]), b"abcd")]);
}

#[test]
#[should_panic = "1..3 is not a range of a text of 2 symbols"]
fn a_range_must_lie_in_the_text() {
    the_four("ab".into(), &Letters::new(b"abc").unwrap())[0].shortest_absent(1..3);
}
