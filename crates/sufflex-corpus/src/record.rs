//! What a reader gives.

use std::ops::Range;

use crate::Format;
use crate::error::Fault;
use crate::lines::Lines;
use crate::meter::Meter;

/// The next thing in the input.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'a> {
    /// A record.
    Record(Record<'a>),
    /// A bad JSONL line, without its line end. Only
    /// [`skip_invalid`](crate::ReadOptions::skip_invalid) lets one through.
    Skipped(&'a [u8]),
}

/// One record as it was written, borrowed from its [`Reader`](crate::Reader).
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    pub(crate) format: Format,
    pub(crate) source: usize,
    pub(crate) letters: &'a [u8],
    pub(crate) fields: &'a Fields,
}

impl<'a> Record<'a> {
    /// Returns the format of the record's own file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Returns the number of the record's source, from 0.
    pub fn source(&self) -> usize {
        self.source
    }

    /// Returns the name that the record has in a [`Corpus`](crate::Corpus) of the same sources.
    pub fn name(&self) -> &'a [u8] {
        &self.fields.name
    }

    /// Returns the letters, not folded: one for each position of the record in a corpus.
    pub fn letters(&self) -> &'a [u8] {
        self.letters
    }

    /// Returns the whole FASTA or FASTQ header, without its `>` or `@` and its line end.
    pub fn header(&self) -> Option<&'a [u8]> {
        self.format.holds_sequences().then(|| &self.fields.line[1..])
    }

    /// Returns a FASTQ record's qualities, one for each letter.
    pub fn qualities(&self) -> Option<&'a [u8]> {
        (self.format == Format::Fastq).then_some(&self.fields.qualities)
    }

    /// Returns a JSONL record's line in UTF-8, without its line end.
    pub fn json_line(&self) -> Option<&'a [u8]> {
        (self.format == Format::Jsonl).then_some(&self.fields.line)
    }

    /// Returns where the field's value lies in [`json_line`](Self::json_line), quotes included.
    pub fn field_span(&self) -> Option<Range<usize>> {
        (self.format == Format::Jsonl).then(|| self.fields.span.clone())
    }
}

/// All of the current record but its letters.
#[derive(Debug, Default)]
pub(crate) struct Fields {
    pub(crate) name: Vec<u8>,
    /// The header with its mark, or the JSON line.
    pub(crate) line: Vec<u8>,
    pub(crate) qualities: Vec<u8>,
    pub(crate) span: Range<usize>,
}

impl Fields {
    pub(crate) fn read_line(&mut self, lines: &mut Lines, meter: &mut Meter) -> Result<(), Fault> {
        self.line.clear();
        lines.append(&mut self.line, meter)
    }
}
