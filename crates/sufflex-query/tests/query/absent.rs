use std::ops::ControlFlow;

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Builder, Format, Strands};
use sufflex_index::Index;
use sufflex_query::absent::{self, Selection};
use sufflex_query::{Error, Order, Windows};
use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::{Rng, words};

fn index(records: &[Vec<u8>]) -> Index {
    let mut builder = Builder::new(Format::Fasta, Some(Alphabet::Dna), &Context::default());
    for (number, letters) in records.iter().enumerate() {
        builder.push(number.to_string().as_bytes(), letters).unwrap();
    }
    Index::new(builder.finish().unwrap())
}

fn records(rng: &mut Rng) -> Vec<Vec<u8>> {
    let lens: Vec<_> = (0..=rng.below(3)).map(|_| rng.below(150)).collect();
    lens.into_iter().map(|len| words::repetitive(rng, b"ACGTACGTACGTN", len)).collect()
}

fn occurs(records: &[Vec<u8>], word: &[u8]) -> bool {
    word.is_empty() || records.iter().any(|record| record.windows(word.len()).any(|w| w == word))
}

fn list(index: &Index, strands: Strands, selection: &Selection, order: Order) -> Vec<Vec<u8>> {
    let mut list = Vec::new();
    absent::words(index, strands, selection, order, &Context::default(), &mut |word| {
        list.push(word.to_vec());
        ControlFlow::Continue(())
    })
    .unwrap();
    list
}

#[test]
fn every_selection_is_a_part_of_the_definition() {
    let (rng, context) = (&mut Rng::new(1), &Context::default());
    for (case, strands) in (0..20).zip([Strands::Forward, Strands::Both].into_iter().cycle()) {
        let mut records = records(rng);
        let index = index(&records);
        let index = if case % 3 == 0 { index.with_wide_positions() } else { index };
        if strands == Strands::Both {
            records.extend(records.clone().iter().map(|record| reverse_complement(record)));
        }
        let is_minimal = |word: &Vec<u8>| {
            !occurs(&records, word)
                && occurs(&records, &word[1..])
                && occurs(&records, &word[..word.len() - 1])
        };
        let all: Vec<_> = words::all_words(b"ACGT", 6).filter(is_minimal).collect();
        assert_eq!(absent::shortest_len(&index, strands, context).unwrap(), Some(all[0].len()));
        for lens in [1..=1, 1..=3, 3..=4, 4..=6, 1..=6] {
            let within: Vec<_> = all.iter().filter(|w| lens.contains(&w.len())).cloned().collect();
            let shortest = within.iter().filter(|w| w.len() == within[0].len()).cloned().collect();
            for (kind, expected) in
                [(Selection::shortest(), shortest), (Selection::default(), within)]
            {
                let selection = kind.with_lens(lens.clone());
                assert_eq!(list(&index, strands, &selection, Order::Sorted), expected);
                let first = list(&index, strands, &selection, Order::SortedUpTo(2));
                assert_eq!(first, expected[..expected.len().min(2)]);
                let groups = expected.chunk_by(|a, b| a.len() == b.len());
                let counts = groups.map(|group| (group[0].len(), group.len() as u64)).collect();
                assert_eq!(absent::counts(&index, strands, &selection, context).unwrap(), counts);
            }
        }
    }
}

#[test]
fn short_words_need_no_suffix_array() {
    let index = index(&[words::random(&mut Rng::new(2), b"ACGT", 5000)]);
    let held = index.held_bytes();
    for selection in [Selection::shortest(), Selection::default().with_lens(1..=6)] {
        assert!(!list(&index, Strands::Forward, &selection, Order::Sorted).is_empty());
    }
    assert_eq!(index.held_bytes(), held);
}

#[test]
fn each_window_gets_a_shortest_word_that_it_lacks() {
    let rng = &mut Rng::new(3);
    for (size, step) in [(1, 1), (7, 3), (60, 1), (90, 90)].repeat(4) {
        let (size, step) = (size.try_into().unwrap(), step.try_into().unwrap());
        let (records, windows) = (records(rng), Windows::Sliding { size, step });
        let (index, mut answered) = (index(&records), Vec::new());
        absent::in_windows(&index, &windows, None, &Context::default(), &mut |site, word| {
            let (part, word) =
                ([records[site.record][site.start..site.end].to_vec()], word.unwrap());
            assert!(!occurs(&part, word) && !word.contains(&b'N'));
            assert!(words::all_words(b"ACGT", word.len() - 1).all(|word| occurs(&part, &word)));
            answered.push(site);
            ControlFlow::Continue(())
        })
        .unwrap();
        assert!(windows.sites(index.corpus().unwrap()).unwrap().eq(answered));
    }
}

#[test]
fn a_faulty_selection_is_an_argument_error() {
    let (index, (min, max)) = (index(&[b"ACGT".to_vec()]), (3, 2));
    for faulty in
        [Selection::shortest().with_letters(b"AN"), Selection::default().with_lens(min..=max)]
    {
        let counts = absent::counts(&index, Strands::Both, &faulty, &Context::default());
        assert!(matches!(counts, Err(Error::Argument(_))));
    }
}
