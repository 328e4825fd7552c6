//! Records together with their cuts.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use sufflex_core::{Array, Collection, Context};
use sufflex_corpus::{Alphabet, ReadOptions, Reader, Source, Summary};

use crate::reading::{self, Limits};
use crate::records::{self, Frame, Records};
use crate::starts::Starts;
use crate::{Error, Options, duplicates, rewrite};

/// Records whose duplicated passages are known: a whole input, or one shard of a
/// [`Plan`](crate::Plan).
///
/// The cuts are those of [`duplicates`](crate::duplicates()) on the letters as the alphabet folds
/// them, each then shrunk to whole UTF-8 characters.
///
/// ```
/// use sufflex_corpus::{ReadOptions, Source};
/// use sufflex_dedup::{Deduplicated, Options};
///
/// let sources = ["да мир. ", "да нет."].map(|text| Source::Literal(text.into()));
/// let (reading, context) = (ReadOptions::default(), Default::default());
/// let mut output = Vec::new();
/// Deduplicated::read(&sources, &reading, &Options::new(5), &context)?.write(&mut output)?;
/// assert_eq!(output, "да мир. нет.".as_bytes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Deduplicated {
    pub(crate) letters: Array<u8>,
    pub(crate) frames: Vec<u8>,
    pub(crate) starts: Starts,
    pub(crate) summary: Summary,
    pub(crate) warnings: Vec<String>,
}

/// A stretch that is removed from a record.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut<'a> {
    /// The record's name.
    pub name: &'a [u8],
    /// The bytes of the record's letters that go.
    pub range: Range<usize>,
}

impl Deduplicated {
    /// Reads `sources` as one collection and finds its cuts, all in memory.
    pub fn read(
        sources: &[Source],
        reading: &ReadOptions,
        options: &Options,
        context: &Context,
    ) -> Result<Self, Error> {
        let (reader, mut all) = (Reader::new(sources, reading, context)?, Records::default());
        let limits = Limits { shard_size: u64::MAX, memory: u64::MAX, folder: Path::new("") };
        let (summary, warnings) =
            reading::read(reader, options.rename, limits, context, &mut |batch| {
                all = std::mem::take(batch);
                Ok(())
            })?;
        let Records { mut letters, mut frames } = all;
        letters.shrink_to_fit();
        frames.shrink_to_fit();
        let (alphabet, len) = (summary.alphabet, letters.len());
        let held = (len + len / 7 + frames.len()) as u64;
        let find = |text: &Collection, held| {
            duplicates::starts(text.text(), options.min_len, options.keep, &context.holding(held))
        };
        let (starts, letters) = if alphabet == Alphabet::Bytes {
            let text = Collection::new(letters, records::breaks(&[], &frames, alphabet))?;
            (find(&text, held)?, text.into_symbols())
        } else {
            context.require_memory("folding the letters", held + 2 * len as u64)?;
            (find(&folded(&letters, alphabet)?, held + len as u64)?, letters.into())
        };
        Ok(Self { letters, frames, starts, summary, warnings })
    }

    /// Returns what was read: for a shard, the whole input.
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// Returns what reading found odd. A shard has no warnings of its own.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Lists the cuts, by record and then by start.
    pub fn cuts(&self) -> impl Iterator<Item = Cut<'_>> {
        self.entries()
            .flat_map(|(frame, cuts)| cuts.map(move |range| Cut { name: frame.name, range }))
    }

    /// Writes the records in their own formats, less their cuts, and the skipped lines unchanged.
    ///
    /// All of a JSON line but the cuts stays byte for byte. A sequence is written on one line, and
    /// qualities are cut with their letters. It makes many small writes, so buffer `output`.
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        self.entries().try_for_each(|(frame, cuts)| {
            rewrite::write(&frame, &self.letters[frame.place.clone()], cuts, output)
        })
    }

    fn entries(
        &self,
    ) -> impl Iterator<Item = (Frame<'_>, impl Iterator<Item = Range<usize>> + Clone)> {
        let mut next = self.starts.next_cut(0);
        records::frames(&self.frames).map(move |frame| {
            let Range { start, end } = frame.place;
            // Scanning from each record for its first cut would be quadratic where cuts are rare.
            let first = next.clone().filter(|cut| cut.start < end);
            if first.is_some() {
                next = self.starts.next_cut(end);
            }
            let within = move |cut: &Range<usize>| {
                self.starts.next_cut(cut.end).filter(|cut| cut.start < end)
            };
            let letters = &self.letters[start..end];
            let cuts = std::iter::successors(first, within).map(move |cut| {
                rewrite::whole_characters(letters, cut.start - start..cut.end - start)
            });
            (frame, cuts.filter(|cut| cut.start < cut.end))
        })
    }
}

/// Returns a folded copy of DNA or protein, with a break for each letter that matches nothing.
fn folded(letters: &[u8], alphabet: Alphabet) -> Result<Collection, sufflex_core::Error> {
    let mut folded = letters.to_vec();
    alphabet.fold_in_place(&mut folded);
    let mut symbols = folded.clone();
    records::breaks(&folded, &[], alphabet).for_each(|at| symbols[at] = 0);
    Collection::new(symbols, records::breaks(&folded, &[], alphabet))
}
