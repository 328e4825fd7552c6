//! Records as two flat buffers: their letters, and all that is needed to write them again.

use std::ops::Range;

use sufflex_core::{Context, Error};
use sufflex_corpus::{Alphabet, Entry, Format};

/// How an entry is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Skipped,
    Text,
    Line,
    Fasta,
    Fastq,
    Json,
}

const KINDS: [Kind; 6] =
    [Kind::Skipped, Kind::Text, Kind::Line, Kind::Fasta, Kind::Fastq, Kind::Json];

/// One entry, but for its letters.
#[derive(Clone, Debug)]
pub(crate) struct Frame<'a> {
    pub(crate) kind: Kind,
    /// Where its letters are.
    pub(crate) place: Range<usize>,
    pub(crate) name: &'a [u8],
    /// A header, a skipped line, or a JSON line up to the first letter of its field.
    pub(crate) head: &'a [u8],
    /// The qualities, or the rest of a JSON line.
    pub(crate) tail: &'a [u8],
}

/// Consecutive entries of the input.
#[derive(Debug, Default)]
pub(crate) struct Records {
    /// Each record's letters as they were written, and then a zero.
    pub(crate) letters: Vec<u8>,
    /// For each entry its kind and the number of its letters; then its name, head and tail, each
    /// after its length. Numbers take seven bits a byte.
    pub(crate) frames: Vec<u8>,
}

impl Records {
    pub(crate) fn push(
        &mut self,
        entry: Entry<'_>,
        name: &[u8],
        context: &Context,
    ) -> Result<(), Error> {
        let (kind, letters, (head, tail)): (_, &[u8], (&[u8], &[u8])) = match entry {
            Entry::Skipped(line) => (Kind::Skipped, &[], (line, &[])),
            Entry::Record(record) => {
                let kind = match record.format() {
                    Format::Fasta => Kind::Fasta,
                    Format::Fastq => Kind::Fastq,
                    Format::Lines => Kind::Line,
                    Format::Jsonl => Kind::Json,
                    _ => Kind::Text,
                };
                let around = match record.json_line().zip(record.field_span()) {
                    Some((line, field)) => line.split_at(field.start + 1),
                    None => (record.header().unwrap_or(&[]), record.qualities().unwrap_or(&[])),
                };
                (kind, record.letters(), around)
            }
        };
        self.reserve(letters.len() + 1, 41 + name.len() + head.len() + tail.len(), context)?;
        if kind != Kind::Skipped {
            self.letters.extend_from_slice(letters);
            self.letters.push(0);
        }
        self.frames.push(kind as u8);
        push_number(&mut self.frames, letters.len());
        for bytes in [name, head, tail] {
            push_number(&mut self.frames, bytes.len());
            self.frames.extend_from_slice(bytes);
        }
        Ok(())
    }

    /// Grows by a quarter at a time, within the budget. The reader holds the entry once more.
    fn reserve(&mut self, letters: usize, frames: usize, context: &Context) -> Result<(), Error> {
        let mut held = self.letters.capacity() + self.frames.capacity() + letters + frames;
        for (buffer, more) in [(&mut self.letters, letters), (&mut self.frames, frames)] {
            if buffer.capacity() - buffer.len() < more {
                let more = more + buffer.len() / 4;
                held += buffer.len() + more - buffer.capacity();
                context.require_memory("holding the records", held as u64)?;
                buffer.reserve_exact(more);
            }
        }
        Ok(())
    }
}

/// Lists the entries of [`Records::frames`].
pub(crate) fn frames(mut bytes: &[u8]) -> impl Iterator<Item = Frame<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let kind = *KINDS.get(usize::from(*bytes.split_off_first()?))?;
        let place = start..start + take_number(&mut bytes)?;
        start = place.end + usize::from(kind != Kind::Skipped);
        let mut take = || take_number(&mut bytes).and_then(|len| bytes.split_off(..len));
        Some(Frame { kind, place, name: take()?, head: take()?, tail: take()? })
    })
}

/// Lists the positions of `letters` that match nothing, in order. They must be folded already.
pub(crate) fn breaks<'a>(
    letters: &'a [u8],
    frame_bytes: &'a [u8],
    alphabet: Alphabet,
) -> Box<dyn Iterator<Item = usize> + 'a> {
    let Some(ordinary) = alphabet.letters() else {
        let records = frames(frame_bytes).filter(|frame| frame.kind != Kind::Skipped);
        return Box::new(records.map(|frame| frame.place.end));
    };
    let mut is_break = [true; 256];
    ordinary.iter().for_each(|&letter| is_break[usize::from(letter)] = false);
    Box::new((0..letters.len()).filter(move |&at| is_break[usize::from(letters[at])]))
}

fn push_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let digits = bytes.split_off(..=bytes.iter().position(|&byte| byte < 0x80)?)?;
    Some(digits.iter().rev().fold(0, |number, &byte| number << 7 | usize::from(byte & 0x7f)))
}
