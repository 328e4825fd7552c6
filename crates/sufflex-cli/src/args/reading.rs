//! How files are read.

use std::cell::Cell;
use std::path::Path;

use anyhow::Result;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use sufflex_corpus::{Alphabet, Format, ReadOptions, Source, Strands, Summary, Tables};
use sufflex_index::is_index;
use sufflex_index::shard::is_sharded;
use sufflex_query::ask::Subject;

use super::files::expand;
use super::values::keyword;
use crate::failure::usage;
use crate::job::Job;

pub(crate) const FORMATS: &[&str] = &[
    "fasta", "fastq", "genbank", "embl", "2bit", "gff", "text", "lines", "jsonl", "json", "csv",
    "tsv", "parquet", "u16", "u32", "npy",
];

/// How files are read.
#[derive(Debug, clap::Args)]
pub(crate) struct Reading {
    /// How files are cut into records [default: by content and extension]
    #[arg(long, help_heading = "Input", ignore_case = true)]
    #[arg(value_parser = keyword::<Format>(FORMATS))]
    format: Option<Format>,
    /// Which letters can match [default: dna or protein for sequences, tokens for ids, else bytes]
    #[arg(long, help_heading = "Input", ignore_case = true)]
    #[arg(value_parser = keyword::<Alphabet>(&["dna", "protein", "bytes", "tokens"]))]
    alphabet: Option<Alphabet>,
    // It comes first, since parsing `strand` takes that flag out of the matches.
    #[command(flatten)]
    strand_is: StrandIs,
    /// For DNA: whether the reverse complements count too
    #[arg(long, default_value = "both", help_heading = "Input", ignore_case = true)]
    #[arg(value_parser = keyword::<Strands>(&["both", "forward"]))]
    pub(crate) strand: Strands,
    /// The field or column that holds the text, or a JSON pointer such as /a/b [default: text]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    field: Option<String>,
    /// Cut a file of token ids into records at each ID
    #[arg(long, value_name = "ID", help_heading = "Input")]
    separator: Option<u32>,
    /// Name each record SOURCE#NAME, after its file
    #[arg(long, help_heading = "Input")]
    prefix_names: bool,
    /// Count the lines and rows that are invalid, and go on
    #[arg(long, help_heading = "Input")]
    skip_invalid: bool,
    /// Whether `--field` also serves a query, so that it is not idle if the reference has no fields.
    #[arg(skip)]
    pub(crate) query_takes_field: bool,
}

/// Tells `--strand both` from the default.
#[derive(Debug)]
struct StrandIs {
    /// Cleared once it has been warned of.
    given: Cell<bool>,
}

impl clap::FromArgMatches for StrandIs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            given: Cell::new(matches.value_source("strand") == Some(ValueSource::CommandLine)),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl clap::Args for StrandIs {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl Reading {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.format, options.alphabet) = (self.format, self.alphabet);
        if let Some(field) = &self.field {
            (options.field, options.tables) = (field.clone(), Tables::Always);
        }
        (options.separator, options.prefix_names) = (self.separator, self.prefix_names);
        options.skip_invalid = self.skip_invalid;
        options
    }

    /// Reads `sources` or opens the index that they are, and says what it holds.
    pub(crate) fn open(&self, sources: &[Source], job: &Job) -> Result<Subject> {
        self.open_with(sources, &self.options(), job)
    }

    /// Is [`open`](Self::open) with `options` that the command has changed.
    pub(crate) fn open_with(
        &self,
        sources: &[Source],
        options: &ReadOptions,
        job: &Job,
    ) -> Result<Subject> {
        let sources = &expand(sources, &[])?.into_sources();
        let subject = match saved(sources) {
            Some((path, what)) if sources.len() > 1 => {
                usage!("{} is {what}, so it must be the only input", path.display())
            }
            Some((path, what)) if self.separator.is_some() || self.prefix_names => {
                let flag = if self.prefix_names { "--prefix-names" } else { "--separator" };
                usage!("{flag} applies while files are read, and {} is {what}", path.display())
            }
            Some((path, _)) => {
                let subject = Subject::open(path)?;
                self.agree_with(path, &subject)?;
                subject
            }
            None => Subject::read(sources, options, &job.context)?,
        };
        self.describe(sources, subject.summary(), &subject.warnings(), job);
        Ok(subject)
    }

    /// Says what `sources` hold, what was odd in them, and which flags had no effect on them.
    pub(crate) fn describe(
        &self,
        sources: &[Source],
        summary: Summary,
        warnings: &[String],
        job: &Job,
    ) {
        job.console.note(summary);
        warnings.iter().for_each(|warning| job.console.warn(warning));
        let Summary { format, alphabet, .. } = summary;
        let idle =
            |flag: &str, why: String| job.console.warn(format_args!("{flag} has no effect: {why}"));
        if alphabet != Alphabet::Dna && self.strand_is.given.take() {
            idle("--strand", format!("only DNA has two strands, and the alphabet is {alphabet}"));
        }
        if self.format.is_some_and(|given| given != format)
            && sources.iter().all(|source| matches!(source, Source::Literal(_)))
        {
            idle("--format", "-s WORD is always one record of text".to_owned());
        }
        // Files of several formats have a warning of their own, and the summary has only the first.
        if sources.len() > 1 && !warnings.is_empty() {
            return;
        }
        if self.field.is_some() && !format.has_fields() && !self.query_takes_field {
            idle("--field", format!("the input is read as {format}, which has no fields"));
        }
        let can_skip = format.has_fields() || matches!(format, Format::GenBank | Format::Embl);
        if self.skip_invalid && saved(sources).is_some() {
            idle("--skip-invalid", "the input is an index".to_owned());
        } else if self.skip_invalid && !can_skip && warnings.is_empty() {
            idle("--skip-invalid", format!("nothing is skipped in {format}"));
        }
    }

    /// Warns if `--strand` was given to `what`, which reads the records as they are written.
    pub(crate) fn ignore_strands(&self, what: &str, job: &Job) {
        if self.strand_is.given.take() {
            job.console.warn(format_args!(
                "--strand has no effect: {what} reads one strand, as it is written"
            ));
        }
    }

    /// Fails if a flag contradicts how the index at `path` was made.
    fn agree_with(&self, path: &Path, subject: &Subject) -> Result<()> {
        fn agree<T: PartialEq + std::fmt::Display>(
            path: &Path,
            flag: &str,
            given: Option<T>,
            saved: T,
        ) -> Result<()> {
            match given {
                Some(given) if given != saved => usage!(
                    "--{flag} {given} contradicts the index {}, which was made with --{flag} {saved}",
                    path.display()
                ),
                _ => Ok(()),
            }
        }
        agree(path, "format", self.format, subject.summary().format)?;
        agree(path, "alphabet", self.alphabet, subject.summary().alphabet)?;
        subject.field().map_or(Ok(()), |field| agree(path, "field", self.field.as_deref(), field))
    }
}

/// Returns the first of `sources` that is a saved index or a folder of shards, and says which.
pub(crate) fn saved(sources: &[Source]) -> Option<(&Path, &'static str)> {
    sources.iter().find_map(|source| match source {
        Source::Path(path) if is_sharded(path) => Some((&**path, "a folder of shards")),
        Source::Path(path) if is_index(path) => Some((&**path, "a saved index")),
        _ => None,
    })
}
