//! Every method against a scan.

use sufflex_conformance::{check_engine, texts};
use sufflex_core::{Collection, Context, ExtendMatch, Extract, Locate, Symbol, Text};
use sufflex_fm::{Builder, FmIndex, Form};
use sufflex_testkit::{Rng, words};

use crate::{FORMS, bytes, strains};

fn conforms<S: Symbol>(text: Text<'_, S>) {
    for form in FORMS {
        let index = Builder::new().with_form(form).build(text, &Context::default()).unwrap();
        assert_eq!(index.form(), form);
        index.check(&Context::default()).unwrap();
        check_engine(&index, text);
    }
}

/// Compares every rank with the suffix array, which is affordable where the whole suite is not.
fn has_the_order_of_a_suffix_array<S: Symbol>(index: &FmIndex<S>, text: Text<'_, S>) {
    let suffixes: Vec<u32> = sufflex_sais::suffix_array(text, &Context::default()).unwrap();
    let letters = suffixes[text.break_count()..].iter().map(|&at| at as usize);
    let mut starts: Vec<_> = index.root().ranks().collect();
    index.locate_batch(&mut starts);
    assert!(starts.into_iter().eq(text.pieces().map(|piece| piece.end).chain(letters)));
    assert!(index.extract(0..usize::MAX, &mut Vec::new()) == text.symbols());
    index.check(&Context::default().with_threads(2)).unwrap();
}

#[test]
fn both_forms_conform_for_every_width() {
    texts::<u8>().for_each(|text| conforms(text.text()));
    texts::<u16>().step_by(11).for_each(|text| conforms(text.text()));
    texts::<u32>().step_by(7).for_each(|text| conforms(text.text()));
}

#[test]
fn trees_of_every_shape_conform() {
    let mut rng = Rng::new(1);
    for letters in [5, 6, 17, 70] {
        let all: Vec<_> = (0..letters).map(|letter| letter as u8).collect();
        let mut word = words::repetitive(&mut rng, &all, 120);
        word.extend(all);
        conforms(Text::new(&word));
    }
    let doubling: Vec<u16> = (0..9).flat_map(|letter| vec![letter * 99; 1 << letter]).collect();
    conforms(Text::new(&doubling));
    let skewed: Vec<u32> = (0..150).map(|_| rng.bits() as u32 >> rng.below(32)).collect();
    conforms(Text::new(&skewed));
}

#[test]
fn the_table_of_short_words_changes_no_answer() {
    let mut rng = Rng::new(2);
    for letters in [&b"ACGT"[..], b"AT", b"\0CG"] {
        let text =
            Collection::from_pieces([(); 2].map(|()| words::random(&mut rng, letters, 2000)));
        conforms(text.text());
    }
}

#[test]
fn large_texts_keep_the_order_of_their_suffixes() {
    let mut rng = Rng::new(3);
    let texts = [
        strains(&mut rng, b"ACGT", 2000, 8),
        strains(&mut rng, b"ACDEFGHIKLMNPQRSTVWY", 1000, 5),
        // More holes, and longer runs, than one line of runs can hold.
        strains(&mut rng, b"ACGT", 9, 700),
        Collection::from_pieces([vec![b'A'; 17_000]]),
    ];
    for (text, form) in texts.iter().flat_map(|text| FORMS.map(|form| (text, form))) {
        let index = Builder::new().with_form(form).build(text, &Context::default()).unwrap();
        has_the_order_of_a_suffix_array(&index, text.text());
    }
    let tokens: Vec<u32> = (0..90_000).map(|at| at % 70_000 * 61_001).collect();
    has_the_order_of_a_suffix_array(&FmIndex::new(&tokens).unwrap(), Text::new(&tokens));
}

#[test]
fn counts_carry_over_from_base_to_base() {
    let word = words::fibonacci(9_000_000);
    for form in FORMS {
        let index = Builder::new().with_form(form).build(&word, &Context::default()).unwrap();
        for pattern in [&b"bab"[..], b"baabaab", b"aa", &word[5..25]] {
            let count = word.windows(pattern.len()).filter(|&found| found == pattern).count();
            assert_eq!(index.occurrences(pattern).count(), count);
        }
        let last = index.locate(index.root().count() - 1);
        assert!(word[last..].starts_with(b"babaabab"));
    }
}

#[test]
fn the_smaller_form_is_picked() {
    let mut rng = Rng::new(4);
    let mut picked = Vec::new();
    for copies in [1, 3, 8, 40] {
        let text = strains(&mut rng, b"ACGT", 120_000 / copies, copies);
        let build = |form| Builder::new().with_form(form).build(&text, &Context::default());
        let least = FORMS.map(|form| build(form).unwrap().size_in_bytes()).into_iter().min();
        let index = FmIndex::new(&text).unwrap();
        assert_eq!(Some(index.size_in_bytes()), least);
        picked.push(index.form());
    }
    assert_eq!([picked[0], picked[3]], [Form::Plain, Form::RunLength]);
}

#[test]
fn both_strands_are_those_of_the_text_written_out() {
    let complement = |letter| match letter {
        b'A' => b'T',
        b'C' => b'G',
        b'G' => b'C',
        b'T' => b'A',
        other => other,
    };
    let mut rng = Rng::new(5);
    let long =
        [&b"ACGTACGT#"[..], b"AC", b"ACGTNX#"].map(|of| words::repetitive(&mut rng, of, 300));
    for forward in words::all_words(b"AC#", 3).chain(long) {
        let second = forward.iter().rev().map(|&letter| complement(letter));
        let both: Vec<_> = forward.iter().copied().chain([b'#']).chain(second).collect();
        let (forward, both) = (words::with_breaks(&forward), words::with_breaks(&both));
        for builder in FORMS.map(|form| Builder::new().with_form(form)) {
            let build = |builder: Builder| {
                builder.build_both_strands(&forward, complement, &Context::default()).unwrap()
            };
            let index = build(builder.clone());
            check_engine(&index, both.text());
            index.check(&Context::default()).unwrap();
            assert!(bytes(&index) == bytes(&build(builder.with_batch(7))));
        }
    }
}

#[test]
fn a_saved_index_conforms() {
    let folder = tempfile::tempdir().unwrap();
    let (path, context) = (folder.path().join("index"), Context::default());
    fn round_trip<S: Symbol>(path: &std::path::Path, context: &Context) {
        for (text, form) in texts::<S>().step_by(25).zip(FORMS.into_iter().cycle()) {
            let built = Builder::new().with_form(form).build(&text, context).unwrap();
            built.save(path, context).unwrap();
            let index = FmIndex::<S>::load(path, context).unwrap();
            check_engine(&index, text.text());
            index.confirm().unwrap();
            index.check(context).unwrap();
            assert!(bytes(&index) == bytes(&built));
        }
    }
    round_trip::<u8>(&path, &context);
    round_trip::<u32>(&path, &context);
    let message = FmIndex::<u16>::open(&path).unwrap_err().to_string();
    assert!(message.contains("symbols of 4 bytes"), "{message}");
}

#[test]
fn words_are_counted_and_found_in_one_call() {
    for word in words::all_words(b"ab#", 4) {
        let text = words::with_breaks(&word);
        let index = FmIndex::new(&text).unwrap();
        for pattern in words::all_words(b"ab", 3).filter(|pattern| !pattern.is_empty()) {
            let starts = sufflex_testkit::naive::occurrences(text.text(), &pattern);
            assert_eq!((index.count(&pattern), index.find(&pattern)), (starts.len(), starts));
        }
    }
}
