//! What a reader gives.

use std::ops::Range;

use sufflex_core::Symbol;

use crate::format::Format;

/// The next thing in the input.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'a> {
    /// A record.
    Record(Record<'a>),
    /// A bad line or row, without its line end. Only
    /// [`skip_invalid`](crate::ReadOptions::skip_invalid) lets one through.
    Skipped(&'a [u8]),
}

/// The start of a source, a record or a skipped line, with what is needed to write it again.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// The number of its source, from 0.
    pub source: usize,
    /// The record, if it is one.
    pub record: Option<Record<'a>>,
    /// Bytes to keep for a [`Rewriter`](crate::rewrite::Rewriter) of the same version.
    pub frame: &'a [u8],
    /// The source's compression: `gzip`, `zstd`, `xz` or `bzip2`.
    pub compression: Option<&'static str>,
}

/// One record as it was written, borrowed from its [`Reader`](crate::Reader).
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    pub(crate) format: Format,
    pub(crate) source: usize,
    pub(crate) letters: &'a [u8],
    /// The bytes of one symbol.
    pub(crate) width: usize,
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

    /// Returns the letters, not folded: one for each position of the record in a corpus. Of
    /// tokens, these are the bytes of [`symbols`](Self::symbols).
    pub fn letters(&self) -> &'a [u8] {
        self.letters
    }

    /// Returns the letters or the tokens.
    ///
    /// # Panics
    ///
    /// If `S` is not as wide as [`Reader::symbol_width`](crate::Reader::symbol_width) says.
    pub fn symbols<S: Symbol>(&self) -> &'a [S] {
        assert_eq!(size_of::<S>(), self.width, "the record's symbols have another width");
        bytemuck::cast_slice(self.letters)
    }

    /// Returns a sequence's whole header, without its `>` or `@` and its line end. For the formats
    /// that have none, it is the name and any description.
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
    /// The number with which the name ends, if the record has no name of its own.
    pub(crate) number: Option<u64>,
    /// The header with its mark, the JSON object or the row of a table.
    pub(crate) line: Vec<u8>,
    pub(crate) qualities: Vec<u8>,
    /// Where the field lies in `line`.
    pub(crate) span: Range<usize>,
}
