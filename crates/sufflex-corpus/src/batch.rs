//! Cuts a stream of records into batches, which become the shards of an index or of deduplication.
//!
//! It is shared by the sufflex crates, and is not a stable interface.

use std::ops::Range;
use std::path::Path;

use sufflex_core::{Context, Reservation};

use crate::alphabet::Alphabet;
use crate::error::Error;
use crate::format::Format;
use crate::frame::{push_number, take_number};
use crate::layout::Summary;
use crate::meter::Meter;
use crate::names::Namer;
use crate::reader::Reader;

/// The memory that names and frames may take however small a batch is.
pub const LEAST_MEMORY: u64 = 1 << 20;

/// Consecutive pieces of the input, as two flat buffers.
#[derive(Debug, Default)]
pub struct Batch {
    /// The bytes of each record's symbols as they were written, and then of one zero symbol.
    pub letters: Vec<u8>,
    /// For each piece its source, the length of its share of `letters`, and then its name and its
    /// frame, each after its length. Numbers take seven bits a byte.
    pub items: Vec<u8>,
}

/// One piece of a batch, but for its letters.
#[derive(Clone, Debug)]
pub struct Item<'a> {
    /// The number of its source.
    pub source: usize,
    /// Where the bytes of its symbols are, if it is a record.
    pub place: Option<Range<usize>>,
    /// A record's name. The piece that opens a source has that of its compression, if any.
    pub name: &'a [u8],
    /// What a [`Rewriter`](crate::rewrite::Rewriter) needs to write it again. If frames are not
    /// kept nor records renamed, one that is named by a number has its series and its value.
    pub frame: &'a [u8],
}

/// Lists the pieces in the [`items`](Batch::items) of a batch whose symbols have `width` bytes.
pub fn items(mut bytes: &[u8], width: usize) -> impl Iterator<Item = Item<'_>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (source, len) = (take_number(&mut bytes)?, take_number(&mut bytes)?);
        let place = len.checked_sub(width).map(|len| end..end + len);
        end += len;
        let mut take = || take_number(&mut bytes).and_then(|len| bytes.split_off(..len));
        Some(Item { source, place, name: take()?, frame: take()? })
    })
}

/// Appends a piece that has `len` bytes of the letters. Its `parts` are its name and its frame.
#[inline]
pub(crate) fn push_item(
    items: &mut Vec<u8>,
    source: usize,
    len: usize,
    parts: [&[u8]; 2],
    room: &mut Reservation,
) -> Result<(), sufflex_core::Error> {
    room.make_room(items, 40 + parts[0].len() + parts[1].len())?;
    push_number(items, source);
    push_number(items, len);
    for bytes in parts {
        push_number(items, bytes.len());
        items.extend_from_slice(bytes);
    }
    Ok(())
}

/// How a stream is cut.
#[derive(Clone, Copy, Debug)]
pub struct Cutter<'a> {
    /// The most symbols in a batch of several records, with a break between each and the next.
    pub size: u64,
    /// Whether repeated names get a suffix, as in a corpus of the whole input.
    pub renames: bool,
    /// Whether frames are kept, and the pieces that are no record.
    pub keeps_frames: bool,
    /// Where the table of names goes when it outgrows the size. Without one it stays in memory.
    pub folder: Option<&'a Path>,
}

/// What is known once all of the input has been read.
#[derive(Clone, Debug)]
pub struct Read {
    /// That of a corpus of the whole input.
    pub summary: Summary,
    /// What was odd.
    pub warnings: Vec<String>,
    /// The last number of each series that names records: rows and the like, and lines of JSON.
    pub numbers: [u64; 2],
}

