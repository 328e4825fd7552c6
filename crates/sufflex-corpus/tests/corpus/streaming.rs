use sufflex_corpus::{Builder, Entry, Format, Reader, Record};

use crate::*;

fn next(reader: &mut Reader) -> Record<'_> {
    match reader.next_entry().unwrap() {
        Some(Entry::Record(record)) => record,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_record_keeps_what_is_needed_to_write_it_again() {
    let (folder, line) = (Folder::new(), r#" {"n": 1.50, "text": "a\u0062", "z": []} "#);
    let sources = [
        folder.file("a.fa", ">a b  c\nac\nGu\n"),
        folder.file("b.fq", "@a d\nac\ng\n+\n!#\nI\n"),
        folder.file("c.jsonl", [b"\xff bad \r\n", line.as_bytes()].concat()),
    ];
    let skip = options(|options| options.skip_invalid = true);
    let mut reader = Reader::new(&sources, &skip, &Context::default()).unwrap();
    let fasta = next(&mut reader);
    assert_eq!((fasta.header().unwrap(), fasta.letters()), (&b"a b  c"[..], &b"acGu"[..]));
    assert_eq!((fasta.qualities(), fasta.json_line(), fasta.source()), (None, None, 0));
    let fastq = next(&mut reader);
    assert_eq!((fastq.name(), fastq.qualities().unwrap()), (&b"a#2"[..], &b"!#I"[..]));
    assert!(matches!(reader.next_entry(), Ok(Some(Entry::Skipped(b"\xff bad ")))));
    let json = next(&mut reader);
    assert_eq!((json.json_line().unwrap(), json.letters()), (line.as_bytes(), &b"ab"[..]));
    assert_eq!((&line[json.field_span().unwrap()], json.source()), (r#""a\u0062""#, 2));
    assert!(reader.next_entry().unwrap().is_none() && reader.next_entry().unwrap().is_none());
}

#[test]
fn shards_have_the_records_of_the_whole() {
    let folder = Folder::new();
    let sources =
        [folder.file("a.fa", ">a\nacgt\n>\nMKV\n>a\n"), folder.file("b.fa", ">2\nu\n>\n>a\nB")];
    let (options, context) = (ReadOptions::default(), Context::default());
    let whole = Corpus::read(&sources, &options, &context).unwrap();
    let mut reader = Reader::new(&sources, &options, &context).unwrap();
    let shards = [(); 3].map(|()| {
        let mut builder = Builder::new(Format::Fasta, Some(whole.alphabet()), &context);
        while builder.record_count() < 2 {
            let record = next(&mut reader);
            builder.push(record.name(), record.letters()).unwrap();
        }
        show(&builder.finish().unwrap())
    });
    assert_eq!(shards.join(" "), show(&whole));
    assert_eq!((reader.alphabet(), &reader.warnings()[..]), (whole.alphabet(), whole.warnings()));
}

#[test]
fn a_failed_reader_never_reports_a_clean_end() {
    let folder = Folder::new();
    let sources = [folder.file("x.fq", "@a\nAC\n")];
    let mut reader = Reader::new(&sources, &ReadOptions::default(), &Context::default()).unwrap();
    assert_fails(reader.next_entry(), "truncated");
    assert_fails(reader.next_entry(), "already failed");
}

#[test]
fn nothing_depends_on_where_a_chunk_ends() {
    let samples = [
        ("x.fa", "\r\n>a b\r\nAC 1 GT ;TT\r\n\u{feff}>😀\r\n\r\nN\r", "a=ACGT 😀=N"),
        ("x.fq", "\r\n@a\r\nAC\r\nG\r\n+\r\n@I\r\nI\r\n@b\rA\r+\rI", "a=ACG b=A"),
        ("x.jsonl", "\r\n\u{feff}{\"text\":\"😀\"}\r\n\r\n{\"text\":\"\"}\r\n", "2=😀 4="),
    ];
    for (name, sample, expected) in samples {
        for before in 0..=sample.len() {
            let padded = |units: usize| " ".repeat(units - before) + sample;
            assert_eq!(records(name, padded(CHUNK)), expected, "{before}");
            assert_eq!(records(name, utf16(&padded(CHUNK / 2))), expected, "{before}");
        }
    }
}
