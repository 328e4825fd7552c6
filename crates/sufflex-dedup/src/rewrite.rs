//! Writes a record again in its own format, less its cuts.

use std::io::{self, Write};
use std::ops::Range;

use crate::records::{Frame, Kind};

/// Shrinks `cut` until it splits no UTF-8 character of `letters`. Other bytes stand alone.
pub(crate) fn whole_characters(letters: &[u8], cut: Range<usize>) -> Range<usize> {
    let start = character_around(letters, cut.start).map_or(cut.start, |split| split.end);
    start..character_around(letters, cut.end).map_or(cut.end, |split| split.start)
}

/// Returns the valid character that has bytes on both sides of `at`, if there is one.
fn character_around(letters: &[u8], at: usize) -> Option<Range<usize>> {
    let start = (at.saturating_sub(3)..at).rfind(|&before| letters[before] >= 0xc0)?;
    let place = start..start + letters[start].leading_ones() as usize;
    (at < place.end && str::from_utf8(letters.get(place.clone())?).is_ok()).then_some(place)
}

/// Writes one entry. `cuts` are in order, and count from the start of its `letters`.
pub(crate) fn write(
    frame: &Frame<'_>,
    letters: &[u8],
    cuts: impl Iterator<Item = Range<usize>> + Clone,
    output: &mut dyn Write,
) -> io::Result<()> {
    let Frame { kind, head, tail, .. } = *frame;
    match kind {
        Kind::Text => return write_kept(letters, cuts, output),
        Kind::Skipped => output.write_all(head)?,
        Kind::Line => write_kept(letters, cuts, output)?,
        Kind::Fasta | Kind::Fastq => {
            let mark = if kind == Kind::Fasta { b">" } else { b"@" };
            [mark, head, b"\n"].iter().try_for_each(|part| output.write_all(part))?;
            write_kept(letters, cuts.clone(), output)?;
            if kind == Kind::Fastq {
                output.write_all(b"\n+\n")?;
                write_kept(tail, cuts, output)?;
            }
        }
        Kind::Json => {
            output.write_all(head)?;
            let mut string = JsonString { written: tail, at: 0, decoded: 0 };
            write_kept(tail, cuts.map(|cut| string.seek(cut.start)..string.seek(cut.end)), output)?;
        }
    }
    output.write_all(b"\n")
}

fn write_kept(
    bytes: &[u8],
    cuts: impl Iterator<Item = Range<usize>>,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut from = 0;
    for cut in cuts {
        output.write_all(&bytes[from..cut.start])?;
        from = cut.end;
    }
    output.write_all(&bytes[from..])
}

/// Walks a valid JSON string, so that it can be cut as it was written, escapes and all.
struct JsonString<'a> {
    written: &'a [u8],
    at: usize,
    /// The length of the value of `written[..at]`.
    decoded: usize,
}

impl JsonString<'_> {
    /// Goes on to `target`, a boundary between characters of the value, and returns its place.
    fn seek(&mut self, target: usize) -> usize {
        while self.decoded < target {
            let ahead = &self.written[self.at..];
            let (written, decoded) = match memchr::memchr(b'\\', &ahead[..target - self.decoded]) {
                Some(0) => escape_lengths(ahead),
                Some(plain) => (plain, plain),
                None => (target - self.decoded, target - self.decoded),
            };
            self.at += written;
            self.decoded += decoded;
        }
        self.at
    }
}

/// Returns the length of the escape that `written` starts with, and that of its value in UTF-8.
fn escape_lengths(written: &[u8]) -> (usize, usize) {
    if written[1] != b'u' {
        return (2, 1);
    }
    let digits = written[2..6].iter().filter_map(|&digit| char::from(digit).to_digit(16));
    match char::from_u32(digits.fold(0, |unit, digit| unit * 16 + digit)) {
        Some(character) => (6, character.len_utf8()),
        // The first half of a surrogate pair.
        None => (12, 4),
    }
}
