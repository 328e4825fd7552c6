//! A file's format, from its name or its first bytes.

use serde::de::IgnoredAny;

use crate::alphabet::{Tally, count};
use crate::compression::Compression;
use crate::encoding::{UTF8_MARK, Wide};
use crate::input::CHUNK;
use crate::sequences::is_comment;
use crate::{Alphabet, Format, Source};

/// The first bytes of a saved index.
const INDEX_LABEL: &[u8] = b"\x89SUFFLEX";

/// Lists a file's extensions in lower case.
fn extensions(source: &Source) -> Vec<String> {
    let name = String::from_utf8_lossy(source.record_name()).to_ascii_lowercase();
    name.split('.').skip(1).map(str::to_owned).collect()
}

/// Returns the last extension that is not one of compression.
fn extension(source: &Source) -> Option<String> {
    extensions(source).into_iter().rfind(|last| Compression::of_extension(last).is_none())
}

pub(crate) fn compression_by_name(source: &Source) -> Option<Compression> {
    Compression::of_extension(extensions(source).last()?)
}

pub(crate) fn is_index(source: &Source, start: &[u8]) -> bool {
    start.starts_with(INDEX_LABEL) || extension(source).is_some_and(|last| last == "sfx")
}

/// Picks the format of a source whose first chunk is `start`.
pub(crate) fn format(source: &Source, start: &[u8]) -> Format {
    match extension(source).as_deref() {
        Some("fa" | "fasta" | "fna" | "faa") => Format::Fasta,
        Some("fq" | "fastq") => Format::Fastq,
        Some("jsonl" | "ndjson") => Format::Jsonl,
        Some("md" | "markdown") => Format::Text,
        _ => by_content(start),
    }
}

fn by_content(start: &[u8]) -> Format {
    let mut decoded = Vec::new();
    let sample = match Wide::detect(start) {
        Some(mut wide) => {
            // What comes before a fault is enough to judge by.
            let _ = wide.decode(start, &mut decoded);
            &decoded
        }
        None => start,
    };
    let is_whole = start.len() < CHUNK;
    let lines = sample
        .split(|&byte| byte == b'\n' || byte == b'\r')
        .map(|line| line.strip_prefix(UTF8_MARK).unwrap_or(line).trim_ascii())
        .filter(|line| !line.is_empty());
    let mut uncommented = lines.clone().filter(|line| !is_comment(line[0])).peekable();
    match uncommented.peek().map(|line| line[0]) {
        Some(b'>') if is_fasta(uncommented.clone()) => Format::Fasta,
        Some(b'@') if is_fastq(uncommented.skip(1), is_whole) => Format::Fastq,
        Some(b'{') if is_jsonl(lines, is_whole) => Format::Jsonl,
        _ => Format::Text,
    }
}

/// Tells FASTA from prose that opens with a quotation, as Markdown and mail may.
fn is_fasta<'a>(lines: impl Iterator<Item = &'a [u8]>) -> bool {
    let (headers, body): (Vec<_>, Vec<_>) = lines.partition(|line| line[0] == b'>');
    let like_quotation = headers.iter().all(|line| matches!(line.get(1), None | Some(b' ' | b'>')));
    if body.is_empty() {
        return !like_quotation;
    }
    let in_upper_case = || body.iter().all(|line| !line.iter().any(u8::is_ascii_lowercase));
    is_dna(&body) || (is_protein(&body) && (!like_quotation || in_upper_case()))
}

/// Takes the lines after the first header. DNA is FASTQ even if it is cut before its `+` line.
fn is_fastq<'a>(lines: impl Iterator<Item = &'a [u8]> + Clone, is_whole: bool) -> bool {
    let body: Vec<_> = lines.clone().take_while(|line| line[0] != b'+').collect();
    let mut rest = lines.skip(body.len());
    match rest.next() {
        Some(plus) if body.is_empty() => plus == b"+" && rest.next().is_none_or(|l| l[0] == b'@'),
        Some(_) => is_dna(&body) || is_protein(&body),
        None => is_dna(&body) || (!is_whole && !body.is_empty() && is_protein(&body)),
    }
}

/// Tells whether the first line is a JSON object, as far as the sample goes.
fn is_jsonl<'a>(mut lines: impl Iterator<Item = &'a [u8]>, is_whole: bool) -> bool {
    let first = lines.next().unwrap_or_default();
    match serde_json::from_slice::<IgnoredAny>(first) {
        Ok(_) => true,
        Err(error) => error.is_eof() && !is_whole && lines.next().is_none(),
    }
}

/// Tells whether the letters are nucleotides, and outnumber the punctuation.
fn is_dna(body: &[&[u8]]) -> bool {
    let bytes = body.concat();
    let mut letters = bytes.clone();
    letters.retain(u8::is_ascii_alphabetic);
    let mut tally = Tally::default();
    tally.add(&letters);
    let others = count(&bytes, |byte| !fits_a_sequence(byte));
    letters.len() > 10 * others && tally.alphabet() == Alphabet::Dna
}

/// Tells whether no line has other punctuation than gaps, or the uneven words of a sentence.
fn is_protein(body: &[&[u8]]) -> bool {
    body.iter().all(|line| {
        let line = line.split(|&byte| byte == b';').next().unwrap_or_default();
        let words = line.split(u8::is_ascii_whitespace);
        let words = words.filter(|word| !word.iter().all(u8::is_ascii_digit));
        let lengths: Vec<_> = words.map(<[u8]>::len).collect();
        let in_blocks = lengths.iter().rev().skip(1).all(|&len| len == 10);
        let is_sentence = !in_blocks && line.iter().any(u8::is_ascii_lowercase);
        !is_sentence && line.iter().all(|&byte| fits_a_sequence(byte))
    })
}

fn fits_a_sequence(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b" \t*-.~?\x1a".contains(&byte)
}
