//! From a stream of records to a file of raw records for each shard, and back.

use std::path::Path;

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Builder, Corpus, Entry, Format, ReadOptions, Reader, Strands};
use twox_hash::XxHash3_64;

use super::Names;
use super::folder::{index_name, raw_name, write_whole};
use super::listing::{Listed, Listing};
use crate::Error;

/// The memory that names may take however small a shard is.
const LEAST_MEMORY: u64 = 1 << 20;

/// Writes the raw records of every shard, and returns their listing and the warnings.
pub(super) fn cut(
    reader: Reader,
    options: &ReadOptions,
    strands: Strands,
    shard_size: u64,
    folder: &Path,
    context: &Context,
) -> Result<(Listing, Vec<String>), Error> {
    let (mut reader, memory) = (reader.without_renaming(), shard_size.max(LEAST_MEMORY));
    let mut names = Names::new(folder, memory);
    let mut writer = Writer { folder, done: Vec::new(), open: Listed::default(), raw: Vec::new() };
    while let Some(entry) = reader.next_entry()? {
        let Entry::Record(record) = entry else { continue };
        let Listed { records, letters, .. } = writer.open;
        let text_len = (letters + records + record.letters().len()) as u64;
        // Very short records weigh more by their names than by their letters.
        let beside_letters = (writer.raw.len() - letters) as u64;
        if records > 0 && (text_len > shard_size || beside_letters / 2 > memory) {
            writer.close()?;
        }
        writer.push(names.claim(record.name())?, record.letters(), context)?;
    }
    let format = reader.format().ok_or(sufflex_corpus::Error::NoRecords)?;
    writer.close()?;

    // Only now is the alphabet of the whole collection known.
    let alphabet = reader.alphabet();
    let strands = if alphabet == Alphabet::Dna { strands } else { Strands::Forward };
    let field = (format == Format::Jsonl).then(|| options.field.clone());
    let mut listing = Listing { format, alphabet, strands, field, shards: writer.done };
    let settings = listing.settings();
    for (number, shard) in listing.shards.iter_mut().enumerate() {
        let content = XxHash3_64::oneshot_with_seed(shard.mark, settings.as_bytes());
        shard.file = index_name(number, content);
    }
    let warnings =
        reader.warnings().iter().map(ToString::to_string).chain(names.warning()).collect();
    Ok((listing, warnings))
}

/// Raw records are a name and then letters, each after its length in eight bytes.
struct Writer<'a> {
    folder: &'a Path,
    done: Vec<Listed>,
    open: Listed,
    raw: Vec<u8>,
}

impl Writer<'_> {
    fn push(&mut self, name: &[u8], letters: &[u8], context: &Context) -> Result<(), Error> {
        let needed = self.raw.len() + 16 + name.len() + letters.len();
        if needed > self.raw.capacity() {
            context.require_memory("one shard", (needed + needed / 4 + letters.len()) as u64)?;
            self.raw.reserve_exact(needed + needed / 4 - self.raw.len());
        }
        for bytes in [name, letters] {
            self.raw.extend((bytes.len() as u64).to_le_bytes());
            self.raw.extend_from_slice(bytes);
        }
        self.open.records += 1;
        self.open.letters += letters.len();
        Ok(())
    }

    fn close(&mut self) -> Result<(), Error> {
        let (size, mark) = (self.raw.len() as u64, XxHash3_64::oneshot(&self.raw));
        write_whole(&self.folder.join(raw_name(self.done.len(), mark)), &self.raw)?;
        self.done.push(Listed { size, mark, ..std::mem::take(&mut self.open) });
        self.raw.clear();
        Ok(())
    }
}

/// Lays out the records of `raw` in the alphabet of the whole collection.
pub(super) fn corpus(
    mut raw: &[u8],
    listing: &Listing,
    context: &Context,
) -> Result<Corpus, Error> {
    let mut builder = Builder::new(listing.format, Some(listing.alphabet), context);
    let mut take = || {
        let (len, rest) = raw.split_first_chunk()?;
        raw = rest;
        raw.split_off(..u64::from_le_bytes(*len) as usize)
    };
    while let (Some(name), Some(letters)) = (take(), take()) {
        builder.push(name, letters)?;
    }
    Ok(builder.finish()?)
}
