//! Each way to the LCP array against the definition.

use sufflex_core::{Context, Position, Symbol, Text};
use sufflex_testkit::{Broken, Repetitive, Rng, check, naive, words};

use super::{spell, threads, widen};
use crate::job::Tuning;
use crate::lcp::{Order, build, stream};
use crate::{lcp_array_by_kasai, suffix_array};

fn assert_finds<S: Symbol, I: Position>(text: Text<'_, S>, expected: &[I], context: &Context) {
    let tuning = Tuning { grain: 1 + text.len() / 100, ..Tuning::default() };
    let suffixes: Vec<I> = suffix_array(text, &threads(1)).unwrap();
    assert_eq!(lcp_array_by_kasai(text, &suffixes, context).unwrap(), expected);
    for tuning in [&tuning, &Tuning::default()] {
        assert_eq!(build(text, &suffixes, Order::Rank, tuning, context).unwrap(), expected);
        let permuted = build(text, &suffixes, Order::Position, tuning, context).unwrap();
        assert_eq!(Vec::from_iter(suffixes.iter().map(|at| permuted[at.to_usize()])), expected);
        let mut streamed = Vec::<I>::new();
        stream(text, &suffixes, tuning, context, &mut |block| streamed.extend(block)).unwrap();
        assert_eq!(streamed, expected);
    }
}

fn assert_finds_in_every_spelling(word: &[u8], context: &Context) {
    let bytes = spell::<u8>(word, |rank| rank);
    let expected = naive::lcp_array(bytes.text(), &naive::suffix_array(bytes.text()));
    assert_finds(bytes.text(), &expected, context);
    assert_finds(spell::<u8>(word, |rank| 1 + rank).text(), &widen(&expected), context);
    let dna = spell::<u8>(word, |rank| b"ACGTZ"[rank].into());
    assert_finds(dna.text(), &expected, context);
    assert_finds(spell::<u16>(word, |rank| rank << 8).text(), &expected, context);
    assert_finds(spell::<u32>(word, |rank| rank << 24).text(), &expected, context);
}

#[test]
fn all_short_words() {
    words::all_words(b"ab#", 6).for_each(|word| assert_finds_in_every_spelling(&word, &threads(1)));
}

#[test]
fn repetitive_words() {
    fn finds(word: &[u8]) {
        assert_finds_in_every_spelling(word, &threads(1));
    }
    check(150, 500, (|word: Repetitive| finds(&word.0)) as fn(Repetitive));
    check(150, 500, (|word: Broken| finds(&word.0)) as fn(Broken));
}

#[test]
fn long_prefixes_on_threads() {
    let mut rng = Rng::new(5);
    let copies = [words::random(&mut rng, b"abcd", 1000), b"#".to_vec()].concat().repeat(5);
    for word in [words::fibonacci(5000), copies, words::repetitive(&mut rng, b"abc", 5000)] {
        assert_finds_in_every_spelling(&word, &threads(3));
    }
}

#[test]
fn similar_genomes_with_few_other_letters() {
    let mut rng = Rng::new(6);
    let mut word = words::random(&mut rng, b"ACGT", 3000).repeat(4);
    for letter in [&b"ACGT".repeat(15)[..], b"#N#c"].concat() {
        let at = rng.below(word.len());
        word[at] = letter;
    }
    let genomes = words::with_breaks(&word);
    let expected = naive::lcp_array(genomes.text(), &naive::suffix_array(genomes.text()));
    assert_finds(genomes.text(), &expected, &threads(1));
    assert_finds(genomes.text(), &widen(&expected), &threads(2));
}
