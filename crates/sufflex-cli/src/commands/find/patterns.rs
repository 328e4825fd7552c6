//! The patterns of a search, which come in batches so that memory does not follow their number.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Format, PatternReader, Patterns};
use sufflex_query::ask::Table;

use crate::args::{source, word_list_format};
use crate::failure::usage;
use crate::job::Job;

/// The most memory that the patterns of one batch take as they were read.
const BATCH_BYTES: u64 = 32 << 20;
/// The memory of each pattern's place in the lists of a batch.
const PATTERN_BYTES: u64 = 64;

#[derive(Debug, clap::Args)]
pub(crate) struct PatternFlags {
    /// The patterns, exactly as they are: there are no escapes, and only find --iupac has wildcards.
    /// Write -p=-x for one that starts with -
    #[arg(short, long, num_args = 1.., required_unless_present = "patterns")]
    pub(crate) pattern: Vec<OsString>,
    /// A file with a pattern on each line, or FASTA
    #[arg(long, value_name = "FILE")]
    pub(crate) patterns: Option<PathBuf>,
    /// The format of that file [default: FASTA or FASTQ if it looks so, else lines]
    #[arg(long, value_name = "FORMAT", requires = "patterns", value_parser = word_list_format())]
    patterns_format: Option<Format>,
}

/// Patterns of which the first batch has been read.
pub(crate) struct Batches<'a> {
    flags: &'a PatternFlags,
    job: &'a Job,
    file: Option<PatternReader>,
    read: Option<Patterns>,
}

/// Some patterns, with the context for the work on them.
pub(crate) struct Batch<'a> {
    pub(crate) patterns: &'a [&'a [u8]],
    /// Their names where those were asked for and the file has them, and else the patterns.
    pub(crate) labels: &'a [&'a [u8]],
    pub(crate) context: &'a Context,
}

impl PatternFlags {
    /// Reads the first batch. Call it before the input is read, so that a bad file fails at once.
    pub(crate) fn open<'a>(&'a self, job: &'a Job) -> Result<Batches<'a>> {
        if self.pattern.iter().any(|pattern| pattern.is_empty()) {
            usage!("a pattern must not be empty");
        }
        let open =
            |path: &PathBuf| PatternReader::new(&source(path), self.patterns_format, &job.context);
        let file = self.patterns.as_ref().map(open).transpose()?;
        let mut batches = Batches { flags: self, job, file, read: None };
        batches.advance().map(|()| batches)
    }
}

impl Batches<'_> {
    /// Passes the patterns for a text of `alphabet` to `answer`, while `table` wants rows.
    pub(crate) fn answer(
        mut self,
        alphabet: Alphabet,
        with_names: bool,
        table: &mut dyn Table,
        answer: &mut dyn FnMut(Batch<'_>, &mut dyn Table) -> Result<()>,
    ) -> Result<()> {
        let format = self.read.as_ref().map_or(Format::Lines, Patterns::format);
        if format != Format::Lines
            && self.flags.patterns_format.is_none()
            && alphabet == Alphabet::Bytes
        {
            table.warn(format_args!(
                "the patterns were read as {format}; --patterns-format lines takes each line as it is"
            ));
        }
        let mut unasked = &self.flags.pattern[..];
        while !unasked.is_empty() || self.read.is_some() {
            let typed =
                std::mem::take(&mut unasked).iter().map(|word| (None, word.as_encoded_bytes()));
            let read = self.read.iter().flat_map(|read| read.named_for_alphabet(alphabet));
            let (mut patterns, mut names) = (Vec::new(), Vec::new());
            for (name, pattern) in typed.chain(read) {
                patterns.push(pattern);
                names.extend(with_names.then_some(name.unwrap_or(pattern)));
            }
            let letters: usize = patterns.iter().chain(&names).map(|word| word.len()).sum();
            let context =
                &self.job.context.holding(letters as u64 + PATTERN_BYTES * patterns.len() as u64);
            let labels = if with_names { &names } else { &patterns };
            answer(Batch { patterns: &patterns, labels, context }, table)?;
            if table.wanted() == 0 {
                break;
            }
            self.advance()?;
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<()> {
        self.read = None;
        if let Some(file) = &mut self.file {
            let share = self.job.context.memory_budget().map_or(u64::MAX, |all| all / 128);
            self.read = file.next_batch(share.min(BATCH_BYTES) as usize)?;
        }
        Ok(())
    }
}
