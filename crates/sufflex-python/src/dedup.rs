//! Deduplication: as one call, and as the steps that a cluster runs.

use std::collections::HashMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use sufflex_dedup::{Cut, Keep, Note, Options, Parts, Plan, Tally, Target};
use sufflex_query::ask::{Cell, Column, Kind};

use crate::columns::Columns;
use crate::failure::{Outcome, as_keywords, invalid};
use crate::reading::{Reading, part_sources};
use crate::steps::Runner;

/// The attributes of the Python class of the same name.
#[derive(FromPyObject)]
pub(crate) struct Job {
    reading: Reading,
    against: Option<Reading>,
    against_field: Option<String>,
    against_format: Option<String>,
    min_length: usize,
    keeps_first: bool,
    drop_above: Option<f64>,
    drop_empty: bool,
    annotate: Option<String>,
    shard_size: Option<u64>,
    temp_dir: Option<PathBuf>,
    output: Option<PathBuf>,
    /// The folders among the sources, if `output` is a folder.
    below: Option<Vec<PathBuf>>,
}

/// A file or a folder, as [`Job`] names it.
struct Place(Option<PathBuf>, Option<Vec<PathBuf>>);

impl Place {
    fn target(&self) -> Outcome<Target<'_>> {
        match self {
            Self(Some(path), Some(below)) => Ok(Target::Folder { path, below }),
            Self(Some(path), None) => Ok(Target::File(path)),
            Self(None, _) => Err(invalid("give output or output_dir")),
        }
    }
}

impl Job {
    fn resolve(self) -> Outcome<(sufflex_dedup::Job, Place)> {
        let ((sources, reading), mut options) =
            (self.reading.resolve()?, Options::new(self.min_length));
        options.keep = if self.keeps_first { Keep::First } else { Keep::None };
        let mut job = sufflex_dedup::Job::new(sources, options);
        job.against = self.against.map(Reading::resolve).transpose()?.unwrap_or_default().0;
        job.against_format = self.against_format.map(|word| word.parse()).transpose()?;
        (job.reading, job.against_field, job.annotate) =
            (reading, self.against_field, self.annotate);
        (job.drop_above, job.drop_empty) = (self.drop_above, self.drop_empty);
        (job.shard_size, job.temp_dir) = (self.shard_size, self.temp_dir);
        Ok((job, Place(self.output, self.below)))
    }
}

type Counts = HashMap<&'static str, u64>;

fn counts(tally: Tally) -> Counts {
    HashMap::from([
        ("records", tally.records),
        ("letters", tally.letters),
        ("cuts", tally.cuts),
        ("cut_records", tally.cut_records),
        ("cut_letters", tally.cut_letters),
        ("dropped_records", tally.dropped_records),
        ("dropped_letters", tally.dropped_letters),
    ])
}

fn collect(warnings: &mut Vec<String>) -> impl FnMut(Note<'_>) {
    |note| match note {
        Note::Read { warnings: found, .. } => {
            warnings.extend(found.iter().map(|warning| as_keywords(warning)))
        }
        Note::Warning(warning) => warnings.push(warning.to_owned()),
        _ => {}
    }
}

/// Writes the output, and returns the tally and the warnings.
#[pyfunction]
pub(crate) fn dedup(py: Python<'_>, job: Job, runner: Runner) -> PyResult<(Counts, Vec<String>)> {
    runner.run(py, |context| {
        let ((job, place), mut warnings) = (job.resolve()?, Vec::new());
        let tally = job.run(place.target()?, context, &mut collect(&mut warnings))?;
        Ok((counts(tally), warnings))
    })
}

#[pyfunction]
pub(crate) fn dedup_ranges(py: Python<'_>, job: Job, runner: Runner) -> PyResult<Columns> {
    runner.run(py, |context| {
        let ((job, _), mut warnings) = (job.resolve()?, Vec::new());
        Columns::gather(None, context, |table| -> Outcome<()> {
            let columns = [("record", Kind::Name), ("start", Kind::Number), ("end", Kind::Number)];
            table.begin(
                columns
                    .map(|(name, kind)| Column { name: name.into(), kind, is_shown: true })
                    .into(),
            );
            let mut push = |Cut { name, range, .. }: Cut<'_>| {
                table.push(&[name.field(), range.start.field(), range.end.field()])
            };
            job.run(Target::Cuts(&mut push), context, &mut collect(&mut warnings))?;
            warnings.iter().for_each(|warning| table.warn(format_args!("{warning}")));
            Ok(())
        })
    })
}

/// Fails if the job cannot be done.
#[pyfunction]
pub(crate) fn dedup_check(job: Job) -> Outcome<()> {
    let (job, place) = job.resolve()?;
    Ok(Parts::check(&job, place.target()?)?)
}

/// Cuts the part of that number, whose sources start at its entry in `bounds`. Returns warnings.
#[pyfunction]
pub(crate) fn dedup_cut(
    py: Python<'_>,
    job: Job,
    folder: PathBuf,
    bounds: Vec<usize>,
    part: usize,
    runner: Runner,
) -> PyResult<Vec<String>> {
    runner.run(py, |context| {
        let parts = Parts { job: &job.resolve()?.0, folder: &folder, context };
        Ok(parts.cut(part, part_sources(&bounds, part))?)
    })
}

/// Returns the numbers of shards and of partitions, and the warnings, unless the parts differ.
#[pyfunction]
pub(crate) fn dedup_combine(
    py: Python<'_>,
    job: Job,
    folder: PathBuf,
    count: usize,
    runner: Runner,
) -> PyResult<Option<(usize, usize, Vec<String>)>> {
    runner.run(py, |context| {
        let combined = Parts { job: &job.resolve()?.0, folder: &folder, context }.combine(count)?;
        Ok(combined.map(|(plan, warnings)| (plan.shard_count(), plan.partition_count(), warnings)))
    })
}

/// Runs one step of the search.
#[pyfunction]
pub(crate) fn dedup_step(
    py: Python<'_>,
    folder: PathBuf,
    phase: &str,
    number: usize,
    runner: Runner,
) -> PyResult<()> {
    runner.run(py, |context| {
        let plan = Plan::open(folder)?;
        Ok(match phase {
            "fingerprint" => plan.fingerprint(number, context),
            "select" => Parts::select(&plan, number, context),
            "gather" => Parts::gather(&plan, number, context),
            "resolve" => plan.resolve(number, context),
            _ => return Err(invalid(format_args!("there is no phase {phase:?}"))),
        }?)
    })
}

/// Writes the outputs of one part, or one shard's share of the single output.
#[pyfunction]
pub(crate) fn dedup_write(
    py: Python<'_>,
    job: Job,
    folder: PathBuf,
    bounds: Vec<usize>,
    number: usize,
    runner: Runner,
) -> PyResult<Counts> {
    runner.run(py, |context| {
        let (job, place) = job.resolve()?;
        let parts = Parts { job: &job, folder: &folder, context };
        Ok(counts(match place.target()? {
            Target::Folder { path, below } => {
                parts.write(number, part_sources(&bounds, number), path, below)
            }
            _ => parts.rewrite(number),
        }?))
    })
}

#[pyfunction]
pub(crate) fn dedup_join(
    py: Python<'_>,
    job: Job,
    folder: PathBuf,
    runner: Runner,
) -> PyResult<Counts> {
    runner.run(py, |context| {
        let (job, Place(output, _)) = job.resolve()?;
        Ok(counts(Parts { job: &job, folder: &folder, context }.join(&output.unwrap_or_default())?))
    })
}
