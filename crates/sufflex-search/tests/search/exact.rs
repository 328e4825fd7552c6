//! SMEMs, matching statistics and MEMs.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_conformance::check_engine;
use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_intervals::{PatternSearch, Search, SuffixEngine};
use sufflex_search::{Match, Reference, SampledReference};
use sufflex_testkit::Rng;
use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::words::{all_words, fibonacci, random, repetitive, with_breaks};

use crate::engines::{both_strands, engines, symbols};

type Row = (usize, usize, bool, usize);

fn row(found: Match) -> Row {
    (found.query, found.len, found.is_reverse, found.reference)
}

/// Lists the MEMs of at least `min_len` letters by walking along every diagonal.
fn naive_mems(text: &[u8], query: &[u8], both: bool, min_len: usize) -> Vec<Row> {
    let mut mems = Vec::new();
    for is_reverse in [false, true].into_iter().take(1 + usize::from(both)) {
        let strand = if is_reverse { reverse_complement(text) } else { text.to_vec() };
        let firsts = (0..query.len()).map(|at| (at, 0)).chain((1..text.len()).map(|at| (0, at)));
        for (a, b) in firsts {
            let (most, mut len) = ((query.len() - a).min(text.len() - b), 0);
            for step in 0..=most {
                if step < most && query[a + step] == strand[b + step] && query[a + step] != b'#' {
                    len += 1;
                    continue;
                }
                if len >= min_len {
                    let start = if is_reverse { text.len() - b - step } else { b + step - len };
                    mems.push((a + step - len, len, is_reverse, start));
                }
                len = 0;
            }
        }
    }
    mems.sort_unstable();
    mems
}

fn collect<T>(
    list: impl FnOnce(&mut dyn FnMut(T) -> ControlFlow<()>) -> Result<(), Error>,
) -> Vec<T> {
    let mut all = Vec::new();
    list(&mut |one| {
        all.push(one);
        ControlFlow::Continue(())
    })
    .unwrap();
    all
}

/// Checks every question against `mems`, which are all those of at least `min_len` letters.
fn check<S: Symbol>(
    reference: &Reference<'_, S>,
    query: Text<'_, S>,
    min_len: usize,
    mems: &[Row],
) {
    let context = &Context::default().with_threads(1 + query.len() / 10_000);
    let found = collect(|sink| reference.mems(query, min_len, context, sink));
    assert_eq!(Vec::from_iter(found.into_iter().map(row)), mems, "{query:?}, {min_len}");
    assert_eq!(reference.count_mems(query, min_len, context), Ok(mems.len() as u128));

    let mut lens = vec![0usize; query.len() + 1];
    mems.iter().for_each(|&(start, len, ..)| lens[start] = lens[start].max(len));
    (1..lens.len()).for_each(|at| lens[at] = lens[at].max(lens[at - 1].saturating_sub(1)));
    let is_super = |&&(at, len, ..): &&Row| len == lens[at] && (at == 0 || lens[at - 1] <= len);
    let sites = Vec::from_iter(mems.iter().filter(is_super).copied());
    let expected: Vec<(Range<usize>, usize)> = (sites.chunk_by(|a, b| a.0 == b.0))
        .map(|same| (same[0].0..same[0].0 + same[0].1, same.len()))
        .collect();
    let smems = collect(|sink| reference.smems(query, min_len, context, sink));
    let found = Vec::from_iter(smems.iter().map(|smem| (smem.range(), smem.count())));
    assert_eq!(found, expected, "{query:?}, {min_len}");
    assert!(reference.sites(&smems, context).unwrap().into_iter().map(row).eq(sites));
    if min_len == 1 {
        assert_eq!(reference.matching_statistics(query, context).unwrap(), lens[..query.len()]);
    }

    let pieces = expected.chunk_by(|a, b| query.piece_end(a.0.start) == query.piece_end(b.0.start));
    let expected = pieces.flat_map(|smems| {
        let most = smems.iter().map(|(range, _)| range.len()).max();
        smems.iter().filter(move |(range, _)| Some(range.len()) == most).cloned()
    });
    let longest = collect(|sink| reference.longest_matches(query, min_len, context, sink));
    assert!(longest.iter().map(|smem| (smem.range(), smem.count())).eq(expected), "{query:?}");
}

