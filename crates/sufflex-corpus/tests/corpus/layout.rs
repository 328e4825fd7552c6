use std::ops::Range;

use sufflex_core::Array;
use sufflex_corpus::{Alphabet, Builder, Format, Site, Strand, Strands, escape_into};
use sufflex_testkit::{Rng, words};

use crate::*;

fn build(alphabet: Alphabet, records: &[impl AsRef<[u8]>]) -> Corpus {
    let mut builder = Builder::new(Format::Fasta, Some(alphabet), &Context::default());
    records.iter().for_each(|record| builder.push(b"", record.as_ref()).unwrap());
    builder.finish().unwrap()
}

fn find(records: &[&str], pattern: &str) -> Vec<(usize, usize, usize, Strand)> {
    let corpus = build(Alphabet::Dna, records);
    let both = corpus.both_strands(&Context::default()).unwrap();
    let hits =
        (0..both.text().len()).filter(|&at| both.text().suffix(at).starts_with(pattern.as_bytes()));
    let sites = hits.map(|at| corpus.site(at..at + pattern.len()));
    sites.map(|Site { record, start, end, strand }| (record, start, end, strand)).collect()
}

#[test]
fn matches_stay_inside_records_and_have_forward_coordinates() {
    assert_eq!(find(&["CCGATT", "ACACC"], "GATTACA"), []);
    assert_eq!(find(&["ACGNNNNNNTCA"], "NNN"), []);
    assert_eq!(find(&["AACCCGTTTTTT"], "ACGGG"), [(0, 2, 7, Strand::Minus)]);
    assert_eq!(find(&["AC", "", "AC"], "AC"), [(0, 0, 2, Strand::Plus), (2, 0, 2, Strand::Plus)]);
}

#[test]
fn a_long_gap_is_one_run() {
    let corpus = read("x.fa", format!(">a\n{}GATTACA", "N".repeat(10_000_000))).unwrap();
    assert!(corpus.text().pieces().eq(std::iter::once(10_000_000..10_000_007)));
    assert_eq!(
        (corpus.summary().ambiguous, corpus.layout().parts().run_starts.len()),
        (10_000_000, 1)
    );
}

#[test]
fn every_byte_is_folded_by_the_definition() {
    for byte in 0..=255u8 {
        let upper = byte.to_ascii_uppercase();
        let base = if upper == b'U' { b'T' } else { upper };
        assert_eq!(Alphabet::Dna.fold(&[byte]), b"ACGT".contains(&base).then(|| vec![base]));
        let is_amino_acid = Alphabet::Protein.letters().unwrap().contains(&upper);
        assert_eq!(Alphabet::Protein.fold(&[byte]), is_amino_acid.then(|| vec![upper]));
        assert_eq!(Alphabet::Bytes.fold(&[byte]), Some(vec![byte]));
    }
}

fn random_records(rng: &mut Rng) -> Vec<Vec<u8>> {
    let record = |rng: &mut Rng| {
        let (letters, len) =
            (rng.pick(&[&b"ACgt"[..], b"ACGTacgtNNnR-\0"]), rng.pick(&[1, 9, 500]));
        let len = rng.below(len);
        words::random(rng, letters, len)
    };
    (0..=rng.below(4)).map(|_| record(rng)).collect()
}

#[test]
fn both_strands_and_restored_letters_agree_with_the_records() {
    let mut rng = Rng::new(2);
    for _ in 0..300 {
        let records = random_records(&mut rng);
        let built = build(Alphabet::Dna, &records);
        let symbols = built.text().symbols().to_vec().into();
        let corpus = Corpus::from_parts(symbols, built.layout().parts().clone()).unwrap();
        let both = corpus.both_strands(&Context::default()).unwrap();
        let last = 2 * corpus.text().len();
        assert_eq!((both.text().len(), both.text().letter(last / 2)), (last + 1, None));
        for (record, written) in records.iter().enumerate() {
            let (origin, part) = (corpus.range(record).start, rng.range_in(written.len()));
            let range = origin + part.start..origin + part.end;
            assert_eq!(*corpus.letters(range.clone()), written[part.clone()].to_ascii_uppercase());
            assert_eq!(corpus.record_named(corpus.name(record)), Some(record));
            let plus = Site { record, start: part.start, end: part.end, strand: Strand::Plus };
            let minus = corpus.site(last + 1 - range.end..last + 1 - range.start);
            assert_eq!((corpus.site(range), minus), (plus, Site { strand: Strand::Minus, ..plus }));
            for (at, letter) in (origin..).zip(written) {
                let base = b"ACGT".iter().position(|&base| base == letter.to_ascii_uppercase());
                assert_eq!(both.text().letter(at), base.map(|base| b"ACGT"[base]));
                assert_eq!(both.text().letter(last - at), base.map(|base| b"TGCA"[base]));
            }
        }
    }
    assert_fails(build(Alphabet::Bytes, &["AC"]).both_strands(&Context::default()), "only DNA");
}

