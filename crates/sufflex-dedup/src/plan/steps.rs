//! The steps after the first: what each reads and writes.

use std::io::Write;

use sufflex_core::Context;

use super::files::{OldFile, Sections};
use super::layout::{Extent, FRAMES, LETTERS, Shard};
use super::run::Run;
use super::sorter::Sorter;
use super::winnow::Winnower;
use super::{FINGERPRINTING, Plan, RESOLVING, resolve, runs_size};
use crate::records::{self, Records};
use crate::starts::Starts;
use crate::{Deduplicated, Error};

const WRITING: &str = "writing the records";

impl Plan {
    /// Takes the fingerprints of one shard, and writes them grouped by partition.
    pub fn fingerprint(&self, shard: usize, context: &Context) -> Result<(), Error> {
        let (listed, alphabet) = (self.shard(shard)?, self.layout.summary.alphabet);
        context.step(FINGERPRINTING, shard, self.shard_count())?;
        context.require_memory("fingerprinting one shard", self.fingerprint_memory(listed))?;
        let Records { mut letters, frames } = self.records(listed)?;
        alphabet.fold_in_place(&mut letters);
        let mut partitions = vec![Vec::<[u8; 16]>::new(); self.partition_count()];
        let mut emit = |run: Run, print: u32| {
            let runs = &mut partitions
                [((u64::from(print) * self.partition_count() as u64) >> 32) as usize];
            if runs.len() == runs.capacity() {
                runs.reserve_exact(runs.len() / 4 + 4);
            }
            runs.push(run.to_bytes());
            Ok(())
        };
        let (mut winnower, mut start) = (Winnower::new(self.layout.min_len, 0, self.hash_mask), 0);
        for end in records::breaks(&letters, &frames, alphabet) {
            let origin = listed.letters.place.start + start as u64;
            winnower.winnow(&letters[start..end], origin, &mut emit)?;
            start = end + 1;
        }
        let mut file = self.prints(shard).create()?;
        for (partition, runs) in partitions.iter().enumerate() {
            file.append(partition, runs.as_flattened())?;
        }
        file.commit()
    }

    /// Compares the windows of one partition that share a fingerprint, and writes those that are
    /// to be cut, grouped by shard. Every shard must have been fingerprinted.
    pub fn resolve(&self, partition: usize, context: &Context) -> Result<(), Error> {
        let (shards, count) = (&self.layout.shards, self.partition_count());
        if partition >= count {
            return Err(Error::NoStep { what: "partition", number: partition, count });
        }
        context.step(RESOLVING, partition, count)?;
        context.require_memory("resolving one partition", self.resolve_memory())?;
        let mut runs = self.sorter();
        for shard in 0..shards.len() {
            Run::all_in(&self.prints(shard).read(partition)?).try_for_each(|run| runs.push(run))?;
        }
        let (mut file, mut shard) = (self.cuts(partition).create()?, 0);
        resolve::resolve(self, partition, runs, context)?.drain(&mut |cut| {
            while cut.start() >= shards[shard].letters.place.end {
                shard += 1;
            }
            file.append(shard, &cut.to_bytes())
        })?;
        file.commit()
    }

    /// Returns one shard's records with their cuts. Every partition must have been resolved.
    pub fn load(&self, shard: usize, context: &Context) -> Result<Deduplicated, Error> {
        let listed = self.shard(shard)?;
        context.step(WRITING, shard, self.shard_count())?;
        context.require_memory("one shard", listed.letters.len() * 2 + listed.frames.len())?;
        let Records { letters, frames } = self.records(listed)?;
        let mut starts = Starts::new(letters.len(), self.layout.min_len);
        for partition in 0..self.partition_count() {
            for cut in Run::all_in(&self.cuts(partition).read(shard)?) {
                let start = (cut.start() - listed.letters.place.start) as usize;
                starts.insert_all(start..start + cut.windows());
            }
        }
        let (letters, summary) = (letters.into(), self.summary());
        Ok(Deduplicated { letters, frames, starts, summary, warnings: Vec::new() })
    }

    /// [Loads](Self::load) one shard, and writes its part of the output in the working folder.
    pub fn rewrite(&self, shard: usize, context: &Context) -> Result<(), Error> {
        let size = self.shard(shard).map(|listed| listed.letters.len() + listed.frames.len())?;
        let records = self.load(shard, &context.holding(size))?;
        let mut part = Vec::with_capacity(size as usize);
        records.write(&mut part).map_err(Error::Output)?;
        let mut file = self.part(shard).create()?;
        file.append(0, &part)?;
        file.commit()
    }

    /// Copies the parts to `output`, in order. Every shard must have been rewritten. For a file
    /// that appears whole or not at all, pass a [`sufflex_index::OutputFile`].
    pub fn join(&self, output: &mut dyn Write, context: &Context) -> Result<(), Error> {
        (0..self.shard_count()).try_for_each(|shard| {
            context.step("joining the parts", shard, self.shard_count())?;
            output.write_all(&self.part(shard).read(0)?).map_err(Error::Output)
        })
    }

    fn shard(&self, number: usize) -> Result<&Shard, Error> {
        let count = self.shard_count();
        self.layout.shards.get(number).ok_or(Error::NoStep { what: "shard", number, count })
    }

    fn records(&self, shard: &Shard) -> Result<Records, Error> {
        let read = |name, Extent { place, checksum }| {
            OldFile::open(self.folder.join(name))?.read_checked(place, 0, checksum)
        };
        let Shard { letters, frames } = shard.clone();
        Ok(Records { letters: read(LETTERS, letters)?, frames: read(FRAMES, frames)? })
    }

    fn prints(&self, shard: usize) -> Sections {
        self.sections(&format!("prints-{shard:06}"), self.partition_count())
    }

    fn cuts(&self, partition: usize) -> Sections {
        self.sections(&format!("cuts-{partition:06}"), self.shard_count())
    }

    fn part(&self, shard: usize) -> Sections {
        self.sections(&format!("part-{shard:06}"), 1)
    }

    fn sections(&self, name: &str, count: usize) -> Sections {
        let seed = self.identity ^ crc32fast::hash(name.as_bytes());
        Sections { path: self.folder.join(name), count, seed }
    }

    pub(super) fn sorter(&self) -> Sorter<'_> {
        Sorter::new(&self.folder, self.layout.memory)
    }

    /// A table has room for the windows of a few runs, however long they are.
    pub(super) fn table_memory(&self) -> usize {
        (self.layout.memory / 2).max(128 * self.layout.min_len)
    }

    pub(super) fn fingerprint_memory(&self, shard: &Shard) -> u64 {
        let (letters, min_len) = (shard.letters.len(), self.layout.min_len);
        letters + shard.frames.len() + runs_size(letters, min_len) * 3 / 2 + 8 * min_len as u64
    }

    /// Three sorters (the runs, those of the next level and the cuts), and a table that doubles.
    pub(super) fn resolve_memory(&self) -> u64 {
        (3 * self.layout.memory + 2 * self.table_memory()) as u64
    }
}
