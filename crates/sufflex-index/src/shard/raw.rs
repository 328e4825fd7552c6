//! From a stream of records to a working file for each shard, and back.

use std::any::Any;
use std::path::Path;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::batch::{self, Batch, Cutter};
use sufflex_corpus::{Alphabet, Builder, Corpus, Format, ReadOptions, Reader, Strands};
use sufflex_store::{SectionWriter, Sections};
use twox_hash::XxHash3_64;

use super::folder::{index_name, raw_name};
use super::listing::{Listed, Listing};
use crate::Error;

/// The format and the alphabet of a collection, and the bytes of its symbols.
pub(super) type Kind = (Format, Alphabet, usize);

/// Writes the records of every shard, and returns their listing and the warnings.
pub(super) fn write(
    mut reader: Reader,
    options: &ReadOptions,
    strands: Strands,
    size: u64,
    folder: &Path,
    context: &Context,
) -> Result<(Listing, Vec<String>), Error> {
    let (width, names, mut shards) =
        (reader.symbol_width()?, reader.source_names().to_vec(), Vec::new());
    let read = cutter(size, folder).read(reader, context, &mut |batch, _| {
        let sources = sources_of(&batch.items, width, &names);
        save(batch, &sources, width, folder, shards.len()).map(|listed| shards.push(listed))
    })?;
    // Only now is the alphabet of the whole collection known.
    let kind = (read.summary.format, read.summary.alphabet, width);
    Ok((listing(kind, options, strands, shards), read.warnings))
}

pub(super) fn cutter(size: u64, folder: &Path) -> Cutter<'_> {
    Cutter { size, renames: true, keeps_frames: false, folder: Some(folder) }
}

/// Joins the names of the sources that `items` come from.
pub(super) fn sources_of(items: &[u8], width: usize, names: &[Vec<u8>]) -> Vec<u8> {
    let mut sources = Vec::from_iter(batch::items(items, width).map(|item| item.source));
    sources.dedup();
    Vec::from_iter(sources.iter().map(|&source| &names[source][..])).join(&0)
}

/// Writes the records of one shard.
pub(super) fn save(
    Batch { letters, items }: &Batch,
    sources: &[u8],
    width: usize,
    folder: &Path,
    shard: usize,
) -> Result<Listed, Error> {
    let (sections, records) = ([letters, items, sources], batch::items(items, width).count());
    let mark = sections.iter().fold(0, |seed, bytes| XxHash3_64::oneshot_with_seed(seed, bytes));
    let file = SectionWriter::create(folder.join(raw_name(shard, mark)), mark as u32)?;
    write_sections(file, &sections)?;
    let (letters, size) = (letters.len() / width - records, (letters.len() + items.len()) as u64);
    Ok(Listed { records, letters, size, mark, ..Listed::default() })
}

pub(super) fn write_sections(
    mut file: SectionWriter,
    sections: &[&[u8]],
) -> Result<(), sufflex_store::Error> {
    (0..).zip(sections).try_for_each(|(number, bytes)| file.append(number, bytes).map(drop))?;
    file.commit(sections.len())
}

/// Gives each shard the name of its index.
pub(super) fn listing(
    (format, alphabet, width): Kind,
    options: &ReadOptions,
    strands: Strands,
    shards: Vec<Listed>,
) -> Listing {
    let strands = if alphabet == Alphabet::Dna { strands } else { Strands::Forward };
    let field = format.has_fields().then(|| options.field.clone());
    let mut listing = Listing { format, alphabet, width, strands, field, shards };
    let settings = listing.settings();
    for (number, shard) in listing.shards.iter_mut().enumerate() {
        let content = XxHash3_64::oneshot_with_seed(shard.mark, settings.as_bytes());
        shard.file = index_name(number, content);
    }
    listing
}

/// Lays out the records of one shard in the alphabet of the whole collection.
pub(super) fn read<S: Symbol>(
    folder: &Path,
    listing: &Listing,
    shard: usize,
    context: &Context,
) -> Result<Corpus<S>, Error> {
    let Listed { size, mark, .. } = *listing.shard(shard)?;
    let path = folder.join(raw_name(shard, mark));
    if !path.exists() {
        return Err(Error::MissingShard { path });
    }
    let (file, _room) = (Sections::open(path, mark as u32)?, context.reserve("one shard", size)?);
    context.require_memory("one shard", size)?;
    let (letters, items, sources) = (file.read(0)?.0, file.read(1)?.0, file.read(2)?.0);
    let mut builder: Box<dyn Any> =
        Box::new(Builder::new(listing.format, Some(listing.alphabet), context));
    if listing.width > 1 {
        builder = Box::new(Builder::<S>::of_tokens(listing.format, context));
    }
    let mut builder = builder.downcast::<Builder<S>>().expect("the symbols are the listing's");
    let (mut sources, mut source, mut aligned) =
        (sources.split(|&byte| byte == 0), None, Vec::new());
    for item in batch::items(&items, listing.width) {
        if source.replace(item.source) != Some(item.source) {
            builder.start_source(sources.next().unwrap_or_default());
        }
        let bytes = &letters[item.place.unwrap_or_default()];
        let symbols = bytemuck::try_cast_slice(bytes).unwrap_or_else(|_| {
            aligned.resize(bytes.len() / listing.width, S::ZERO);
            bytemuck::cast_slice_mut(&mut aligned).copy_from_slice(bytes);
            &aligned
        });
        builder.push(item.name, symbols)?;
    }
    Ok(builder.finish()?)
}
