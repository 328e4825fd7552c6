use std::ops::ControlFlow;

use sufflex_corpus::Strand;
use sufflex_testkit::{Broken, Rng, check, naive, words};

use crate::*;

fn scan(alphabet: Alphabet, records: &[Vec<u8>], pattern: &[u8], strands: Strands) -> Vec<Site> {
    let Some(plus) = alphabet.fold(pattern).filter(|word| !word.is_empty()) else { return vec![] };
    let mut words = vec![(plus.clone(), Strand::Plus)];
    if alphabet == Alphabet::Dna && strands == Strands::Both {
        words.push((naive::reverse_complement(&plus), Strand::Minus));
    }
    let mut sites = Vec::new();
    for (record, letters) in records.iter().enumerate() {
        for (start, window) in letters.windows(plus.len()).enumerate() {
            for &(_, strand) in words.iter().filter(|(word, _)| word == window) {
                sites.push(Site { record, start, end: start + plus.len(), strand });
            }
        }
    }
    sites
}

fn all_sites(
    index: &Index,
    patterns: &[Vec<u8>],
    strands: Strands,
    limit: Option<usize>,
) -> Vec<(usize, Site)> {
    let mut found = Vec::new();
    let visit = &mut |pattern, site| {
        found.push((pattern, site));
        ControlFlow::Continue(())
    };
    index.find_each(patterns, strands, limit, &Context::default(), visit).unwrap();
    found
}

/// The letters of `records` must be folded already.
fn assert_searches(alphabet: Alphabet, records: &[Vec<u8>], patterns: &[Vec<u8>], place: &Place) {
    let (forms, context) = (forms(alphabet, records, place), Context::default());
    for strands in STRANDS {
        let expected: Vec<_> =
            patterns.iter().map(|pattern| scan(alphabet, records, pattern, strands)).collect();
        let counts: Vec<_> = expected.iter().map(Vec::len).collect();
        let numbered = expected.iter().enumerate();
        let all: Vec<_> =
            numbered.flat_map(|(n, sites)| sites.iter().map(move |&s| (n, s))).collect();
        for index in &forms {
            assert_eq!(index.count(patterns, strands, &context).unwrap(), counts, "{records:?}");
            assert_eq!(all_sites(index, patterns, strands, None), all, "{records:?}");
            for limit in [0, 1, all.len() / 2].map(|limit| limit.min(all.len())) {
                assert_eq!(all_sites(index, patterns, strands, Some(limit)), all[..limit]);
            }
            for (pattern, expected) in patterns.iter().zip(&expected) {
                assert_eq!(&sites(index, pattern, strands).unwrap(), expected, "{records:?}");
                let first = index.find(pattern, strands, Some(3), &context).unwrap();
                assert!(first.eq(expected.iter().copied().take(3)), "{records:?} {pattern:?}");
            }
        }
    }
}

fn split(word: &[u8]) -> Vec<Vec<u8>> {
    word.split(|&byte| byte == b'#').map(Vec::from).collect()
}

#[test]
fn every_short_dna_collection() {
    let (patterns, place) = (words::all_words(b"AtN", 2).collect::<Vec<_>>(), Place::new());
    for word in words::all_words(b"ATN#", 4) {
        assert_searches(Alphabet::Dna, &split(&word), &patterns, &place);
    }
}

#[test]
fn the_byte_zero_is_a_letter_and_not_a_record_end() {
    let (patterns, place) = (words::all_words(b"\0\xff", 3).collect::<Vec<_>>(), Place::new());
    for word in words::all_words(b"\0\xff#", 4) {
        assert_searches(Alphabet::Bytes, &split(&word), &patterns, &place);
    }
}

