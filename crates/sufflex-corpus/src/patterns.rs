//! Files of patterns.

use sufflex_core::Context;

use crate::error::Fault;
use crate::meter::Meter;
use crate::{Alphabet, Entry, Error, Format, ReadOptions, Reader, Source};

/// The patterns of a file that has one on each line, or is FASTA or FASTQ.
///
/// They are kept as written, not folded. Empty ones are left out.
///
/// ```
/// use sufflex_corpus::{Patterns, Source};
///
/// let source = Source::Literal(b"GATC\r\n\r\nccgg\r\n".to_vec());
/// let patterns = Patterns::read(&source, None, &Default::default())?;
/// assert!(patterns.iter().eq([b"GATC", b"ccgg"]));
/// # Ok::<(), sufflex_corpus::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Patterns {
    letters: Vec<u8>,
    /// 0, then where each pattern ends.
    ends: Vec<usize>,
    format: Format,
}

impl Patterns {
    /// Reads `source`, which may be compressed or untidy as any input. Fails if it has no pattern.
    ///
    /// Without a `format`, a file that looks like FASTA or FASTQ is that, and any other is lines.
    pub fn read(source: &Source, format: Option<Format>, context: &Context) -> Result<Self, Error> {
        let reader = Reader::new(
            std::slice::from_ref(source),
            &ReadOptions { format, ..ReadOptions::default() },
            context,
        )?;
        let mut reader = reader.without_renaming().with_lines_by_default();
        let (mut letters, mut ends, mut meter) = (Vec::new(), vec![0], Meter::new(context));
        while let Some(Entry::Record(record)) = reader.next_entry()? {
            if !record.letters().is_empty() {
                meter
                    .extend(&mut letters, record.letters())
                    .and_then(|()| meter.extend(&mut ends, &[letters.len()]))
                    .map_err(|fault| fault.locate(source, None))?;
            }
        }
        if letters.is_empty() {
            return Err(Fault::Unreadable("no pattern".to_owned()).locate(source, None));
        }
        Ok(Self { letters, ends, format: reader.format().unwrap_or(Format::Lines) })
    }

    /// Returns the format that the file was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Returns the number of patterns.
    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    /// Tells whether there is no pattern.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Lists the patterns in the file's order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.ends.windows(2).map(|ends| &self.letters[ends[0]..ends[1]])
    }

    /// Lists the patterns to search a text of `alphabet` for. White space is no letter of DNA or
    /// protein, so there it is dropped from both ends, and a blank line is no pattern.
    pub fn for_alphabet(&self, alphabet: Alphabet) -> impl Iterator<Item = &[u8]> {
        let trim =
            move |word| if alphabet == Alphabet::Bytes { word } else { <[u8]>::trim_ascii(word) };
        self.iter().map(trim).filter(|word| !word.is_empty())
    }
}
