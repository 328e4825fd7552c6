//! `sufflex find`.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Result;
use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Escaped, Format, Patterns, Site, Strands};
use sufflex_index::Index;
use sufflex_index::shard::Shards;

use crate::Job;
use crate::args::{Input, Output, source, word_list_format};
use crate::failure::usage;
use crate::rows::{Rows, row};

/// List or count the occurrences of patterns
///
/// Rows: BED6 (record, start, end, pattern, 0, strand), by pattern in the order given, then by
/// record and start. Overlapping occurrences count. INPUT may also be a folder of shards.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex find genome.sfx -p GCTGGTGG
  sufflex find genome.fa.gz --patterns primers.txt --count")]
pub(crate) struct Args {
    /// The patterns, exactly as they are: there are no escapes or wildcards. Write -p=-x for one that starts with -
    #[arg(short, long, num_args = 1.., required_unless_present = "patterns")]
    pattern: Vec<OsString>,
    /// A file with a pattern on each line, or FASTA
    #[arg(long, value_name = "FILE")]
    patterns: Option<PathBuf>,
    /// The format of that file [default: FASTA or FASTQ if it looks so, else lines]
    #[arg(long, value_name = "FORMAT", requires = "patterns", value_parser = word_list_format())]
    patterns_format: Option<Format>,
    /// Write one row for each pattern: pattern, count
    #[arg(short, long)]
    count: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(mut args: Args, job: &Job) -> Result<()> {
    args.input.reclaim_from(&mut args.pattern);
    if args.pattern.iter().any(|pattern| pattern.is_empty()) {
        usage!("a pattern must not be empty");
    }
    let columns: &[_] = match args.count {
        true => &["pattern", "count"],
        false => &["record", "start", "end", "pattern", "score", "strand"],
    };
    let mut rows = args.output.rows(columns, args.input.files.iter().chain(&args.patterns), job)?;
    let file = args
        .patterns
        .as_deref()
        .map(|path| Patterns::read(&source(path), args.patterns_format, &job.context));
    let file = file.transpose()?;
    let (searched, strands) = (Searched::open(&args.input, job)?, args.input.strands());

    let alphabet = searched.alphabet();
    if let (Some(file), None, Alphabet::Bytes) = (&file, args.patterns_format, alphabet)
        && file.format() != Format::Lines
    {
        let format = file.format();
        job.console.warn(format_args!(
            "the patterns were read as {format}; --patterns-format lines takes each line as it is"
        ));
    }
    let typed = args.pattern.iter().map(|pattern| pattern.as_encoded_bytes());
    let patterns: Vec<&[u8]> =
        typed.chain(file.iter().flat_map(|f| f.for_alphabet(alphabet))).collect();
    warn_of_ambiguous(&patterns, alphabet, job);
    if args.count {
        let counts = searched.count(&patterns, strands, &job.context)?;
        let _ = patterns.iter().zip(counts).try_for_each(|(&word, count)| row!(rows, word, count));
    } else {
        searched.list(&patterns, strands, &job.context, &mut rows)?;
    }
    rows.finish()
}

enum Searched {
    Whole(Box<Index>),
    Sharded(Shards),
}

impl Searched {
    fn open(input: &Input, job: &Job) -> Result<Self> {
        Ok(match input.shards(job)? {
            Some(shards) => Self::Sharded(shards),
            None => Self::Whole(input.open(job)?.into()),
        })
    }

    fn alphabet(&self) -> Alphabet {
        match self {
            Self::Whole(index) => index.summary().alphabet,
            Self::Sharded(shards) => shards.summary().alphabet,
        }
    }

    fn count(&self, patterns: &[&[u8]], strands: Strands, context: &Context) -> Result<Vec<usize>> {
        Ok(match self {
            Self::Whole(index) => index.count(patterns, strands, context)?,
            Self::Sharded(shards) => shards.count(patterns, strands, context)?,
        })
    }

    fn list(
        &self,
        patterns: &[&[u8]],
        strands: Strands,
        context: &Context,
        rows: &mut Rows,
    ) -> Result<()> {
        let (limit, mut named) = (Some(rows.wanted()), Ok(()));
        let mut write = |pattern: usize, name: &[u8], site: Site| {
            row!(rows, name, site.start, site.end, patterns[pattern], 0usize, site.strand)
        };
        match self {
            Self::Whole(index) => index.find_each(
                patterns,
                strands,
                limit,
                context,
                &mut |pattern, site| match index.name(site.record) {
                    Ok(name) => write(pattern, name, site),
                    Err(error) => {
                        named = Err(error);
                        ControlFlow::Break(())
                    }
                },
            )?,
            Self::Sharded(shards) => {
                shards.find_each(patterns, strands, limit, context, &mut |hit| {
                    write(hit.pattern, hit.name, hit.site)
                })?
            }
        }
        Ok(named?)
    }
}

fn warn_of_ambiguous(patterns: &[&[u8]], alphabet: Alphabet, job: &Job) {
    let mut folded = Vec::new();
    let mut ambiguous = patterns.iter().filter(|pattern| {
        (**pattern).clone_into(&mut folded);
        !alphabet.fold_in_place(&mut folded)
    });
    let Some(first) = ambiguous.next().map(|first| Escaped(first)) else { return };
    job.console.warn(match ambiguous.count() {
        0 => format!("the pattern '{first}' has an ambiguous letter, so it matches nothing"),
        more => format!(
            "'{first}' and {more} more patterns have an ambiguous letter, so they match nothing"
        ),
    });
}
