//! A whole deduplication, from files to files.

mod folder;
mod method;
mod parts;
mod sink;

use std::path::PathBuf;

use sufflex_corpus::{Format, ReadOptions, Source, Summary};

pub use self::parts::Parts;
pub use self::sink::Target;
use crate::Options;

/// What to deduplicate, and what to do with the duplicates. Start from [`Job::new`], set the
/// fields, and [`run`](Self::run) it.
///
/// ```
/// use sufflex_corpus::Source;
/// use sufflex_dedup::{Job, Options, Target};
///
/// let pages = ["1:red fox;", "2=red fox!"].map(|text| Source::Literal(text.into()));
/// let (mut job, mut output) = (Job::new(pages.to_vec(), Options::new(7)), Vec::new());
/// job.against = vec![Source::Literal(b"a red fox.".to_vec())];
/// let tally = job.run(Target::Stream(&mut output), &Default::default(), &mut |_| {})?;
/// assert_eq!((&output[..], tally.cut_letters), (&b"1:;2=!"[..], 14));
/// # Ok::<(), sufflex_dedup::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// The input, as one collection.
    pub sources: Vec<Source>,
    /// How it is read. A table that has the field is always read as a table.
    pub reading: ReadOptions,
    /// What counts as a duplicate.
    pub options: Options,
    /// If there are any, what occurs in these is cut, and nothing else.
    pub against: Vec<Source>,
    /// Their field, if it is not that of the input.
    pub against_field: Option<String>,
    /// Their format, if it is not that of [`reading`](Self::reading).
    pub against_format: Option<Format>,
    /// Leaves out each record that would lose more than this share, from 0 to 1.
    pub drop_above: Option<f64>,
    /// Leaves out each record that loses everything. One that was empty loses nothing.
    pub drop_empty: bool,
    /// Cuts nothing, and lists the cuts in a new field of this name.
    pub annotate: Option<String>,
    /// Works by shards of this many symbols. Without it, the job picks its method.
    pub shard_size: Option<u64>,
    /// Where the working folder is made, if not in the system's temporary folder.
    pub temp_dir: Option<PathBuf>,
}

/// What a job tells while it runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Note<'a> {
    /// All of the input has been read.
    #[non_exhaustive]
    Read {
        /// What it holds.
        summary: Summary,
        /// What was odd in it.
        warnings: &'a [String],
    },
    /// Something else was odd.
    Warning(&'a str),
    /// The job went on from a run that was killed.
    #[non_exhaustive]
    Resumed {
        /// How many of that run's steps were kept.
        steps: usize,
    },
}

impl Job {
    /// Starts a job that cuts the duplicates within `sources`.
    pub fn new(sources: Vec<Source>, options: Options) -> Self {
        Self {
            sources,
            reading: ReadOptions::default(),
            options,
            against: Vec::new(),
            against_field: None,
            against_format: None,
            drop_above: None,
            drop_empty: false,
            annotate: None,
            shard_size: None,
            temp_dir: None,
        }
    }
}
