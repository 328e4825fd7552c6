//! Each sorter, and each path of ours, against the definition.

use sufflex_core::{Collection, Context, Symbol, Text};
use sufflex_testkit::{Broken, Repetitive, Rng, check, naive, words};

use super::{sorter, spell, threads, tunings, widen};
use crate::job::{Job, Tuning};
use crate::raw::Raw;
use crate::{Sais, SuffixArrays, SuffixSorter, bwt, check_suffix_array, inverse, suffix_array};

fn assert_sorts<S: Symbol>(
    sorter: &mut impl SuffixSorter,
    text: Text<'_, S>,
    expected: &[u32],
    context: &Context,
) {
    // Nothing may depend on what the buffer held.
    let (mut narrow, mut wide) = (vec![u32::MAX - 5; text.len()], vec![7u64; text.len()]);
    sorter.sort(text, &mut narrow, context).unwrap();
    sorter.sort(text, &mut wide, context).unwrap();
    assert!(
        narrow == expected && wide == widen(expected),
        "{:?}",
        &text.symbols()[..text.len().min(300)]
    );
}

/// Sorts `word` as bytes with and without zero, and as dense and as sparse wider symbols.
fn assert_sorts_every_spelling(sorter: &mut impl SuffixSorter, word: &[u8], context: &Context) {
    let bytes = spell::<u8>(word, |rank| rank);
    let expected = &naive::suffix_array(bytes.text());
    assert_sorts(sorter, bytes.text(), expected, context);
    assert_sorts(sorter, spell::<u8>(word, |rank| 252 + rank).text(), expected, context);
    assert_sorts(sorter, spell::<u16>(word, |rank| 85 * rank + 1).text(), expected, context);
    assert_sorts(sorter, spell::<u16>(word, |rank| 21_845 * rank).text(), expected, context);
    assert_sorts(sorter, spell::<u32>(word, |rank| rank).text(), expected, context);
    assert_sorts(sorter, spell::<u32>(word, |rank| 0x5555_5555 * rank).text(), expected, context);
}

#[test]
fn every_path_sorts_all_short_words() {
    let (context, mut sorters) = (threads(1), Vec::from_iter(tunings().into_iter().map(sorter)));
    for word in words::all_words(b"ab#", 7).chain(words::all_words(b"ab", 11)) {
        let text = spell::<u8>(&word, |rank| rank);
        let expected = naive::suffix_array(text.text());
        sorters
            .iter_mut()
            .for_each(|sorter| assert_sorts(sorter, text.text(), &expected, &context));
    }
}

#[test]
fn every_path_sorts_repetitive_words() {
    fn sorts(word: &[u8]) {
        for tuning in tunings() {
            assert_sorts_every_spelling(&mut sorter(tuning), word, &threads(1));
        }
    }
    check(100, 700, (|word: Repetitive| sorts(&word.0)) as fn(Repetitive));
    check(100, 700, (|word: Broken| sorts(&word.0)) as fn(Broken));
}

#[test]
fn every_path_sorts_on_threads() {
    let mut rng = Rng::new(2);
    for (number, tuning) in tunings().into_iter().enumerate() {
        let mut sorter = sorter(Tuning { grain: 64, ..tuning });
        for letters in [b"a".as_slice(), b"ab", b"abcd", b"abcdabcdabcd#"] {
            let text = spell::<u8>(&words::repetitive(&mut rng, letters, 1500), |rank| rank);
            let expected = naive::suffix_array(text.text());
            assert_sorts(&mut sorter, text.text(), &expected, &threads(2 + number % 3));
        }
    }
}

/// Four letters take two bits each. Rare ones lie below, between and above them, alone and in runs.
#[test]
fn every_path_sorts_dna_with_rare_letters() {
    let mut rng = Rng::new(13);
    for (round, tuning) in (0..240).zip(tunings().into_iter().cycle()) {
        let mut word = words::random(&mut rng, b"bdfh", 700 + round).repeat(3);
        for _ in 0..round % 12 {
            let (at, len) = (rng.below(word.len() - 200), rng.pick(&[1, 1, 1, 1, 2, 9, 140]));
            word[at..at + len].fill(rng.pick(b"acegi#"));
        }
        let text = spell::<u8>(&word, |rank| rank);
        let expected = naive::suffix_array(text.text());
        let mut sorter = sorter(Tuning { grain: 64, ..tuning });
        assert_sorts(&mut sorter, text.text(), &expected, &threads(1 + round % 3));
    }
}

