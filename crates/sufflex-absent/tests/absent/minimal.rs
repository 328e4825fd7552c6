use std::collections::BTreeMap;
use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_absent::{AbsentWord, Letters, MinimalAbsentWords, ShortMinimalAbsentWords};
use sufflex_core::{Context, Error, Position, Symbol, Text};
use sufflex_sais::SuffixArrays;
use sufflex_testkit::{Broken, Repetitive, Rng, check, words};

use crate::naive::{self, widen, widened};

fn keep<S: Symbol>(list: &mut Vec<Vec<S>>) -> impl FnMut(AbsentWord<'_, S>) -> ControlFlow<()> {
    |word| {
        assert_eq!(word.len(), word.to_vec().len());
        list.push(word.to_vec());
        ControlFlow::Continue(())
    }
}

fn tally<S>(words: &[Vec<S>]) -> BTreeMap<usize, u64> {
    words.chunk_by(|a, b| a.len() == b.len()).map(|all| (all[0].len(), all.len() as u64)).collect()
}

/// Checks every way to get the words, and returns them.
fn agree<S: Symbol, I: Position>(
    text: Text<'_, S>,
    letters: &[S],
    lens: RangeInclusive<usize>,
) -> Vec<Vec<S>> {
    let mut expected = naive::minimal(text, letters);
    expected.retain(|word| lens.contains(&word.len()));
    let (letters, context) = (Letters::new(letters).unwrap(), Context::default());
    let arrays = SuffixArrays::<S, I>::with_context(text, &context).unwrap();
    let all = MinimalAbsentWords::new(arrays.view(), &letters).with_lens(lens.clone());
    let (mut sorted, mut unsorted) = (Vec::new(), Vec::new());
    all.for_each_sorted(&context, keep(&mut sorted)).unwrap();
    all.for_each(&context, keep(&mut unsorted)).unwrap();
    unsorted.sort_by_key(|word| (word.len(), word.clone()));
    assert_eq!((&sorted, &unsorted), (&expected, &expected), "{text:?}");
    assert_eq!(all.counts(&context).unwrap(), tally(&expected));
    let listed = sufflex_absent::minimal_absent_words(text, &letters, lens.clone(), &context);
    assert_eq!(listed.unwrap(), expected);

    let max_len = if letters.as_slice().len() > 4 { 2 } else { 5 };
    let lens = *lens.start()..=max_len.min(*lens.end());
    expected.retain(|word| lens.contains(&word.len()));
    let short = ShortMinimalAbsentWords::new(text, &letters, lens, &context).unwrap();
    assert_eq!(short.counts(), tally(&expected));
    assert_eq!(short.iter().collect::<Vec<_>>(), expected, "{text:?}");
    sorted
}

const ALL: RangeInclusive<usize> = 0..=usize::MAX;

#[test]
fn known_answers() {
    let list = |text: &str, letters| agree::<u8, u32>(text.into(), letters, ALL).join(&b' ');
    assert_eq!(list("abaab", b"ab"), b"bb aaa bab aaba");
    assert_eq!(list("acaaacatat", b"act"), b"cc ct tc tt aat cac taa tac aaaa caac tata aacaa");
    assert_eq!(list("AACA", b"ACGT"), b"G T CC AAA CAA CAC");
    assert_eq!(list("aaaa", b"a"), b"aaaaa");
    assert_eq!(list("", b"ab"), b"a b");
}

#[test]
fn all_short_words() {
    for word in words::all_words(b"ab", 10) {
        agree::<u8, u32>(Text::new(&word), b"ab", ALL);
    }
    for word in words::all_words(b"abc#", 6) {
        for letters in [&b"abc"[..], b"ac", b"b"] {
            agree::<u8, u32>(words::with_breaks(&word).text(), letters, ALL);
        }
    }
}

#[test]
fn repetitive_words_and_length_bounds() {
    fn property(Repetitive(word): Repetitive, min: u8, span: u8) {
        let min = usize::from(min % 9);
        agree::<u8, u32>(Text::new(&word), b"abcd", ALL);
        agree::<u8, u64>(Text::new(&word), b"abc", min..=min + usize::from(span % 9));
    }
    check(150, 120, property as fn(_, _, _));
}