fn check_every_engine(text: &[u8], query: &[u8], min_lens: &[usize]) {
    let cases = |both| {
        let all = naive_mems(text, query, both, min_lens[0]);
        let of = |min_len| Vec::from_iter(all.iter().copied().filter(|mem| mem.1 >= min_len));
        Vec::from_iter(min_lens.iter().map(|&min_len| (min_len, of(min_len))))
    };
    fn check_all<S: Symbol>(
        reference: &Reference<'_, S>,
        query: Text<'_, S>,
        cases: &[(usize, Vec<Row>)],
    ) {
        cases.iter().for_each(|(min_len, mems)| check(reference, query, *min_len, mems));
    }
    let (one, two) = (cases(false), cases(true));
    both_strands(text, &mut |reference| check_all(reference, with_breaks(query).text(), &two));
    engines(symbols::<u8>(text).text(), &mut |engine| {
        check_all(&Reference::new(engine), symbols(query).text(), &one);
    });
    engines(symbols::<u32>(text).text(), &mut |engine| {
        check_all(&Reference::new(engine), symbols(query).text(), &one);
    });
}

/// Returns pieces of `text` and of its other strand, with some letters drawn again.
fn mosaic(rng: &mut Rng, text: &[u8], letters: &[u8], len: usize) -> Vec<u8> {
    let mut query = Vec::new();
    while query.len() < len {
        let piece = &text[rng.range_in(text.len())];
        query.extend(if rng.below(3) == 0 { reverse_complement(piece) } else { piece.to_vec() });
        let fresh = rng.below(3);
        query.extend(random(rng, letters, fresh));
    }
    query.truncate(len);
    query
}

#[test]
fn all_short_words() {
    let queries = Vec::from_iter(all_words(b"ACT", 4)).join(&b'#');
    for text in all_words(b"AT#", 4) {
        check_every_engine(&text, &queries, &[1, 3]);
    }
}

#[test]
fn words_that_repeat() {
    let mut rng = Rng::new(1);
    for round in 0..36 {
        let letters =
            [&b"AT"[..], b"ACGT", b"AAAAAAAAAAAACCCCCGGGGGTTTTTTTT#", b"AAAAAAAC"][round % 4];
        let text = repetitive(&mut rng, letters, 20 + 7 * round);
        let query = mosaic(&mut rng, &text, letters, 10 + 7 * round);
        check_every_engine(&text, &query, &[if round < 12 { 1 } else { 9 }, 31, 70]);
    }
}

#[test]
fn periodic_words() {
    let mut rng = Rng::new(2);
    let dna = |word: Vec<u8>| Vec::from_iter(word.iter().map(|&l| b"AC"[usize::from(l - b'a')]));
    check_every_engine(&dna(fibonacci(200)), &dna(fibonacci(500)), &[40, 100]);
    for unit in [&b"A"[..], b"AT", b"GATTACA"] {
        let run = |len| Vec::from_iter(unit.iter().copied().cycle().take(len));
        let text = [&run(150)[..], b"G", &run(90)[1..], b"#C", &run(150), b"CC"].concat();
        let mut query = run(400);
        (0..2).for_each(|_| query[rng.below(400)] = rng.pick(b"CG#"));
        check_every_engine(&text, &query, &[70, 152]);
    }
}

#[test]
fn a_query_that_is_cut_and_shared_among_threads() {
    let mut rng = Rng::new(3);
    let text = repetitive(&mut rng, b"ACGT", 300);
    check_every_engine(&text, &mosaic(&mut rng, &text, b"ACGT", 9_000), &[7]);
    check_every_engine(&text[..100], &mosaic(&mut rng, &text, b"ACGT", 140_000), &[24]);
}

#[test]
fn short_matches_wait_behind_a_long_one() {
    let text = random(&mut Rng::new(4), b"ACGT", 1_600);
    let (engine_text, mems) = (with_breaks(&text), naive_mems(&text, &text, true, 2));
    engines(engine_text.text(), &mut |engine| {
        check(&Reference::complemented(engine), engine_text.text(), 2, &mems);
    });
}

fn sampled(reference: &mut SampledReference<'_>, query: Text<'_>) -> Option<Vec<Row>> {
    let found = reference.mems(query, &Context::default().with_threads(2)).unwrap();
    found.map(|(matches, _)| matches.into_iter().map(row).collect())
}

#[test]
fn samples_find_the_mems_of_the_definition() {
    let (mut rng, mut answered) = (Rng::new(8), 0);
    for round in 0..300 {
        let mut text = random(&mut rng, b"ACGT", 20 + round);
        text.extend(mosaic(&mut rng, &text, b"ACGT#", round / 2));
        let (min_len, is_both) = (9 + rng.below(1 + round / 3), round % 2 == 0);
        // On one strand, `A` is a zero like the breaks.
        let spell = if is_both { with_breaks } else { symbols::<u8> };
        let letters = spell(&text);
        let mut reference = SampledReference::new(letters.text(), is_both, min_len);
        // The steps change as the queries add up.
        for len in [min_len, 100, 700] {
            let query = mosaic(&mut rng, &text, b"ACGT#", len);
            if let Some(found) = sampled(&mut reference, spell(&query).text()) {
                assert_eq!(found, naive_mems(&text, &query, is_both, min_len), "round {round}");
                answered += found.len();
            }
        }
    }
    assert!(answered > 2000, "{answered}");
}

