//! A finished folder of shards.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Layout, Parts, Strands, Summary};
use sufflex_store::Error as Store;
use twox_hash::XxHash3_64;

use super::folder::{MANIFEST, is_sharded};
use super::listing::{Listing, for_width};
use crate::{Error, Index};

/// A finished folder of shards. Its methods map one shard at a time.
#[derive(Clone, Debug)]
pub struct Shards {
    folder: PathBuf,
    pub(super) listing: Listing,
}

impl Shards {
    /// Reads the manifest, and nothing else.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref().to_owned();
        folder.metadata().map_err(Store::at(&folder))?;
        match Listing::read(&folder, MANIFEST)? {
            Some(listing) => Ok(Self { folder, listing }),
            None if is_sharded(&folder) => Err(Error::Unfinished { path: folder }),
            None => Err(Error::NotIndex { path: folder, cause: "a folder without a manifest" }),
        }
    }

    /// Returns the format, the alphabet and the counts of the whole collection.
    pub fn summary(&self) -> Summary {
        self.listing.summary(&self.listing.shards)
    }

    /// Returns the JSON field that the records came from, if they did.
    pub fn field(&self) -> Option<&str> {
        self.listing.field.as_deref()
    }

    /// Returns the strands whose arrays the shards hold.
    pub fn stored_strands(&self) -> Strands {
        self.listing.strands
    }

    /// Returns the number of shards, at least 1.
    pub fn shard_count(&self) -> usize {
        self.listing.shards.len()
    }

    /// Opens one shard, and fails if it is missing or is not the file that the manifest lists.
    ///
    /// Its records have their names in the whole collection, but are numbered from 0. Counts add
    /// up over the shards, and a pattern's sites follow each other in the shards' order. A source
    /// whose records lie in several shards has the same name in each.
    pub fn shard(&self, shard: usize) -> Result<Index, Error> {
        self.shard_as(shard)
    }

    /// Returns the bytes in each symbol: 1, or for tokens 2 or 4.
    pub fn symbol_width(&self) -> usize {
        self.listing.width
    }

    /// Is [`shard`](Self::shard) for symbols of any width, which must be the
    /// [`symbol_width`](Self::symbol_width).
    pub fn shard_as<S: Symbol>(&self, shard: usize) -> Result<Index<S>, Error> {
        let listed = self.listing.shard(shard)?;
        let path = self.folder.join(&listed.file);
        if identify(&path)? != (listed.size, listed.mark) {
            return Err(Error::ForeignShard { path });
        }
        let index = Index::open_as(&path)?;
        let is_listed = index.summary() == self.listing.summary(std::slice::from_ref(listed));
        if is_listed { Ok(index) } else { Err(Error::ForeignShard { path }) }
    }

    /// Returns the records of all shards as one layout, in which to name windows. It knows nothing
    /// of ambiguous letters or sources.
    pub fn layout(&self, context: &Context) -> Result<Layout, Error> {
        for_width!(self.listing, self.layout_as(context))
    }

    fn layout_as<S: Symbol>(&self, context: &Context) -> Result<Layout, Error> {
        let (summary, mut room) = (self.summary(), context.reservation("the names of the records"));
        let (mut starts, mut names, mut name_ends, mut origin) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        for shard in 0..self.shard_count() {
            let index = self.shard_as::<S>(shard)?;
            let layout = index.layout()?;
            for record in 0..layout.record_count() {
                room.push(&mut starts, origin)?;
                room.extend(&mut names, layout.name(record))?;
                room.push(&mut name_ends, names.len() as u64)?;
                origin += layout.range(record).len() as u64 + 1;
            }
        }
        let mut parts = Parts::new(summary.format, summary.alphabet);
        (parts.record_starts, parts.names, parts.name_ends) =
            (starts.into(), names.into(), name_ends.into());
        Ok(Layout::from_parts(parts, summary.text_len(Strands::Forward))?)
    }

    /// Makes sure that every shard is there, and then [checks](Index::check) each.
    pub fn check(&self, context: &Context) -> Result<(), Error> {
        for_width!(self.listing, self.check_as(context))
    }

    fn check_as<S: Symbol>(&self, context: &Context) -> Result<(), Error> {
        (0..self.shard_count()).try_for_each(|shard| self.shard_as::<S>(shard).map(drop))?;
        (0..self.shard_count()).try_for_each(|shard| self.shard_as::<S>(shard)?.check(context))
    }
}

/// Returns an index file's size and *mark*: the XXH3 of its last 4096 + size / 4096 bytes. Those
/// hold the checksums of all its blocks, so the mark depends on every byte. (A CRC would not do:
/// that of a block followed by its own CRC is a constant.)
pub(super) fn identify(path: &Path) -> Result<(u64, u64), Error> {
    let read = || {
        let (mut file, mut tail) = (File::open(path)?, Vec::new());
        let size = file.metadata()?.len();
        file.seek(SeekFrom::Start(size.saturating_sub(4096 + size / 4096)))?;
        file.read_to_end(&mut tail)?;
        Ok((size, XxHash3_64::oneshot(&tail)))
    };
    read().map_err(missing(path))
}

pub(super) fn missing(path: &Path) -> impl Fn(io::Error) -> Error + '_ {
    move |error| match error.kind() {
        ErrorKind::NotFound => Error::MissingShard { path: path.to_owned() },
        _ => Store::at(path)(error).into(),
    }
}