fn alter<T: Copy>(rng: &mut Rng, values: &[T], choices: &[T]) -> Array<T> {
    let mut values = values.to_vec();
    let at = rng.below(values.len());
    match rng.below(3) {
        0 => values.truncate(at),
        1 if !values.is_empty() => values[at] = rng.pick(choices),
        _ => values.insert(at, rng.pick(choices)),
    }
    values.into()
}

#[test]
fn altered_parts_are_refused_or_make_a_sound_corpus() {
    let (mut rng, mut refused) = (Rng::new(3), 0);
    for _ in 0..5000 {
        let alphabet = rng.pick(&[Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes]);
        let corpus = build(alphabet, &random_records(&mut rng));
        let (mut symbols, mut parts) =
            (corpus.text().symbols().to_vec().into(), corpus.layout().parts().clone());
        let len = corpus.text().len() as u64;
        let numbers = [0, 1, 2, rng.bits() % (len + 1), len, len + 1, u64::MAX];
        let rng = &mut rng;
        match rng.below(7) {
            0 => symbols = alter(rng, corpus.text().symbols(), b"AN\0"),
            1 => parts.record_starts = alter(rng, &parts.record_starts, &numbers),
            2 => parts.name_ends = alter(rng, &parts.name_ends, &numbers),
            3 => parts.names = alter(rng, &parts.names, b"1"),
            4 => parts.run_starts = alter(rng, &parts.run_starts, &numbers),
            5 => parts.run_ends = alter(rng, &parts.run_ends, &numbers),
            _ => parts.run_letters = alter(rng, &parts.run_letters, b"AN"),
        }
        let Ok(corpus) = Corpus::from_parts(symbols, parts) else {
            refused += 1;
            continue;
        };
        let summary = corpus.summary();
        assert_eq!(corpus.text().break_count(), summary.records - 1 + summary.ambiguous);
        assert!(!show(&corpus).is_empty());
    }
    assert!(refused > 2500, "{refused}");
}

#[test]
fn keywords_parse_as_they_display() {
    assert_eq!("jsonl".parse::<Format>().unwrap().to_string(), "jsonl");
    assert_eq!("DNA".parse::<Alphabet>().unwrap(), Alphabet::Dna);
    assert_fails("minus".parse::<Strands>(), "choose one of both, forward");
}

#[test]
fn escaping_leaves_only_printable_utf8() {
    let mut row = b"kept ".to_vec();
    escape_into(b"\\\t\n\r\0\x1b\x7f \xd0\xb4\xc2\x9b\xe2\x82", &mut row);
    assert_eq!(row, r"kept \\\t\n\r\x00\x1B\x7F д\xC2\x9B\xE2\x82".as_bytes());
}

#[test]
fn a_site_and_its_place_are_inverses_on_both_strands() {
    let mut rng = Rng::new(4);
    for _ in 0..300 {
        let records = random_records(&mut rng);
        let corpus = build(Alphabet::Dna, &records);
        let (layout, mut locator) = (corpus.layout(), corpus.layout().locator());
        for (record, written) in records.iter().enumerate() {
            let Range { start, end } = rng.range_in(written.len());
            for strand in [Strand::Plus, Strand::Minus] {
                let site = Site { record, start, end, strand };
                let place = layout.place(site);
                assert_eq!(layout.site(place.clone()), site);
                assert_eq!(locator.site(place.start, place.len()), Some(site));
            }
            assert_eq!(locator.site(layout.range(record).start, written.len() + 1), None);
        }
    }
}

#[test]
fn records_know_their_source() {
    let folder = Folder::new();
    let sources = [
        folder.file("COL.fasta.gz", gzip(b">a\nAC\n>b\nG\n")),
        folder.file("none.fa", ""),
        folder.file("N315.v2.fna", ">c\nT\n"),
    ];
    let skip = options(|options| options.skip_invalid = true);
    let corpus = Corpus::read(&sources, &skip, &Context::default()).unwrap();
    let layout = corpus.layout();
    let all =
        (0..layout.source_count()).map(|at| (layout.source_name(at), layout.source_records(at)));
    assert_eq!(all.collect::<Vec<_>>(), [(&b"COL"[..], 0..2), (b"none", 2..2), (b"N315.v2", 2..3)]);
    assert_eq!([0, 1, 2].map(|record| layout.source_of(record)), [0, 0, 2]);
}

#[test]
fn tokens_keep_zero_and_their_width() {
    let mut builder = Builder::<u16>::of_tokens(Format::Text, &Context::default());
    builder.push(b"a", &[0, 50_256]).unwrap();
    builder.start_source(b"second");
    builder.push(b"b", &[7]).unwrap();
    let corpus = builder.finish().unwrap();
    assert_eq!(corpus.text().symbols(), [0, 50_256, 0, 7]);
    assert_eq!(corpus.text().breaks().collect::<Vec<_>>(), [2]);
    assert_eq!([0, 1].map(|at| corpus.layout().source_name(at)), [&b"input"[..], b"second"]);
}
