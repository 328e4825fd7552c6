//! `sufflex frequent`.

use std::num::NonZeroUsize;

use anyhow::Result;
use sufflex_query::frequent::{Prefixes, Selection, compact, words};

use crate::Job;
use crate::args::{Input, Output, positive};
use crate::rows::row;

/// List the words that occur a given number of times
///
/// Rows: word, count, in alphabetical order. Overlapping occurrences count. A bound that is not
/// given is no bound, so a long input needs -k, --max-length or --compact.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex frequent genome.fa.gz -k 21 --min-count 10
  sufflex frequent genome.sfx -k 8 --top 20
  sufflex frequent book.txt --min-count 5 --min-length 40 --compact")]
pub(crate) struct Args {
    /// The least number of occurrences
    #[arg(long, value_name = "P", value_parser = positive)]
    min_count: Option<NonZeroUsize>,
    /// The greatest number of occurrences
    #[arg(long, value_name = "Q", value_parser = positive)]
    max_count: Option<NonZeroUsize>,
    /// The least length
    #[arg(long, value_name = "A", value_parser = positive)]
    min_length: Option<NonZeroUsize>,
    /// The greatest length
    #[arg(long, value_name = "B", value_parser = positive)]
    max_length: Option<NonZeroUsize>,
    /// Only words of exactly this length
    #[arg(short, value_parser = positive, conflicts_with_all = ["min_length", "max_length"])]
    k: Option<NonZeroUsize>,
    /// Keep only the N most frequent words; of equals, the first in the alphabet
    #[arg(long, value_name = "N", value_parser = positive)]
    top: Option<NonZeroUsize>,
    /// Write one row for all words with the same occurrences: record, start, min_length,
    /// max_length, count, strand. They are prefixes of the max_length letters at start, read on
    /// that strand
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let range = |least: Option<NonZeroUsize>, most: Option<NonZeroUsize>| {
        least.map_or(1, usize::from)..=most.map_or(usize::MAX, usize::from)
    };
    let mut selection = Selection::default();
    selection.counts = range(args.min_count, args.max_count);
    selection.lens = range(args.k.or(args.min_length), args.k.or(args.max_length));
    selection.top = args.top.map(usize::from);
    selection.check()?;
    let columns: &[_] = match args.compact {
        true => &["record", "start", "min_length", "max_length", "count", "strand"],
        false => &["word", "count"],
    };
    let mut rows = args.output.rows(columns, &args.input.files, job)?;
    let (index, strands, context) = (args.input.open(job)?, args.input.strands(), &job.context);
    if args.compact {
        let corpus = index.corpus()?;
        compact(&index, strands, &selection, args.output.order(), context, &mut |prefixes| {
            let Prefixes { site, min_len, count, .. } = prefixes;
            let (name, max_len) = (corpus.name(site.record), site.end - site.start);
            row!(rows, name, site.start, min_len, max_len, count, site.strand)
        })?;
    } else {
        words(&index, strands, &selection, context, &mut |word| {
            row!(rows, word.letters, word.count)
        })?;
    }
    rows.finish()
}