#[test]
fn a_slice_of_a_collection_is_sorted_by_itself() {
    let mut rng = Rng::new(3);
    let whole = words::with_breaks(&words::repetitive(&mut rng, b"ababab#", 900));
    for _ in 0..50 {
        let text = whole.text().slice(rng.range_in(900));
        assert_sorts(&mut Sais::new(), text, &naive::suffix_array(text), &threads(1));
    }
}

/// Texts that are long enough for large tables, deep recursion and the default thresholds.
#[test]
fn hard_texts_pass_the_checker() {
    fn assert_checks<'a, S: Symbol>(text: impl Into<Text<'a, S>>) {
        let text = text.into();
        let expected: Vec<u32> = suffix_array(text, &threads(1)).unwrap();
        assert_eq!(check_suffix_array(text, &expected, &threads(1)), Ok(()));
        let tuning = Tuning { grain: 1 << 13, block: 1 << 9, packed_len: 0, ..Tuning::default() };
        assert_sorts(&mut sorter(tuning), text, &expected, &threads(3));
        assert_sorts(&mut sorter(Tuning { marks: false, ..tuning }), text, &expected, &threads(1));
    }
    const LEN: usize = 240_000;
    let mut rng = Rng::new(4);
    let bytes = Vec::from_iter(0..=255);
    let genome = words::random(&mut rng, b"ACGT", LEN / 20);
    let noise = words::random(&mut rng, &bytes, LEN / 2);
    // Every second suffix is LMS, so the recursion finds no idle space.
    let zigzag =
        Vec::from_iter(noise.iter().zip(0..).map(|(byte, at)| byte / 2 + 128 * (at % 2) as u8));
    let ramps = Vec::from_iter((1..600).flat_map(|len| [vec![b'a'; len], vec![b'b']].concat()));
    for text in [
        vec![b'a'; LEN],
        b"ab".repeat(LEN / 2),
        words::fibonacci(LEN),
        words::thue_morse(LEN),
        words::random(&mut rng, b"ACGT", LEN),
        words::random(&mut rng, &bytes, LEN),
        words::repetitive(&mut rng, b"ACGT", LEN),
        genome.repeat(20),
        noise.repeat(2),
        zigzag.repeat(2),
        ramps,
    ] {
        assert_checks(&text);
    }
    let reads = (0..LEN / 30).map(|_| &genome[rng.below(genome.len() - 30)..][..30]);
    assert_checks(&Collection::from_pieces(reads));
    assert_checks(&Collection::from_pieces(vec![b"ACGTAC"; LEN / 7]));
    assert_checks(&Vec::from_iter((0..LEN / 2).map(|_| rng.below(100_000) as u32)).repeat(2));
    assert_checks(&Vec::from_iter((0..LEN).map(|_| (rng.bits() >> rng.below(16) >> 48) as u16)));
}

/// Sixteen-bit positions meet on small texts what 32-bit ones meet from 2³¹ to 2³² − 1 symbols.
#[test]
fn positions_may_use_every_bit() {
    let (context, mut rng) = (threads(2), Rng::new(10));
    for len in [0x7fff, 0x8000, 0x8001, 0xffff] {
        let zigzag = (0..len).map(|at| [rng.pick(b"cd"), rng.pick(b"ab")][at % 2]).collect();
        for word in [zigzag, vec![b'a'; len], words::repetitive(&mut rng, b"abcdabcd#", len)] {
            let collection = spell::<u8>(&word, |rank| rank);
            let text = collection.text();
            let tuning = Tuning { grain: 1 << 14, ..Tuning::default() };
            let (job, mut suffixes) = (Job::new("", len, &tuning, &context), vec![0u16; len]);
            crate::sort::sort(Raw::new(&text), &mut suffixes, &mut Vec::new(), job).unwrap();
            let suffixes = Vec::from_iter(suffixes.into_iter().map(u32::from));
            assert_eq!(check_suffix_array(text, &suffixes, &context), Ok(()));
        }
    }
}

#[test]
fn derived_arrays_follow_their_definitions() {
    fn follow(word: Broken) {
        let collection = word.collection();
        let (text, arrays) = (collection.text(), SuffixArrays::new(&collection).unwrap());
        let (suffixes, ranks) = (arrays.suffixes(), inverse(arrays.suffixes()));
        assert_eq!(arrays.lcp(), naive::lcp_array(text, suffixes));
        for ((rank, &at), letter) in (0..).zip(suffixes).zip(bwt(text, suffixes)) {
            assert_eq!(ranks[at as usize], rank);
            assert_eq!(letter, word.0[..at as usize].last().copied().filter(|&c| c != b'#'));
        }
    }
    check(200, 200, follow as fn(Broken));
}