#[test]
fn repetitive_records_in_every_alphabet() {
    fn property(word: Broken) {
        let mut rng = Rng::new(word.0.len() as u64);
        let (alphabet, letters) = rng.pick(&[
            (Alphabet::Dna, b"ATCG"),
            (Alphabet::Dna, b"CGAN"),
            (Alphabet::Protein, b"ATXW"),
            (Alphabet::Bytes, b"A\0T\xff"),
        ]);
        let spell = |&byte: &u8| byte.checked_sub(b'a').map_or(byte, |at| letters[usize::from(at)]);
        let word: Vec<u8> = word.0.iter().map(spell).collect();
        let stretch =
            |_| word[rng.range_in(word.len())].iter().take(rng.below(12)).copied().collect();
        let patterns: Vec<Vec<u8>> = (0..20).map(stretch).collect();
        assert_searches(alphabet, &split(&word), &patterns, &Place::new());
    }
    check(60, 400, property as fn(Broken));
}

#[test]
fn many_hits_and_many_blocks() {
    let mut rng = Rng::new(5);
    let records = [20_000, 0, 9_000].map(|len| words::random(&mut rng, b"AAACGTTTN", len));
    let patterns = ["A", "t", "AT", "u", "GATTA", "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA", "A"];
    assert_searches(Alphabet::Dna, &records, &patterns.map(Vec::from), &Place::new());
}

#[test]
fn more_patterns_than_one_batch_on_threads() {
    let index = Place::new().reload(&index(Alphabet::Dna, &["GATTACA"]), Strands::Forward);
    let mut patterns = vec!["CC"; (1 << 20) + 2];
    (patterns[3], patterns[(1 << 20) + 1]) = ("GAT", "TGT");
    let (context, mut found) = (Context::default().with_threads(2), Vec::new());
    let visit = &mut |pattern, site: Site| {
        found.push((pattern, site.start, site.strand));
        ControlFlow::Continue(())
    };
    index.find_each(&patterns, Strands::Both, None, &context, visit).unwrap();
    assert_eq!(found, [(3, 0, Strand::Plus), ((1 << 20) + 1, 4, Strand::Minus)]);
    let counts = index.count(&patterns, Strands::Both, &context).unwrap();
    assert_eq!((counts.iter().sum::<usize>(), counts[3], counts[(1 << 20) + 1]), (2, 1, 1));
}

#[test]
fn a_visitor_can_stop_the_listing() {
    let (index, mut visits) = (index(Alphabet::Dna, &["AAAA"]), 0);
    let visit = &mut |_, _| {
        visits += 1;
        ControlFlow::Break(())
    };
    index.find_each(&["A", "AA"], Strands::Both, None, &Context::default(), visit).unwrap();
    assert_eq!(visits, 1);
}

#[test]
fn every_form_is_a_conforming_engine() {
    let (place, context) = (Place::new(), Context::default());
    let (dna, bytes) = (["GATTNNACAGATTA", "", "TGTAATC"], ["a\0b\0", "\0", "b\0a\0b"]);
    for (alphabet, records) in [(Alphabet::Dna, dna), (Alphabet::Bytes, bytes)] {
        let source = index(alphabet, &records);
        for form in forms(alphabet, &records, &place) {
            let searcher = form.searcher(Strands::Both, &context).unwrap();
            let text = source.text(searcher.strands(), &context).unwrap();
            sufflex_conformance::check_engine(searcher.engine(), text);
            searcher.confirm().unwrap();
        }
    }
}

#[test]
fn many_patterns_go_through_a_small_budget_in_batches() {
    let (built, free) = (index(Alphabet::Dna, &["GATTACAGATTACC"]), Context::default());
    let patterns = ["GATTAC", "TAA", "CCC"].repeat(10_000);
    let tight = Context::default().with_memory_budget(400_000);
    assert_eq!(built.count(&patterns, Strands::Both, &tight).unwrap(), [2, 2, 0].repeat(10_000));
    let [all, batched] = [free, tight].map(|context| {
        let mut hits = Vec::new();
        let mut keep = |pattern, site| {
            hits.push((pattern, site));
            std::ops::ControlFlow::Continue(())
        };
        built.find_each(&patterns, Strands::Both, None, &context, &mut keep).unwrap();
        hits
    });
    assert!(all.len() == 40_000 && all == batched);
}
