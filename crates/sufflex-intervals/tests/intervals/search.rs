use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use sufflex_conformance::{check_pattern_search, patterns, texts};
use sufflex_core::{Collection, Context, Error, SuffixView, Symbol, Text};
use sufflex_intervals::{LcpSearch, PatternSearch, Search, SuffixIndex};
use sufflex_testkit::{Broken, Rng, check, naive, words};

fn assert_searches<S: Symbol>(text: Text<'_, S>, patterns: &[Vec<S>]) {
    let suffixes = naive::suffix_array(text);
    check_pattern_search(&Search::new(text, &suffixes).unwrap(), text, patterns);
    let lcp = naive::lcp_array(text, &suffixes);
    let view = SuffixView::new(text, &suffixes, &lcp[..]).unwrap();
    check_pattern_search(&LcpSearch::new(view, &Context::default()).unwrap(), text, patterns);
}

#[test]
fn an_owned_index_conforms_on_another_thread() {
    let indexes = Vec::from_iter(texts::<u16>().map(|text| SuffixIndex::new(text).unwrap()));
    let check = move || {
        for (index, text) in indexes.iter().zip(texts::<u16>()) {
            let (text, patterns) = (text.text(), patterns(text.text()));
            check_pattern_search(index, text, &patterns);
            assert_eq!(index.view().lcp(), naive::lcp_array(text, index.view().suffixes()));
            for pattern in patterns.iter().filter(|pattern| !pattern.is_empty()) {
                assert_eq!(index.count(pattern), naive::occurrences(text, pattern).len());
            }
        }
    };
    std::thread::spawn(check).join().unwrap();
}

/// Returns stretches of the slots of `text`, some with a letter changed.
fn stretches(text: &[u8], count: usize) -> Vec<Vec<u8>> {
    let mut rng = Rng::new(7);
    let stretch = |_| {
        let mut pattern = text[rng.range_in(text.len())].to_vec();
        pattern.truncate(rng.below(40));
        let at = rng.below(2 * pattern.len());
        if let Some(letter) = pattern.get_mut(at) {
            *letter = rng.pick(b"\0Aabcde\xff");
        }
        pattern
    };
    (0..count).map(stretch).collect()
}

#[test]
fn the_letter_zero_is_not_a_break() {
    let patterns: Vec<_> = words::all_words(b"\0a\xff", 3).collect();
    for word in words::all_words(b"\0a#", 7) {
        assert_searches(words::with_breaks(&word).text(), &patterns);
    }
}

#[test]
fn repetitive_texts_with_breaks() {
    fn property(word: Broken) {
        let collection = word.collection();
        assert_searches(collection.text(), &stretches(collection.text().symbols(), 200));
    }
    check(200, 300, property as fn(Broken));
}

#[test]
fn wide_symbols() {
    fn assert_widened<S: Symbol>(word: &Broken) {
        let widen = |word: &[u8]| -> Vec<S> {
            let letter = |&byte: &u8| usize::from(byte.saturating_sub(b'a')).min(3);
            word.iter().map(|byte| S::from_usize(letter(byte) * (S::MAX.to_usize() / 3))).collect()
        };
        let collection = Collection::from_pieces(word.0.split(|&byte| byte == b'#').map(widen));
        let patterns: Vec<_> = stretches(&word.0, 100).iter().map(|word| widen(word)).collect();
        assert_searches(collection.text(), &patterns);
    }
    fn property(word: Broken) {
        assert_widened::<u16>(&word);
        assert_widened::<u32>(&word);
    }
    check(100, 100, property as fn(Broken));
}

#[test]
fn large_batches_on_threads_with_letters_that_sampling_misses() {
    let mut rng = Rng::new(1);
    let every_byte: Vec<u8> = (0..=255).collect();
    for letters in [&b"bd"[..], b"abcd", b"abd", &every_byte] {
        let mut text = words::random(&mut rng, letters, 100_000);
        b"\0Ace\xff".iter().for_each(|&rare| text[rng.below(100_000)] = rare);
        let suffixes: Vec<u64> =
            naive::suffix_array(Text::new(&text)).into_iter().map(u64::from).collect();
        let search = Search::new(&text, &suffixes).unwrap();
        let mut patterns: Vec<&[u8]> = (0..99_980).map(|at| &text[at..=at + at % 20]).collect();
        let changed = stretches(&text, 2_000);
        patterns.extend(changed.iter().map(Vec::as_slice));
        let batch = search.batch_ranks(&patterns, &Context::default().with_threads(3)).unwrap();
        assert!(patterns.iter().map(|pattern| search.ranks(pattern)).eq(batch));
    }
}

#[test]
fn a_wrong_array_gives_ranges_inside_it() {
    let mut rng = Rng::new(2);
    for _ in 0..200 {
        let text = words::random(&mut rng, b"\0abc", 60);
        let suffixes: Vec<u32> = (0..60).map(|_| rng.below(70) as u32).collect();
        let search = Search::new(&text, &suffixes).unwrap();
        for ranks in search.batch_ranks(&stretches(&text, 100), &Context::default()).unwrap() {
            assert!(ranks.start <= ranks.end && ranks.end <= 60, "{ranks:?}");
        }
    }
}

#[test]
fn refusals() {
    assert!(matches!(Search::new("ab", &[0u32]), Err(Error::LengthMismatch { .. })));
    let search = Search::new("ab", &[0u32, 1]).unwrap();
    let cancelled = Context::default().with_cancellation(Arc::new(AtomicBool::new(true)));
    assert_eq!(search.batch_ranks(&["a"], &cancelled), Err(Error::Cancelled));
    let poor = Context::default().with_memory_budget(1);
    assert!(matches!(search.batch_ranks(&["a"], &poor), Err(Error::Memory { .. })));
}
