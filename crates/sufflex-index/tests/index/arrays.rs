use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use sufflex_core::Error as Stop;
use sufflex_corpus::{ReadOptions, Source};
use sufflex_index::Suffixes;
use sufflex_testkit::{Rng, naive, words};

use crate::*;

fn assert_arrays(alphabet: Alphabet, records: &[&[u8]], place: &Place) {
    let (source, context) = (index(alphabet, records), Context::default());
    let expected = STRANDS.map(|strands| {
        let text = source.text(strands, &context).unwrap();
        let suffixes = naive::suffix_array(text);
        let lcp = naive::lcp_array(text, &suffixes);
        [suffixes, lcp]
    });
    for index in forms(alphabet, records, place) {
        assert_eq!(
            STRANDS.map(|strands| arrays(&index, strands).unwrap()),
            expected,
            "{records:?}"
        );
        index.check(&context).unwrap();
        assert_eq!(index.summary(), source.summary());
        let corpus = index.corpus().unwrap();
        for (record, letters) in records.iter().enumerate() {
            assert_eq!(index.name(record).unwrap(), format!("r{record}").as_bytes());
            assert_eq!(corpus.letters(corpus.range(record)), *letters);
        }
    }
}

#[test]
fn every_short_collection_has_the_arrays_of_the_definition() {
    let place = Place::new();
    for (alphabet, letters) in [(Alphabet::Dna, &b"ATN#"[..]), (Alphabet::Bytes, b"\0\xff#")] {
        for word in words::all_words(letters, 4) {
            assert_arrays(alphabet, &word.split(|&byte| byte == b'#').collect::<Vec<_>>(), &place);
        }
    }
}

#[test]
fn long_repeats_in_small_and_large_alphabets() {
    let (mut rng, place, every_byte) = (Rng::new(4), Place::new(), Vec::from_iter(0..=255));
    let amino_acids = Alphabet::Protein.letters().unwrap();
    for (alphabet, letters) in [
        (Alphabet::Dna, &b"ACGT"[..]),
        (Alphabet::Protein, amino_acids),
        (Alphabet::Bytes, &every_byte),
    ] {
        let word = words::repetitive(&mut rng, letters, 3000);
        let other = words::random(&mut rng, letters, 1000);
        assert_arrays(alphabet, &[&word, &other, b"", &word[500..1500]], &place);
    }
}

#[test]
fn both_strands_are_the_text_a_break_and_its_reverse_complement() {
    for index in forms(Alphabet::Dna, &["aNc", "GG"], &Place::new()) {
        let text = index.text(Strands::Both, &Context::default()).unwrap();
        assert_eq!(text.symbols(), b"A\0C\0GG\0CC\0G\0T");
        assert!(text.breaks().eq([1, 3, 6, 9, 11]));
    }
}

#[test]
fn a_file_keeps_the_width_of_its_positions() {
    let (place, context) = (Place::new(), Context::default());
    let banana = || index(Alphabet::Bytes, &["banana"]);
    let narrow = place.reload(&banana(), Strands::Both);
    let wide = place.reload(&banana().with_wide_positions(), Strands::Both);
    let suffixes = [&narrow, &wide].map(|index| index.suffixes(Strands::Both, &context).unwrap());
    assert_eq!(
        suffixes,
        [Suffixes::Narrow(&[5, 3, 1, 0, 4, 2]), Suffixes::Wide(&[5, 3, 1, 0, 4, 2])]
    );
    assert_eq!(wide.stored_strands(), Some(Strands::Forward));
    assert!(matches!(wide.name(1), Err(Error::NoRecord { record: 1, records: 1, .. })));
}

#[test]
fn an_open_index_can_be_saved_over_its_own_file() {
    let (place, source) = (Place::new(), index(Alphabet::Dna, &["GATTACA", "NAC"]));
    let both = place.bytes_of(&source, Strands::Both);
    let saved = place.reload(&source, Strands::Forward);
    assert_eq!(place.bytes_of(&saved, Strands::Both), both);
    saved.check(&Context::default()).unwrap();
}