#[test]
fn breaks_beside_the_letter_zero_in_every_width() {
    fn property(Broken(word): Broken) {
        agree::<u8, u32>(widened(&word).text(), &widen(b"abcd"), ALL);
        agree::<u16, u64>(widened(&word).text(), &widen(b"abd"), ALL);
        agree::<u32, u32>(widened(&word).text(), &widen(b"acd"), ALL);
    }
    check(40, 100, property as fn(_));
}

#[test]
fn alphabets_of_more_than_one_machine_word() {
    let rng = &mut Rng::new(1);
    for sigma in [64, 65, 256, 300] {
        let letters: Vec<u16> = (0..sigma).collect();
        let mut text: Vec<u16> = (0..40).map(|_| rng.pick(&letters)).collect();
        text.extend_from_within(5..25);
        text.extend_from_within(10..15);
        agree::<u16, u32>(Text::new(&text), &letters, ALL);
    }
}

#[test]
fn a_small_budget_gives_the_same_list_in_several_passes() {
    let rng = &mut Rng::new(2);
    let many: Vec<u8> = (0..=255).collect();
    // The last has words so long that their buckets lie outside the array.
    let run = [&[b'a'; 150][..], b"b", &[b'a'; 150], &many].concat();
    for text in [words::random(rng, b"ab", 30_000), words::random(rng, &many, 900), run] {
        let (arrays, letters) = (SuffixArrays::new(&text).unwrap(), Letters::of(&text).unwrap());
        let all = MinimalAbsentWords::new(arrays.view(), &letters);
        let passes = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&passes);
        let tight = Context::default().with_memory_budget(96_000).with_progress(move |step| {
            let is_start = step.done == 0 && step.phase.starts_with("finding");
            counter.fetch_add(usize::from(is_start), Relaxed);
        });
        let (mut expected, mut listed) = (Vec::new(), Vec::new());
        all.for_each(&Context::default(), keep(&mut expected)).unwrap();
        expected.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        all.for_each_sorted(&tight, keep(&mut listed)).unwrap();
        assert!(listed == expected && passes.load(Relaxed) > 3);
    }
}

#[test]
fn listing_stops_when_asked_and_refuses_what_cannot_fit() {
    let text = words::random(&mut Rng::new(3), b"abcd", 3000);
    let (arrays, letters) = (SuffixArrays::new(&text).unwrap(), Letters::of(&text).unwrap());
    let (all, context) = (MinimalAbsentWords::new(arrays.view(), &letters), Context::default());
    let mut visits = 0;
    let mut stop = |_: AbsentWord<'_>| {
        visits += 1;
        ControlFlow::Break(())
    };
    all.for_each(&context, &mut stop).unwrap();
    all.for_each_sorted(&context, &mut stop).unwrap();
    let refused = all.for_each_sorted(&context.clone().with_memory_budget(99), &mut stop);
    assert!(matches!(refused, Err(Error::Memory { .. })) && visits == 2);
    let cancelled = context.clone().with_cancellation(Arc::new(true.into()));
    assert_eq!(all.counts(&cancelled), Err(Error::Cancelled));
    let table = ShortMinimalAbsentWords::new(&text, &letters, 1..=usize::MAX, &context);
    assert!(matches!(table, Err(Error::Memory { .. })));
}

#[test]
fn a_long_run_needs_no_deep_recursion() {
    let text = vec![b'a'; 300_000];
    let (arrays, letters) = (SuffixArrays::new(&text).unwrap(), Letters::new(b"ab").unwrap());
    let (all, mut listed) = (MinimalAbsentWords::new(arrays.view(), &letters), Vec::new());
    all.for_each_sorted(&Context::default(), keep(&mut listed)).unwrap();
    assert!(listed == [vec![b'b'], vec![b'a'; 300_001]]);
}

#[test]
fn a_deep_stack_is_refused_with_a_figure_that_does() {
    let text = vec![b'a'; 100_000];
    let (arrays, letters) = (SuffixArrays::new(&text).unwrap(), Letters::new(b"ab").unwrap());
    let (all, mut listed) = (MinimalAbsentWords::new(arrays.view(), &letters), Vec::new());
    let mut within = |bytes| {
        all.for_each_sorted(&Context::default().with_memory_budget(bytes), keep(&mut listed))
    };
    let Err(Error::Memory { needed, .. }) = within(500_000) else { panic!("not refused") };
    assert_eq!((within(needed), needed < 2_000_000), (Ok(()), true));
    assert_eq!(listed.len(), 2);
}