impl Cutter<'_> {
    /// Reads all of the input and hands each batch to `take`, with the alphabet so far.
    pub fn read<E: From<Error>>(
        self,
        reader: Reader,
        context: &Context,
        take: &mut dyn FnMut(&mut Batch, Alphabet) -> Result<(), E>,
    ) -> Result<Read, E> {
        let (mut reader, mut namer, mut numbered) =
            (reader.without_renaming(), self.namer(), Vec::new());
        let (width, mut alphabet) = (reader.symbol_width()?, reader.alphabet());
        let (mut meter, mut room) = (Meter::new(context), context.reservation("holding records"));
        let (mut batch, mut name, mut byte_counts) = (Batch::default(), Vec::new(), [0; 256]);
        let (mut records, mut records_before, mut bytes) = (0, 0, 0);
        while let Some(piece) = reader.next_piece()? {
            let letters = piece.record.map(|record| record.letters());
            if letters.is_none() && !self.keeps_frames {
                continue;
            }
            let len = letters.map_or(0, <[u8]>::len);
            let held = [batch.letters.len(), batch.items.len()];
            if self.is_full(held, records - records_before, len, width) {
                take(&mut batch, alphabet)?;
                batch.letters.clear();
                batch.items.clear();
                records_before = records;
            }
            name.clear();
            numbered.clear();
            if letters.is_none() {
                name.extend_from_slice(piece.compression.unwrap_or_default().as_bytes());
            }
            if let Some(record) = piece.record {
                name.extend_from_slice(record.name());
                if self.renames {
                    self.rename(&mut name, &mut namer, &mut meter)?;
                } else if let Some(number) = record.fields.number.filter(|_| !self.keeps_frames) {
                    push_number(&mut numbered, usize::from(record.format == Format::Jsonl));
                    push_number(&mut numbered, number as usize);
                }
                (records, bytes) = (records + 1, bytes + len);
            }
            let (start, frame) = (batch.letters.len(), piece.frame);
            let parts = [&name[..], if self.keeps_frames { frame } else { &numbered }];
            batch.push(piece.source, letters, width, parts, &mut room).map_err(Error::Core)?;
            // The alphabet may yet change, but only between those that have ambiguous letters.
            alphabet = reader.alphabet();
            if alphabet.letters().is_some() {
                let letters = &batch.letters[start..start + len];
                letters.iter().for_each(|&byte| byte_counts[usize::from(byte)] += 1);
            }
        }
        let (format, alphabet) = (reader.format().ok_or(Error::NoRecords)?, reader.alphabet());
        take(&mut batch, alphabet)?;
        let is_ambiguous = |&byte: &u8| !alphabet.fold_in_place(&mut [byte]);
        let ambiguous = (0..=255).filter(is_ambiguous).map(|byte| byte_counts[usize::from(byte)]);
        let (letters, ambiguous) = (bytes / width, ambiguous.sum());
        let warnings = reader.warnings().into_iter().chain(namer.warning());
        Ok(Read {
            summary: Summary { format, alphabet, records, letters, ambiguous },
            warnings: warnings.map(|warning| warning.to_string()).collect(),
            numbers: reader.numbers(),
        })
    }

    /// Tells whether a batch of so many `records` must end before `len` more bytes of letters.
    pub(crate) fn is_full(
        self,
        [letters, items]: [usize; 2],
        records: usize,
        len: usize,
        width: usize,
    ) -> bool {
        // Very short records weigh more by their names and frames than by their letters.
        letters > 0 && ((letters + len) / width) as u64 > self.size
            || (items + 32 * records) as u64 / 4 > self.size.max(LEAST_MEMORY)
    }

    pub(crate) fn namer(self) -> Namer {
        let memory = self.size.max(LEAST_MEMORY);
        self.folder.map_or_else(Namer::default, |at| Namer::bounded(memory, at))
    }

    pub(crate) fn rename(
        self,
        name: &mut Vec<u8>,
        namer: &mut Namer,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let place = self.folder.unwrap_or(Path::new("the input")).display();
        namer.claim(name, meter).map_err(|at| at.locate(place, None))
    }
}

impl Batch {
    fn push(
        &mut self,
        source: usize,
        letters: Option<&[u8]>,
        width: usize,
        parts: [&[u8]; 2],
        room: &mut Reservation,
    ) -> Result<(), sufflex_core::Error> {
        let len = letters.map_or(0, |letters| letters.len() + width);
        room.make_room(&mut self.letters, len)?;
        if let Some(letters) = letters {
            self.letters.extend_from_slice(letters);
            self.letters.resize(self.letters.len() + width, 0);
        }
        push_item(&mut self.items, source, len, parts, room)
    }

    /// Folds the letters, and returns the stretches of them in which a match can lie, in order.
    pub fn folded(
        &mut self,
        alphabet: Alphabet,
        width: usize,
    ) -> (&[u8], Box<dyn Iterator<Item = Range<usize>> + '_>) {
        let Some(ordinary) = alphabet.letters() else {
            let places = items(&self.items, width).filter_map(|item| item.place);
            return (&self.letters, Box::new(places));
        };
        alphabet.fold_in_place(&mut self.letters);
        let (letters, mut is_break, mut start) = (&self.letters[..], [true; 256], 0);
        ordinary.iter().for_each(|&letter| is_break[usize::from(letter)] = false);
        let breaks = (0..letters.len()).filter(move |&at| is_break[usize::from(letters[at])]);
        (letters, Box::new(breaks.map(move |end| std::mem::replace(&mut start, end + 1)..end)))
    }
}
