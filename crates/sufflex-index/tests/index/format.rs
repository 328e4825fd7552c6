//! The file as `docs/index-format.md` specifies it.

use std::ops::Range;
use std::path::Path;

use sufflex_corpus::Strand;
use sufflex_index::is_index;

use crate::*;

/// Files of format version 1. They are never written again, and every release must read them.
const NARROW: &[u8] = include_bytes!("../data/version-1-both-strands.sfx");
const WIDE: &[u8] = include_bytes!("../data/version-1-wide.sfx");

fn number(bytes: &[u8], at: usize, width: usize) -> usize {
    bytes[at..at + width].iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// Returns where the directory entry of the section `name` starts.
fn entry(bytes: &[u8], name: &str) -> usize {
    let mut entries = (0..number(bytes, 28, 4)).map(|entry| 64 + 32 * entry);
    entries.find(|&at| bytes[at..at + 8] == *format!("{name:\0<8}").as_bytes()).unwrap()
}

pub(crate) fn section(bytes: &[u8], name: &str) -> Range<usize> {
    let [offset, size] = [8, 16].map(|field| number(bytes, entry(bytes, name) + field, 8));
    offset..offset + size
}

/// Makes every checksum right again.
pub(crate) fn reseal(bytes: &mut Vec<u8>) {
    let checksum = crc32fast::hash(&bytes[..32]);
    bytes[32..36].copy_from_slice(&checksum.to_le_bytes());
    bytes.truncate(number(bytes, 16, 8));
    let checksums: Vec<_> = bytes.chunks(1 << number(bytes, 24, 4)).map(crc32fast::hash).collect();
    bytes.extend(checksums.into_iter().flat_map(u32::to_le_bytes));
}

fn records() -> [Vec<u8>; 3] {
    [b"AACCCGTTTTTTNNRGATTACA".to_vec(), vec![], b"AC".repeat(140)]
}

#[test]
fn files_of_version_1_still_open() {
    let (place, source) = (Place::new(), index(Alphabet::Dna, &records()));
    for (bytes, stored) in [(NARROW, Strands::Both), (WIDE, Strands::Forward)] {
        let saved = place.open(bytes).unwrap();
        assert_eq!(saved.summary().to_string(), "fasta, dna, 3 records, 302 letters, 3 ambiguous");
        assert_eq!(saved.stored_strands(), Some(stored));
        let site = Site { record: 0, start: 2, end: 7, strand: Strand::Minus };
        assert_eq!(sites(&saved, b"ACGGG", Strands::Both).unwrap(), [site]);
        saved.check(&Context::default()).unwrap();
        assert_eq!(
            saved.corpus().unwrap().layout().parts(),
            source.corpus().unwrap().layout().parts()
        );
        for strands in STRANDS {
            assert_eq!(arrays(&saved, strands).unwrap(), arrays(&source, strands).unwrap());
        }
    }
}

#[test]
fn the_same_records_are_saved_as_the_same_bytes() {
    let (place, source) = (Place::new(), || index(Alphabet::Dna, &records()));
    assert!(place.bytes_of(&source(), Strands::Both) == NARROW);
    assert!(place.bytes_of(&source().with_wide_positions(), Strands::Forward) == WIDE);
}

#[test]
fn the_layout_is_the_documented_one() {
    assert_eq!(WIDE[..16], *b"\x89SUFFLEX\x04\x03\x02\x01\x01\0\0\0");
    let bytes = |name| &WIDE[section(WIDE, name)];
    let numbers =
        |name| Vec::from_iter(section(WIDE, name).step_by(8).map(|at| number(WIDE, at, 8)));
    let words = ["format", "alphabet", "strands", "field", "names", "run.byte"].map(bytes);
    assert_eq!(words, ["fasta", "dna", "forward", "", "r0r1r2", "NR"].map(str::as_bytes));
    let lists = ["counts", "records", "name.end", "run.from", "run.end"].map(numbers);
    assert_eq!(lists, [&[3, 302, 3][..], &[0, 23, 24], &[2, 4, 6], &[12, 14], &[14, 15]]);
    assert_eq!(bytes("text")[..26], *b"AACCCGTTTTTT\0\0\0GATTACA\0\0AC");
    assert_eq!(numbers("suffixes")[..6], [12, 13, 14, 22, 23, 21]);
    let mut resealed = WIDE.to_vec();
    reseal(&mut resealed);
    assert!(resealed == WIDE);
}

#[test]
fn a_later_version_is_refused_by_name() {
    let mut bytes = NARROW.to_vec();
    bytes[12] = 2;
    reseal(&mut bytes);
    assert!(matches!(Place::new().open(&bytes), Err(Error::NewerVersion { found: 2, .. })));
}

#[test]
fn an_unknown_section_is_skipped_unless_it_is_required() {
    let (place, mut bytes) = (Place::new(), NARROW.to_vec());
    // The padding after the directory has room for one more entry.
    let (model, new) = (entry(&bytes, "names"), 64 + 32 * number(&bytes, 28, 4));
    bytes.copy_within(model..model + 32, new);
    bytes[new..new + 5].copy_from_slice(b"later");
    bytes[28] += 1;
    reseal(&mut bytes);
    let message = place.open(&bytes).unwrap_err().to_string();
    assert!(message.contains("a later release") && message.contains("'later'"), "{message}");
    bytes[new + 28] = 0;
    reseal(&mut bytes);
    place.open(&bytes).unwrap().check(&Context::default()).unwrap();
}

#[test]
fn an_index_is_known_by_its_label_or_its_extension() {
    let folder = tempfile::tempdir().unwrap();
    let [labelled, other] = ["labelled.bin", "other.bin"].map(|name| folder.path().join(name));
    fs::write(&labelled, NARROW).unwrap();
    fs::write(&other, ">a\nACGTACGT\n").unwrap();
    assert_eq!([&labelled, &other, Path::new("a.SFX.gz")].map(is_index), [true, false, true]);
    assert!(matches!(Index::open(&other), Err(Error::NotIndex { .. })));
}

#[test]
fn sources_are_saved_and_a_file_without_them_is_one() {
    let (place, context) = (Place::new(), Context::default());
    let mut builder = Builder::new(Format::Fasta, None, &context);
    for (source, record) in [("COL", "a"), ("N315", "b")] {
        builder.start_source(source.as_bytes());
        builder.push(record.as_bytes(), b"ACGT").unwrap();
    }
    let saved = place.reload(&Index::new(builder.finish().unwrap()), Strands::Both);
    let layout = saved.layout().unwrap();
    assert_eq!((layout.source_name(1), layout.source_records(1)), (&b"N315"[..], 1..2));
    let old = place.open(NARROW).unwrap();
    assert_eq!((old.layout().unwrap().source_count(), old.layout().unwrap().source_of(2)), (1, 0));
}
