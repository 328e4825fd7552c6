//! Two optional phases between fingerprinting and resolving, for storage that is slow to seek.
//!
//! Resolving reads each run that it must compare from its place in the text: one small read a run.
//! With these phases each partition first *selects* those runs, and each shard, read in one piece,
//! *gathers* their letters for the partitions. A partition then reads large sections only.

use sufflex_core::Context;
use sufflex_corpus::batch::Batch;

use super::Plan;
use super::files::{GATHERED, WANTED};
use super::resolve::{RESOLVING, each_suspect};
use super::run::Run;
use crate::Error;

impl Plan {
    /// Lists, by shard, the runs of one partition whose letters must be compared. Every shard must
    /// have been fingerprinted.
    pub(crate) fn select(&self, partition: usize, context: &Context) -> Result<(), Error> {
        let layout = &self.layout;
        context.step(RESOLVING, partition, layout.partitions)?;
        let _room = context.reserve("resolving one partition", 2 * layout.memory as u64)?;
        let mut wanted = layout.sorter();
        each_suspect(layout, layout.runs(partition)?, &mut |run, _| {
            wanted.push(run.by_start()).map_err(Error::at(&layout.folder))
        })?;
        layout.write_by_shard(WANTED, partition, wanted)
    }

    /// Copies the letters of one shard's selected runs, each after its run, into a section for each
    /// slice of each partition. Every partition must have been selected.
    pub(crate) fn gather(&self, shard: usize, context: &Context) -> Result<(), Error> {
        let (layout, listed) = (&self.layout, self.layout.shard(shard)?);
        context.step("gathering passages", shard, self.shard_count())?;
        let _room = context.reserve("one shard", layout.fingerprint_memory(listed))?;
        let (Batch { letters, .. }, slices) = (layout.batch(shard)?, layout.slices());
        let slice_of = |run: &Run| ((u64::from(run.key()) * slices as u64) >> 32) as usize;
        let mut file = layout.create(GATHERED, shard)?;
        for partition in 0..layout.partitions {
            let mut runs = Vec::from_iter(Run::all_in(&layout.read(WANTED, partition, shard)?));
            runs.sort_by_key(slice_of);
            for run in runs {
                let (section, start) =
                    (partition * slices + slice_of(&run), run.start() - listed.start);
                file.append(section, &run.0.to_ne_bytes())?;
                file.append(
                    section,
                    &letters[start as usize..][..run.windows() + layout.window - 1],
                )?;
            }
        }
        Ok(file.commit(layout.partitions * slices)?)
    }
}
