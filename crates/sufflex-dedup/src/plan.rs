//! Deduplication by shards, in steps that separate processes can run.

mod cut;
mod files;
mod hash;
mod layout;
mod resolve;
mod run;
mod sorter;
mod steps;
mod table;
#[cfg(test)]
mod tests;
mod winnow;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use sufflex_core::Context;
use sufflex_corpus::{ReadOptions, Reader, Source, Summary};

use self::layout::Layout;
use crate::{Error, Options};

const FINGERPRINTING: &str = "taking fingerprints";
const RESOLVING: &str = "comparing passages";

/// An input that has been cut into shards in a working folder, to be deduplicated in memory that
/// follows a shard's size. The result is exactly that of [`Deduplicated`](crate::Deduplicated).
///
/// | Phase | Step | Runs |
/// |---|---|---|
/// | 1 | [`cut`](Self::cut) | once |
/// | 2 | [`fingerprint`](Self::fingerprint) | for each shard |
/// | 3 | [`resolve`](Self::resolve) | for each partition |
/// | 4 | [`rewrite`](Self::rewrite) | for each shard |
/// | 5 | [`join`](Self::join) | once |
///
/// The steps of a phase may run in any order, at once, and in any process that
/// [opens](Self::open) the folder. Each writes its own file whole or not at all, so running one
/// twice is harmless. On one machine, [`search`](Self::search) runs phases 2 and 3, and
/// [`load`](Self::load) gives each shard's result without a file. The caller removes the folder.
///
/// Every window of L = `min_len` letters gets a fingerprint that equal windows share (Schleimer,
/// Wilkerson and Aiken, "Winnowing: Local Algorithms for Document Fingerprinting"). Fingerprints
/// are partitioned on disk, and windows that share one are compared letter by letter. For n
/// letters that spills about 64n / L bytes of fingerprints and takes O(n) expected time beside
/// sorting them, when duplicates come in stretches. At worst each window is compared in full, in
/// O(nL) time.
///
/// ```
/// use sufflex_corpus::{ReadOptions, Source};
/// use sufflex_dedup::{Options, Plan};
///
/// # let folder = tempfile::tempdir()?;
/// let sources = ["1:red fox;", "2=red fox!"].map(|text| Source::Literal(text.into()));
/// let (reading, context) = (ReadOptions::default(), Default::default());
/// let plan = Plan::cut(&sources, &reading, &Options::new(7), 10, &folder, &context)?;
/// (0..plan.shard_count()).try_for_each(|shard| plan.fingerprint(shard, &context))?;
/// (0..plan.partition_count()).try_for_each(|partition| plan.resolve(partition, &context))?;
/// (0..plan.shard_count()).try_for_each(|shard| plan.rewrite(shard, &context))?;
/// let mut output = Vec::new();
/// plan.join(&mut output, &context)?;
/// assert_eq!(output, b"1:red fox;2=!");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan {
    folder: PathBuf,
    layout: Layout,
    identity: u32,
    /// All ones, but in tests of collisions.
    hash_mask: u64,
    warnings: Vec<String>,
}

impl Plan {
    /// Reads `sources` once, as a stream, and leaves their records in `folder`, which it creates.
    /// The folder should hold nothing else.
    ///
    /// A shard takes whole records while its text, with a break between each and the next, has at
    /// most `shard_size` symbols. A longer record is a shard by itself.
    pub fn cut(
        sources: &[Source],
        reading: &ReadOptions,
        options: &Options,
        shard_size: u64,
        folder: impl AsRef<Path>,
        context: &Context,
    ) -> Result<Self, Error> {
        let (folder, reader) = (folder.as_ref(), Reader::new(sources, reading, context)?);
        let (layout, warnings) = cut::cut(reader, options, shard_size, folder, context)?;
        Ok(Self::with_layout(folder, layout, warnings))
    }

    /// Opens the plan that [`cut`](Self::cut) left in `folder`.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::with_layout(folder.as_ref(), Layout::read(folder.as_ref())?, Vec::new()))
    }

    fn with_layout(folder: &Path, layout: Layout, warnings: Vec<String>) -> Self {
        let (folder, identity) = (folder.to_owned(), layout.identity());
        Self { folder, layout, identity, hash_mask: u64::MAX, warnings }
    }

    /// Returns what was read.
    pub fn summary(&self) -> Summary {
        self.layout.summary
    }

    /// Returns what `cut` found odd. An opened plan has no warnings.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Returns the number of shards, at least 1.
    pub fn shard_count(&self) -> usize {
        self.layout.shards.len()
    }

    /// Returns the number of partitions of the fingerprints, at least 1.
    pub fn partition_count(&self) -> usize {
        self.layout.partitions
    }

    /// Fingerprints every shard and resolves every partition, as many at once as the threads and
    /// the memory of `context` allow.
    pub fn search(&self, context: &Context) -> Result<(), Error> {
        let largest = self.layout.shards.iter().map(|shard| self.fingerprint_memory(shard)).max();
        let (shards, partitions) = (self.shard_count(), self.partition_count());
        run_all(shards, largest.unwrap_or(0), context, &|shard| self.fingerprint(shard, context))?;
        run_all(partitions, self.resolve_memory(), context, &|part| self.resolve(part, context))
    }
}

/// Runs the steps `0..count`, which take `memory` each, and starts no more once one has failed.
fn run_all(
    count: usize,
    memory: u64,
    context: &Context,
    step: &(dyn Fn(usize) -> Result<(), Error> + Sync),
) -> Result<(), Error> {
    const STACK: u64 = 2 << 20;
    let fit = context.memory_budget().map_or(u64::MAX, |budget| budget / (memory + STACK));
    let threads = fit.clamp(1, context.threads() as u64) as usize;
    let has_failed = AtomicBool::new(false);
    let results = context.clone().with_threads(threads).map(0..count, |number| {
        if has_failed.load(Ordering::Relaxed) {
            return Ok(());
        }
        step(number).inspect_err(|_| has_failed.store(true, Ordering::Relaxed))
    });
    results.into_iter().collect()
}

/// Returns the expected bytes of the runs of `letters` letters: of w grams, the least changes at
/// two windows in w + 1.
fn runs_size(letters: u64, min_len: usize) -> u64 {
    letters * 2 * size_of::<run::Run>() as u64 / (winnow::grams_in_window(min_len, 0) as u64 + 1)
}
