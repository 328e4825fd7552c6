//! What is particular to the compact index. The other tests take it as one of their forms.

use sufflex_core::ErrorKind;
use sufflex_testkit::{Rng, words};

use crate::format::{reseal, section};
use crate::*;

/// They are never written again, and every release must read them.
const PLAIN: &[u8] = include_bytes!("../data/version-1-compact.sfx");
const RUNS: &[u8] = include_bytes!("../data/version-1-compact-runs.sfx");

fn samples() -> [(&'static [u8], Index, Strands); 2] {
    let genome = words::random(&mut Rng::new(1), b"ACGT", 700);
    let copies = b"a rose is a rose is a rose\0".repeat(60);
    [
        (PLAIN, index(Alphabet::Dna, &[&b"GATTNNRACA"[..], b"", &genome]), Strands::Both),
        (RUNS, index(Alphabet::Bytes, &[&copies[..], b"is it"]), Strands::Forward),
    ]
}

fn bytes_of(index: &Index, strands: Strands, place: &Place) -> Vec<u8> {
    place.reload_compact(index, strands);
    fs::read(place.path()).unwrap()
}

fn head(bytes: &[u8]) -> Vec<u64> {
    bytes[section(bytes, "fm")].as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
}

#[test]
fn saved_files_still_open_and_are_what_their_records_give() {
    let place = Place::new();
    for (bytes, source, stored) in samples() {
        let saved = place.open(bytes).unwrap();
        assert!(saved.is_compact() && saved.stored_strands() == Some(stored));
        saved.check(&Context::default()).unwrap();
        for (pattern, strands) in
            [&b"ACA"[..], b"rose\0a"].into_iter().zip(STRANDS.into_iter().rev())
        {
            assert_eq!(
                sites(&saved, pattern, strands).unwrap(),
                sites(&source, pattern, strands).unwrap()
            );
        }
        assert_eq!(saved.held_bytes(), 0, "a search works on the file as it lies");
        assert!(bytes_of(&source, stored, &place) == bytes);
        assert!(bytes_of(&saved, stored, &place) == bytes);
        assert!(place.bytes_of(&saved, stored) == place.bytes_of(&source, stored));
    }
    assert_eq!([head(PLAIN)[1], head(RUNS)[1]], [0, 1]);
}

#[test]
fn the_layout_is_the_documented_one() {
    let bytes = bytes_of(&index(Alphabet::Dna, &["GAT", "NCA"]), Strands::Forward, &Place::new());
    let values = |name| &bytes[section(&bytes, name)];
    assert_eq!(head(&bytes), [1, 0, 1, 0, 7, 7, 2, 7, 32, 1, 0]);
    // The transform is T, A, C, G, hole, hole, A: the digits 3, 0, 1, 2, 0, 0, 0.
    let line = values("fm.lines");
    assert_eq!((line[3], line[16], line[40]), (2, 0b101, 0b1001));
    assert_eq!(values("fm.holes"), [4, 0, 5, 0]);
    assert_eq!(values("fm.first")[0], 0b00_01);
    assert_eq!(values("fm.piece")[..2], (3u16 << 3 | 5 << 6 | 7 << 9).to_le_bytes());
    assert_eq!((values("fm.marks")[0], values("fm.text")[0]), (5, 0b11_00_10));
    let leads = [2, 4, 5, 6].map(u64::to_le_bytes).concat();
    let letters = b"ACGT".map(|letter| u32::from(letter).to_le_bytes()).concat();
    assert_eq!(values("fm.nodes"), [leads, letters, vec![0; 16]].concat());
}

#[test]
fn check_ties_the_transform_to_the_records() {
    let (place, context) = (Place::new(), Context::default());
    let refuses = |mut bytes: Vec<u8>, cause: &str| {
        reseal(&mut bytes);
        let message = place.open(&bytes).unwrap().check(&context).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    };
    let relabelled = |records: &[&str], strands, changes: &[(&str, &[u8])]| {
        let mut bytes = bytes_of(&index(Alphabet::Dna, records), strands, &place);
        for (name, values) in changes {
            let start = section(&bytes, name).start;
            bytes[start..][..values.len()].copy_from_slice(values);
        }
        bytes
    };
    let moved = [("run.from", &[1][..]), ("run.end", &[2])];
    refuses(relabelled(&["ACNGT"], Strands::Both, &moved), "does not fit its records");
    let mut bytes = relabelled(&["ACGT"], Strands::Forward, &[]);
    let letter = section(&bytes, "fm.nodes").start + 44;
    bytes[letter] = b'U';
    refuses(bytes, "does not fit its records");

    // A sound index of a text whose second half is only reversed.
    let mut bytes = relabelled(&["AACGT"], Strands::Both, &[]);
    let other = sufflex_fm::Builder::new().build_both_strands("AACGT", |same| same, &context);
    other.unwrap().save(place.path(), &context).unwrap();
    let other = fs::read(place.path()).unwrap();
    for name in sufflex_fm::embedded::SECTIONS {
        let range = section(&bytes, name);
        bytes[range].copy_from_slice(&other[section(&other, name)]);
    }
    refuses(bytes, "do not mirror");
}

#[test]
fn very_many_hits_are_placed_by_sorting_if_there_is_room() {
    let (place, genome) =
        (Place::new(), words::random(&mut Rng::new(2), b"AAAAAAAAAAACGT", 170_000));
    let expected = genome.iter().filter(|&&letter| letter == b'A').count();
    place.reload_compact(&index(Alphabet::Dna, &[genome]), Strands::Both);
    for (budget, sorts) in [(1 << 30, true), (100_000, false)] {
        let saved = Index::open(place.path()).unwrap();
        let context = Context::default().with_memory_budget(budget);
        assert_eq!(saved.count(&["A"], Strands::Forward, &context).unwrap(), [expected]);
        assert_eq!(saved.held_bytes() > 0, sorts);
        let text = saved.text(Strands::Forward, &context);
        assert_eq!(text.err().map(|error| error.kind()), (!sorts).then_some(ErrorKind::Memory));
    }
}

#[test]
fn tokens_have_a_compact_form() {
    let (place, context) = (Place::new(), Context::default());
    let mut builder = Builder::<u32>::of_tokens(Format::Jsonl, &context);
    builder.push(b"a", &[0, u32::MAX, 0, 70_000]).unwrap();
    builder.push(b"b", &[u32::MAX, 0]).unwrap();
    let source = Index::new(builder.finish().unwrap());
    source.save_compact(place.path(), Strands::Both, &context).unwrap();
    assert_eq!(sufflex_index::symbol_width(place.path()).unwrap(), 4);
    let saved = Index::<u32>::open_as(place.path()).unwrap();
    saved.check(&context).unwrap();
    let patterns = [&[u32::MAX, 0][..], &[70_000, 0], &[0]];
    assert_eq!(saved.count(&patterns, Strands::Both, &context).unwrap(), [2, 0, 3]);
    assert_eq!(saved.corpus().unwrap().text().symbols(), source.corpus().unwrap().text().symbols());
}