#[test]
fn samples_find_what_an_index_does_or_give_up() {
    let (mut rng, context) = (Rng::new(9), &Context::default());
    let genome = random(&mut rng, b"ACGT", 30_000);
    let mut satellite = genome[..171].repeat(200);
    (0..300).for_each(|_| satellite[rng.below(171 * 200)] = rng.pick(b"ACGT"));
    let run = [&genome[..], &[b'A'; 5000]].concat();
    for text in [&satellite[..], &run, &[b'A'; 5000]] {
        let mut reference = SampledReference::new(text.into(), true, 40);
        assert_eq!(sampled(&mut reference, text.into()), None);
        assert_eq!(sampled(&mut reference, genome[..99].into()), None);
    }
    let query = with_breaks(&mosaic(&mut rng, &genome, b"ACGT#", 200_000));
    let suffixes: Vec<u32> = sufflex_sais::suffix_array(&genome, context).unwrap();
    let engine = SuffixEngine(Search::new(&genome, &suffixes).unwrap());
    for min_len in [14, 100, 3000] {
        let all =
            collect(|sink| Reference::complemented(&engine).mems(&query, min_len, context, sink));
        let mut reference = SampledReference::new((&genome).into(), true, min_len);
        assert_eq!(sampled(&mut reference, query.text()), Some(all.into_iter().map(row).collect()));
    }
}

/// A suffix array that counts the symbols that are read.
struct Metered<'a>(Search<'a>, AtomicUsize);

impl PatternSearch for Metered<'_> {
    fn suffix_count(&self) -> usize {
        self.0.suffix_count()
    }

    fn start(&self, rank: usize) -> usize {
        self.0.start(rank)
    }

    fn symbols(&self, start: usize, len: usize) -> &[u8] {
        self.1.fetch_add(len, Relaxed);
        self.0.symbols(start, len)
    }

    fn is_break(&self, at: usize) -> bool {
        self.0.is_break(at)
    }
}

#[test]
fn no_query_is_quadratic() {
    let context = &Context::default();
    let genome = random(&mut Rng::new(5), b"ACGT", 40_000);
    let reading = |unit: &[u8], len: usize| {
        let run = |len| Vec::from_iter(unit.iter().copied().cycle().take(len));
        let (text, query) = (run(len / 2), run(len));
        let suffixes: Vec<u32> = sufflex_sais::suffix_array(&text, context).unwrap();
        let engine = SuffixEngine(Metered(Search::new(&text, &suffixes).unwrap(), 0.into()));
        let reference = Reference::complemented(&engine);
        assert_eq!(reference.matching_statistics(&query, context).unwrap()[0], len / 2);
        assert_eq!(collect(|sink| reference.smems(&query, len / 2 + 1, context, sink)), []);
        let mems = collect(|sink| reference.mems(&query, 40, context, sink));
        assert_eq!(reference.count_mems(&query, 40, context), Ok(mems.len() as u128));
        engine.0.1.load(Relaxed)
    };
    // With one letter, so many matches then wait that the long ones are followed to their ends.
    for (unit, len) in [(&b"A"[..], 320_000), (&genome[..171], 40_000), (&genome, 40_000)] {
        let [short, long] = [len / 8, len].map(|len| reading(unit, len));
        assert!(long < 16 * short, "{short} and {long} for a unit of {}", unit.len());
    }
}

#[test]
fn a_suffix_array_of_dna_conforms_with_its_table_of_words() {
    let mut rng = Rng::new(7);
    let long =
        (0..8).map(|round| repetitive(&mut rng, &b"#AAAAACCCGGGTTT"[round % 2..], 30 << round));
    for text in all_words(b"AT#", 5).chain(long) {
        let text = with_breaks(&text);
        let suffixes: Vec<u32> = sufflex_sais::suffix_array(&text, &Context::default()).unwrap();
        check_engine(&SuffixEngine(Search::new(&text, &suffixes).unwrap()), text.text());
    }
}

#[test]
fn a_sink_that_breaks_gets_no_more() {
    let (text, context) = (random(&mut Rng::new(6), b"ACGT", 500), &Context::default());
    let query = with_breaks(&[&text[..99], b"#", &text[200..]].concat());
    both_strands(&text, &mut |reference| {
        let calls = &AtomicUsize::new(0);
        let stop = || ControlFlow::Break(_ = calls.fetch_add(1, Relaxed));
        reference.smems(&query, 1, context, |_| stop()).unwrap();
        reference.longest_matches(&query, 1, context, |_| stop()).unwrap();
        reference.mems(&query, 1, context, |_| stop()).unwrap();
        assert_eq!(calls.load(Relaxed), 3);
    });
}
