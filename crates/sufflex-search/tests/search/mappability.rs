//! The sites near each word of a text.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use sufflex_core::Context;
use sufflex_search::Mappability;
use sufflex_testkit::Rng;
use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::words::{all_words, random, repetitive, with_breaks};

use crate::engines::symbols;
use crate::inexact::{some_circles, word_at};

fn naive(text: &[u8], circles: &[Range<usize>], k: usize, most: usize, both: bool) -> Vec<u32> {
    let words = Vec::from_iter((0..text.len()).map(|start| word_at(text, circles, start, k)));
    let mut sites = BTreeMap::<Vec<u8>, u32>::new();
    for word in words.iter().flatten() {
        *sites.entry(word.clone()).or_default() += 1;
        *sites.entry(reverse_complement(word)).or_default() += u32::from(both);
    }
    let sites = Vec::from_iter(sites.into_iter().filter(|&(_, count)| count > 0));
    let is_near = |a: &[u8], b: &[u8]| a.iter().zip(b).filter(|(a, b)| a != b).nth(most).is_none();
    let count = |word: &Vec<u8>| sites.iter().filter(|s| is_near(&s.0, word)).map(|s| s.1).sum();
    words.iter().map(|word| word.as_ref().map_or(0, count)).collect()
}

fn check(text: &[u8], circles: &[Range<usize>], k: usize, most: usize, context: &Context) {
    let (mappability, what) =
        (Mappability::new(k, most).with_circles(circles), (k, most, text.len()));
    let counts = mappability.with_both_strands(true).count(&with_breaks(text), context);
    assert!(counts == Ok(naive(text, circles, k, most, true)), "{what:?} on both strands");
    let expected = Ok(naive(text, circles, k, most, false));
    assert!(mappability.count(&symbols::<u8>(text), context) == expected, "{what:?}");
    assert!(mappability.count(&symbols::<u16>(text), context) == expected, "{what:?} as tokens");
}

#[test]
fn all_short_words() {
    let mut rng = Rng::new(1);
    for text in all_words(b"ACT#", 5) {
        let k = 1 + rng.below(4);
        check(&text, &some_circles(&mut rng, &text), k, rng.below(k), &Context::default());
    }
}

#[test]
fn words_that_repeat() {
    let mut rng = Rng::new(2);
    for round in 0..40 {
        let letters = [&b"AT"[..], b"ACGT", b"ACDEFGT", b"AAAAAAAC"][round % 4];
        let mut text = repetitive(&mut rng, letters, 500);
        (0..9).for_each(|turn| {
            text[rng.below(500)] = rng.pick(if turn < 2 { b"#" } else { letters })
        });
        let k = rng.pick(&[5, 12, 24, 36, 63, 64, 65, 140]);
        check(&text, &some_circles(&mut rng, &text), k, rng.below(5), &Context::default());
    }
}

#[test]
fn equal_words_of_dna_with_palindromes_and_runs() {
    let mut rng = Rng::new(6);
    for k in [1, 2, 7, 32, 33, 36, 63, 64] {
        let half = [random(&mut rng, b"ACGT", 150), repetitive(&mut rng, b"AT", 150)].concat();
        let text = [&half[..], &reverse_complement(&half[40..]), b"#", &[b'A'; 99], &half].concat();
        check(&text, &some_circles(&mut rng, &text), k, 0, &Context::default());
    }
}

#[test]
fn words_that_only_share_a_hash_are_not_equal() {
    let mut rng = Rng::new(7);
    let half = random(&mut rng, b"ACGT", 40_000);
    let text = [&half[..], &reverse_complement(&half[..30_000])].concat();
    let (image, mut sites) = (reverse_complement(&text), HashMap::<&[u8], u32>::new());
    text.windows(36).chain(image.windows(36)).for_each(|word| *sites.entry(word).or_default() += 1);
    let context = Context::default().with_threads(2);
    let counts = Mappability::new(36, 0).with_both_strands(true).count(&text, &context).unwrap();
    assert!(text.windows(36).map(|word| sites[word]).chain([0; 35]).eq(counts));
}

#[test]
fn a_family_of_many_different_copies() {
    let mut rng = Rng::new(3);
    for (k, most) in [(20, 1), (24, 2)] {
        let (unit, mut text) = (random(&mut rng, b"ACGT", k + 1), Vec::new());
        for _ in 0..2_000 {
            let mut copy = unit.clone();
            (0..rng.below(5)).for_each(|_| copy[8 + rng.below(k - 7)] = rng.pick(b"ACGT"));
            text.extend(copy.into_iter().chain([b'#']));
        }
        check(&text, &[], k, most, &Context::default().with_threads(2));
    }
}

#[test]
fn a_tight_budget_takes_more_passes() {
    let text = repetitive(&mut Rng::new(4), b"ACGT", 50_000);
    let text = [text, random(&mut Rng::new(5), b"ACGT", 100_000)].concat();
    let count = |context| Mappability::new(30, 1).with_both_strands(true).count(&text, &context);
    let tight = count(Context::default().with_memory_budget(2 << 20));
    assert!(tight.is_ok() && tight == count(Context::default().with_threads(2)));
}

#[test]
fn a_refusal_among_large_groups_names_a_budget_that_does() {
    let text = b"GATTACA".repeat(30_000);
    let count = |budget| {
        let context = Context::default().with_threads(1).with_memory_budget(budget);
        Mappability::new(30, 1).count(&text, &context)
    };
    let Err(sufflex_core::Error::Memory { needed, .. }) = count(2 << 20) else {
        panic!("groups of 30,000 words do not fit")
    };
    assert_eq!(count(needed).unwrap()[0], 29_996);
}
