//! The steps of a job that a cluster runs, each of which may be in another process.

use std::ops::Range;
use std::path::{Path, PathBuf};

use sufflex_core::Context;

use super::Job;
use super::folder::Folder;
use super::sink::Target;
use crate::against::Against;
use crate::plan::Cutting;
use crate::writer::{Rehearsal, Writer};
use crate::{Error, Options, Plan, Tally};

/// A job whose sources are taken in *parts*, each of some consecutive ones.
///
/// Every part is [cut](Self::cut), they are [combined](Self::combine), and the [`Plan`] in the
/// folder is searched, unless the job has files to cut against. Then each part is
/// [written](Self::write), or each shard is [rewritten](Self::rewrite) and they are
/// [joined](Self::join).
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a> {
    /// What is to be done.
    pub job: &'a Job,
    /// The working folder, which all processes share.
    pub folder: &'a Path,
    /// What this process may use.
    pub context: &'a Context,
}

impl Parts<'_> {
    /// Fails if the job cannot be done, or `target` cannot be written.
    pub fn check<'a>(job: &'a Job, target: Target<'a>) -> Result<(), Error> {
        job.reader(&job.against, &Context::default())?;
        job.open(target).map(drop)
    }

    /// Cuts the part of that number, which has the job's `sources`. Returns its warnings.
    pub fn cut(self, part: usize, sources: Range<usize>) -> Result<Vec<String>, Error> {
        let reader = self.job.reader(&self.job.sources[sources], self.context)?;
        let rehearsal = Rehearsal::new(self.job.edits(), false);
        let options = Options { rename: false, ..self.job.options };
        Ok(self.cutting(&options).part(reader, part, rehearsal)?.warnings().to_vec())
    }

    /// Makes one plan of `count` parts, and returns it with the warnings about the files to cut
    /// against. Returns `None` if the parts differ in kind, and so must be cut as one.
    pub fn combine(self, count: usize) -> Result<Option<(Plan, Vec<String>)>, Error> {
        let Some(plan) = self.cutting(&self.job.options).combine(count)? else { return Ok(None) };
        let warnings = self.against(&plan)?.map(|against| against.warnings);
        Ok(Some((plan, warnings.unwrap_or_default())))
    }

    /// Lists the passages that one partition must compare, once every shard is fingerprinted.
    pub fn select(plan: &Plan, partition: usize, context: &Context) -> Result<(), Error> {
        plan.select(partition, context)
    }

    /// Copies one shard's selected passages, so that [`Plan::resolve`] reads them in order.
    pub fn gather(plan: &Plan, shard: usize, context: &Context) -> Result<(), Error> {
        plan.gather(shard, context)
    }

    /// Writes the output of each source of one part, as [`Target::Folder`] does.
    pub fn write(
        self,
        part: usize,
        sources: Range<usize>,
        path: &Path,
        below: &[PathBuf],
    ) -> Result<Tally, Error> {
        let (job, plan) = (self.job, Plan::open(self.folder)?);
        let (against, firsts) = (self.against(&plan)?, &plan.layout.parts);
        let own =
            Job { sources: job.sources[sources].to_vec(), ..Job::new(Vec::new(), job.options) };
        let (mut folder, mut writer) =
            (Folder::new(own.outputs(path, below)?), Writer::new(job.edits()));
        for shard in firsts[part]..firsts.get(part + 1).copied().unwrap_or(plan.shard_count()) {
            let records = plan.load_against(shard, against.as_ref(), self.context)?;
            folder.write(records.marked(), &mut writer)?;
        }
        folder.close(&mut writer).map(|()| writer.tally)
    }

    /// Writes one shard's share of a single output. Its tally and that of `join` add up.
    pub fn rewrite(self, shard: usize) -> Result<Tally, Error> {
        let plan = Plan::open(self.folder)?;
        plan.rewrite_with(shard, self.against(&plan)?.as_ref(), self.job.edits(), self.context)
    }

    /// Writes the single output, as [`Target::File`] does.
    pub fn join(self, path: &Path) -> Result<Tally, Error> {
        let (plan, mut file) = (Plan::open(self.folder)?, self.job.create(path)?);
        let (against, edits) = (self.against(&plan)?, self.job.edits());
        let tally = plan.join_with(&mut file, against.as_ref(), edits, self.context)?;
        file.commit().map_err(Error::at(path)).map(|()| tally)
    }

    fn against(self, plan: &Plan) -> Result<Option<Against>, Error> {
        self.job.read_against(plan.summary().alphabet, plan.layout.width, self.context)
    }

    fn cutting<'a>(&'a self, options: &'a Options) -> Cutting<'a> {
        let shard_size = self.job.shard_size.unwrap_or(u64::MAX);
        Cutting { options, shard_size, folder: self.folder, context: self.context }
    }
}
