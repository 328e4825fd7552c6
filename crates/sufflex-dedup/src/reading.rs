//! Streams the input into batches of records.

use std::io;
use std::path::Path;

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Entry, Reader, Summary};
use sufflex_index::shard::Names;

use crate::Error;
use crate::error::unwritable;
use crate::records::Records;

/// How the input is cut.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    /// The most symbols in a batch of several records.
    pub(crate) shard_size: u64,
    /// The memory for the table of names. A batch is also full when its frames take four times
    /// as much.
    pub(crate) memory: u64,
    /// Where the table of names goes beyond that.
    pub(crate) folder: &'a Path,
}

/// Reads all of the input and hands each batch to `take`. Returns the summary and the warnings.
pub(crate) fn read(
    reader: Reader,
    rename: bool,
    limits: Limits<'_>,
    context: &Context,
    take: &mut dyn FnMut(&mut Records) -> Result<(), Error>,
) -> Result<(Summary, Vec<String>), Error> {
    let mut reader = reader.without_renaming();
    let mut names = Names::new(limits.folder, limits.memory);
    let (mut batch, mut records, mut letters) = (Records::default(), 0, 0);
    let mut byte_counts = [0; 256];
    while let Some(entry) = reader.next_entry()? {
        let (name, own): (&[u8], &[u8]) = match entry {
            Entry::Record(record) if rename => {
                let name = names.claim(record.name()).map_err(io::Error::other);
                (name.map_err(unwritable(limits.folder))?, record.letters())
            }
            Entry::Record(record) => (record.name(), record.letters()),
            Entry::Skipped(_) => (&[], &[]),
        };
        let is_full = (batch.letters.len() + own.len()) as u64 > limits.shard_size
            || batch.frames.len() as u64 / 4 > limits.memory;
        if is_full && !batch.frames.is_empty() {
            take(&mut batch)?;
            batch.letters.clear();
            batch.frames.clear();
        }
        let start = batch.letters.len();
        batch.push(entry, name, context)?;
        records += usize::from(matches!(entry, Entry::Record(_)));
        letters += own.len();
        let place = start..start + own.len();
        // The alphabet may yet change, but never from bytes, which have no ambiguous letter.
        if reader.alphabet() != Alphabet::Bytes {
            batch.letters[place].iter().for_each(|&byte| byte_counts[usize::from(byte)] += 1);
        }
    }
    let (format, alphabet) = (reader.format(), reader.alphabet());
    let format = format.ok_or(sufflex_corpus::Error::NoRecords)?;
    take(&mut batch)?;
    let is_ambiguous = |&byte: &u8| !alphabet.fold_in_place(&mut [byte]);
    let ambiguous = (0..=255).filter(is_ambiguous).map(|byte| byte_counts[usize::from(byte)]).sum();
    let warnings =
        reader.warnings().iter().map(ToString::to_string).chain(names.warning()).collect();
    Ok((Summary { format, alphabet, records, letters, ambiguous }, warnings))
}
