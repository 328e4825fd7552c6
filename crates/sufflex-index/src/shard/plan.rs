//! The steps that build a folder of shards.

use std::collections::HashSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Corpus, ReadOptions, Reader, Source, Strands, Summary};
use sufflex_store::Error as Store;

use super::folder::{MANIFEST, PLAN, shard_files};
use super::listing::{Listing, for_width};
use super::shards::identify;
use super::{Shards, raw};
use crate::error::Error;
use crate::index::Index;
use crate::saved::Saved;

/// An input that has been cut into shards, which remain to be indexed.
///
/// | Phase | Step | Runs |
/// |---|---|---|
/// | 1 | [`cut`](Self::cut) | once |
/// | 2 | [`build`](Self::build) | for each shard, in any order, in any process that [opens](Self::open) the plan |
/// | 3 | [`finish`](Self::finish) | once |
///
/// Every file appears whole or not at all, and any step may be run again. A build that was killed
/// goes on by starting over with `cut`: it reads the input again, and `build` then keeps each shard
/// that holds the right records. An index that was in the folder stays usable until `finish`.
#[derive(Clone, Debug)]
pub struct Plan {
    folder: PathBuf,
    listing: Listing,
    warnings: Vec<String>,
}

impl Plan {
    /// Reads `sources` once, as a stream, and leaves their records in `folder`, which it creates.
    ///
    /// A shard takes whole records while its text, with a break between each and the next, has at
    /// most `shard_size` symbols. A longer record is a shard by itself. Names, sources and the
    /// alphabet are those of [`Corpus::read`] on the whole input.
    pub fn cut(
        sources: &[Source],
        options: &ReadOptions,
        strands: Strands,
        shard_size: u64,
        folder: impl AsRef<Path>,
        context: &Context,
    ) -> Result<Self, Error> {
        let (folder, reader) = (folder.as_ref(), Reader::new(sources, options, context)?);
        Self::start(folder, || raw::write(reader, options, strands, shard_size, folder, context))
    }

    /// Writes the plan of the records that `fill` leaves in `folder`. If that fails, they go.
    pub(super) fn start(
        folder: &Path,
        fill: impl FnOnce() -> Result<(Listing, Vec<String>), Error>,
    ) -> Result<Self, Error> {
        let is_new = match fs::create_dir(folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && folder.is_dir() => false,
            created => created.map(|()| true).map_err(Store::at(folder))?,
        };
        // A damaged listing is replaced, but somebody else's file of that name is not.
        let read = |kind| match Listing::read(folder, kind) {
            Err(Error::Damaged { .. }) => Ok(None),
            read => read,
        };
        let earlier = read(PLAN)?.or(read(MANIFEST)?);
        let before: HashSet<String> = shard_files(folder).collect();
        let done = fill().and_then(|done| done.0.write(folder, PLAN).map(|()| done));
        let (listing, mut warnings) = done.inspect_err(|_| {
            remove_shard_files(folder, |name| before.contains(name));
            if is_new {
                let _ = fs::remove_dir(folder);
            }
        })?;
        if earlier.is_some_and(|earlier| !files(&earlier).eq(files(&listing))) {
            warnings.push(format!(
                "the input or the options have changed since the last run in {}: the shards that \
                differ are built again",
                folder.display()
            ));
        }
        Ok(Self { folder: folder.to_owned(), listing, warnings })
    }

    /// Opens the plan that [`cut`](Self::cut) left in `folder`, even if it is finished.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let listing = match Listing::read(folder, PLAN)? {
            Some(listing) => listing,
            None => Shards::open(folder)?.listing,
        };
        Ok(Self { folder: folder.to_owned(), listing, warnings: Vec::new() })
    }

    /// Returns the number of shards, at least 1.
    pub fn shard_count(&self) -> usize {
        self.listing.shards.len()
    }

    /// Returns what `cut` found odd, a changed input included. An opened plan has no warnings.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Indexes one shard, and tells whether it had to. A file that is there already is kept if its
    /// checksums match and it holds exactly the shard's records.
    pub fn build(&self, shard: usize, context: &Context) -> Result<bool, Error> {
        for_width!(self.listing, self.build_as(shard, context))
    }

    fn build_as<S: Symbol>(&self, shard: usize, context: &Context) -> Result<bool, Error> {
        let listed = self.listing.shard(shard)?;
        let path = self.folder.join(&listed.file);
        let corpus = match raw::read::<S>(&self.folder, &self.listing, shard, context) {
            Err(Error::MissingShard { .. }) if self.is_finished() => return Ok(false),
            corpus => corpus?,
        };
        if self.holds(&path, &corpus, context) {
            return Ok(false);
        }
        let index = match &self.listing.field {
            Some(field) => Index::new(corpus).with_field(field),
            None => Index::new(corpus),
        };
        index.save(path, self.listing.strands, context).map(|()| true)
    }

    /// Writes the manifest, which makes the folder an index. Then removes the plan, the raw
    /// records and the shards of any earlier input.
    pub fn finish(&self, context: &Context) -> Result<Shards, Error> {
        let mut listing = self.listing.clone();
        for (number, listed) in listing.shards.iter_mut().enumerate() {
            context.step("listing the shards", number, self.shard_count())?;
            let path = self.folder.join(&listed.file);
            (listed.size, listed.mark) = identify(&path)?;
            let Summary { records, letters, ambiguous, .. } = Saved::open(&path)?.summary;
            if (records, letters) != (listed.records, listed.letters) {
                return Err(Error::ForeignShard { path });
            }
            listed.ambiguous = ambiguous;
        }
        listing.write(&self.folder, MANIFEST)?;
        let _ = fs::remove_file(self.folder.join(PLAN));
        let kept: HashSet<&str> = files(&listing).collect();
        remove_shard_files(&self.folder, |name| kept.contains(name));
        Shards::open(&self.folder)
    }

    /// Builds one shard after another, and finishes.
    pub fn run(&self, context: &Context) -> Result<Shards, Error> {
        (0..self.shard_count()).try_for_each(|shard| self.build(shard, context).map(drop))?;
        self.finish(context)
    }

    fn holds<S: Symbol>(&self, path: &Path, corpus: &Corpus<S>, context: &Context) -> bool {
        let Ok(index) = Index::<S>::open_as(path) else { return false };
        index.stored_strands() == Some(self.listing.strands)
            && index.field() == self.listing.field.as_deref()
            && index.saved.as_ref().is_some_and(|saved| saved.file.touch_all(context).is_ok())
            && index.corpus().is_ok_and(|held| {
                held.layout().parts() == corpus.layout().parts()
                    && held.text().symbols() == corpus.text().symbols()
            })
    }

    fn is_finished(&self) -> bool {
        Shards::open(&self.folder).is_ok_and(|done| files(&done.listing).eq(files(&self.listing)))
    }
}

fn files(listing: &Listing) -> impl Iterator<Item = &str> {
    listing.shards.iter().map(|shard| shard.file.as_str())
}

/// A file that cannot be removed only takes room.
fn remove_shard_files(folder: &Path, keep: impl Fn(&str) -> bool) {
    for name in shard_files(folder).filter(|name| !keep(name)) {
        let _ = fs::remove_file(folder.join(name));
    }
}
