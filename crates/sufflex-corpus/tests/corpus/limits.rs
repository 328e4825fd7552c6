use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use sufflex_corpus::{Builder, Format, Patterns, Reader};

use crate::*;

const MIB: usize = 1 << 20;

fn budget(bytes: usize) -> Context {
    Context::default().with_memory_budget(bytes as u64)
}

#[test]
fn input_that_expands_past_the_budget_is_refused() {
    let folder = Folder::new();
    let skip = options(|options| options.skip_invalid = true);
    let cases = [
        ("text", "", "a"),
        ("letters.fa", ">a\n", "A"),
        ("header.fa", ">", "A"),
        ("records.fa", "", ">\n"),
        ("names.fa", "", ">a\n"),
        ("qualities.fq", "@a\nA\n+\n", "I"),
        ("string.jsonl", "{\"text\":\"", "a"),
        ("nested.jsonl", "{\"x\":", "["),
    ];
    for (name, start, unit) in cases {
        let member = gzip(unit.repeat(MIB).as_bytes());
        let source = folder.file(name, [gzip(start.as_bytes()), member.repeat(64)].concat());
        let context = budget(MIB).with_threads(2);
        let result = Corpus::read(std::slice::from_ref(&source), &skip, &context);
        assert_fails(result, &format!("{name}: too large to read"));
        if name == "text" {
            assert_fails(Patterns::read(&source, None, &context), "too large");
            assert_fails(read("x", "a").unwrap().read_regions(&source, &context), "too large");
        }
    }
}

#[test]
fn a_genome_needs_little_more_than_a_byte_a_letter() {
    let (folder, half) = (Folder::new(), "ACGT".repeat(MIB / 2));
    let sources = [folder.file("x.fa", format!(">a\n{half}\n>b\n{half}"))];
    let read = |bytes| Corpus::read(&sources, &ReadOptions::default(), &budget(bytes));
    assert_eq!(read(4 * MIB * 6 / 5).unwrap().summary().letters, 4 * MIB);
    assert_fails(read(4 * MIB), "too large");
}

#[test]
fn streaming_numbered_records_takes_constant_memory() {
    let folder = Folder::new();
    let sources = [folder.file("x.jsonl", "{\"text\":\"a\"}\n".repeat(50_000))];
    let mut reader = Reader::new(&sources, &ReadOptions::default(), &budget(4096)).unwrap();
    let entries = std::iter::from_fn(|| reader.next_entry().unwrap().map(drop));
    assert_eq!(entries.count(), 50_000);
}

#[test]
fn a_builder_leaves_out_the_record_that_does_not_fit() {
    let mut builder = Builder::new(Format::Text, None, &budget(MIB));
    builder.push(b"a", b"x").unwrap();
    assert_fails(builder.push(b"b", &vec![0; MIB]), "too large");
    builder.push(b"b", b"y").unwrap();
    assert_eq!(show(&builder.finish().unwrap()), "a=x b=y");
}

#[test]
fn reading_reports_progress_and_can_be_cancelled() {
    let folder = Folder::new();
    let sources = [folder.file("a", vec![b'a'; MIB]), folder.file("b", "b")];
    let steps = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&steps);
    let context =
        Context::default().with_progress(move |at| seen.lock().unwrap().push((at.done, at.total)));
    Corpus::read(&sources, &ReadOptions::default(), &context).unwrap();
    let steps = steps.lock().unwrap();
    assert!(steps.len() > 8 && steps.is_sorted());
    assert_eq!(steps.last(), Some(&(MIB as u64 + 1, MIB as u64 + 1)));

    let cancelled = Context::default().with_cancellation(Arc::new(AtomicBool::new(true)));
    assert_fails(Corpus::read(&sources, &ReadOptions::default(), &cancelled), "cancelled");
}
