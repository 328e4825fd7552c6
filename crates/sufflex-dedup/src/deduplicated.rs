//! Records together with their cuts.

use std::io::{self, Write};
use std::ops::Range;

use bitvec::vec::BitVec;
use sufflex_core::{Array, Collection, Context, Reservation};
use sufflex_corpus::batch::{Batch, Cutter, Read};
use sufflex_corpus::{ReadOptions, Reader, Source, Summary};

use crate::marked::Marked;
use crate::starts::Starts;
use crate::writer::{Edits, Writer};
use crate::{Error, Options, duplicates};

/// Records whose duplicated passages are known: a whole input, or one shard of a
/// [`Plan`](crate::Plan).
///
/// The cuts are those of [`duplicates`](crate::duplicates()) on the letters as the alphabet folds
/// them, each then shrunk to whole UTF-8 characters with their combining marks. Tokens are never
/// split.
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
    pub(crate) items: Vec<u8>,
    pub(crate) starts: Starts,
    /// The bytes of a symbol.
    pub(crate) width: usize,
    pub(crate) summary: Summary,
    pub(crate) warnings: Vec<String>,
    pub(crate) _room: Reservation,
}

/// A stretch that is removed from a record.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut<'a> {
    /// The record's name.
    pub name: &'a [u8],
    /// The bytes, or the tokens, of the record that go.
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
        Self::from_reader(Reader::new(sources, reading, context)?, options, context)
    }

    pub(crate) fn from_reader(
        mut reader: Reader,
        options: &Options,
        context: &Context,
    ) -> Result<Self, Error> {
        let (width, mut all) = (reader.symbol_width()?, Batch::default());
        let renames = options.rename;
        let cutter = Cutter { size: u64::MAX, renames, keeps_frames: true, folder: None };
        let Read { summary, warnings, .. } = cutter.read(reader, context, &mut |batch, _| {
            all = std::mem::take(batch);
            Ok::<_, Error>(())
        })?;
        all.letters.shrink_to_fit();
        all.items.shrink_to_fit();
        let len = all.letters.len();
        let room = context.reserve("holding records", (len + len / 7 + all.items.len()) as u64)?;
        // Folded letters are searched, but those that were read are written.
        let is_folded = summary.alphabet.letters().is_some();
        // All is asked for at once: a suffix array, its scratch, and a bit a letter for the result.
        let (bytes, position) = (len as u64, if u32::try_from(len).is_ok() { 4 } else { 8 });
        let needed = bytes * (u64::from(is_folded) + position) + bytes / 8 + bytes * position / 16;
        context.require_memory("finding the duplicates", needed + (1 << 18))?;
        let _folding = context.reserve("folding the letters", u64::from(is_folded) * len as u64)?;
        let unfolded = is_folded.then(|| all.letters.clone());
        let mut breaks: BitVec = BitVec::repeat(false, len);
        all.folded(summary.alphabet, width).1.for_each(|stretch| breaks.set(stretch.end, true));
        breaks.iter_ones().for_each(|at| all.letters[at] = 0);
        let text = Collection::new(all.letters, breaks.iter_ones())?;
        drop(breaks);
        let window = options.min_len.max(1).saturating_mul(width);
        let starts = duplicates::starts(text.text(), window, width, options.keep, context)?;
        let letters = unfolded.map_or(text.into_symbols(), Array::from);
        Ok(Self { letters, items: all.items, starts, width, summary, warnings, _room: room })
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
        self.marked()
            .pieces()
            .flat_map(|(item, cuts)| cuts.map(move |range| Cut { name: item.name, range }))
    }

    /// Writes the records in their own formats, less their cuts, and the skipped lines unchanged.
    ///
    /// All of a JSON line but the cuts stays byte for byte. A sequence is written on one line, and
    /// qualities are cut with their letters. It makes many small writes, so buffer `output`.
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut writer = Writer::new(Edits::default());
        writer.write(self.marked(), output)?;
        writer.finish(output)
    }

    pub(crate) fn marked(&self) -> Marked<'_> {
        let Self { letters, items, starts, width, summary, .. } = self;
        Marked { letters, items, starts, alphabet: summary.alphabet, width: *width }
    }
}