#[test]
fn the_json_field_is_saved() {
    let (place, mut options) = (Place::new(), ReadOptions::default());
    let path = place.path().with_extension("jsonl");
    fs::write(&path, r#"{"body": "x"}"#).unwrap();
    options.field = "body".to_owned();
    let index = Index::read(&[Source::Path(path)], &options, &Context::default()).unwrap();
    assert_eq!(place.reload(&index, Strands::Both).field(), Some("body"));
}

#[test]
fn a_refused_or_cancelled_save_leaves_the_old_file_and_a_usable_index() {
    let (place, large) = (Place::new(), index(Alphabet::Dna, &[vec![b'A'; 100_000]]));
    let old = place.bytes_of(&index(Alphabet::Dna, &["ACGT"]), Strands::Both);
    let save = |context| large.save(place.path(), Strands::Both, &context);
    let cancelled = save(Context::default().with_cancellation(Arc::new(AtomicBool::new(true))));
    assert!(matches!(cancelled, Err(Error::Core(Stop::Cancelled))));
    let refused = save(Context::default().with_memory_budget(500_000));
    assert!(matches!(refused, Err(Error::Core(Stop::Memory { .. }))), "{refused:?}");
    assert_eq!(fs::read(place.path()).unwrap(), old);
    assert_eq!(large.count(&["TT"], Strands::Both, &Context::default()).unwrap(), [99_999]);
}

#[test]
fn a_save_needs_no_room_for_the_lcp_array_and_gives_the_same_bytes() {
    let (place, genome) = (Place::new(), words::random(&mut Rng::new(5), b"ACGT", 50_001));
    let source = || index(Alphabet::Dna, &[&genome[..], b"NN", &genome[777..]]);
    let (whole, tight) = (source(), Context::default().with_memory_budget(1_500_000));
    assert!(whole.arrays(Strands::Both, &tight).is_err());
    whole.arrays(Strands::Both, &Context::default()).unwrap();
    source().save(place.path(), Strands::Both, &tight).unwrap();
    assert!(fs::read(place.path()).unwrap() == place.bytes_of(&whole, Strands::Both));
}

#[test]
fn any_sorter_may_sort_the_suffixes() {
    struct ByComparing(std::sync::mpsc::Sender<usize>);
    impl sufflex_sais::SuffixSorter for ByComparing {
        fn sort<'a, S: sufflex_core::Symbol, I: Position>(
            &mut self,
            text: impl Into<sufflex_core::Text<'a, S>>,
            suffixes: &mut [I],
            _: &Context,
        ) -> Result<(), sufflex_core::Error> {
            let sorted = sufflex_testkit::naive::suffix_array(text.into());
            suffixes
                .iter_mut()
                .zip(sorted)
                .for_each(|(slot, at)| *slot = I::from_usize(at as usize));
            self.0.send(size_of::<I>()).unwrap();
            Ok(())
        }
    }
    let (source, (sender, calls)) =
        (|| index(Alphabet::Dna, &["GATTNACA", "TGTA"]), std::sync::mpsc::channel());
    for built in [source(), source().with_wide_positions()] {
        let built = built.with_sorter(ByComparing(sender.clone()));
        assert_eq!(
            arrays(&built, Strands::Both).unwrap(),
            arrays(&source(), Strands::Both).unwrap()
        );
    }
    assert_eq!(calls.try_iter().collect::<Vec<_>>(), [4, 8]);
}

#[test]
fn a_refusal_comes_before_sorting_and_its_figure_does() {
    let mut rng = sufflex_testkit::Rng::new(3);
    let genome = sufflex_testkit::words::random(&mut rng, b"ACGT", 300_000);
    let thue_morse = sufflex_testkit::words::thue_morse(100_000);
    let cases = [
        (Alphabet::Dna, vec![&genome[..], &genome[1000..200_000]]),
        (Alphabet::Dna, vec![&genome[..]]),
        (Alphabet::Bytes, vec![&thue_morse[..]]),
    ];
    for (alphabet, records) in cases {
        let built = index(alphabet, &records);
        let (held, budget) =
            (built.held_bytes(), |bytes| Context::default().with_memory_budget(bytes));
        let Err(Error::Core(sufflex_core::Error::Memory { needed, .. })) =
            built.arrays(Strands::Both, &budget(held))
        else {
            panic!("there was no refusal");
        };
        assert!(built.arrays(Strands::Both, &budget(needed - 1)).is_err());
        assert_eq!(built.held_bytes(), held);
        built.arrays(Strands::Both, &budget(needed)).unwrap();
        assert!(built.held_bytes() <= needed && needed < built.held_bytes() * 5 / 4, "{needed}");
    }
}
