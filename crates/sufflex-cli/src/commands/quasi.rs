//! `sufflex quasi`.

use std::ffi::OsString;
use std::num::NonZeroUsize;

use anyhow::Result;
use sufflex_query::quasi;

use crate::Job;
use crate::args::{Input, Output, WindowFlags, positive};
use crate::rows::{Field, row};

/// Find the periods, covers and seeds of records or windows
///
/// A cover is a word whose copies, which may overlap, touch every position. The copies of a left
/// seed may hang over the end, those of a right seed over the start, and those of a seed over both.
/// Copies must be exact: one changed letter in a tandem array makes the shortest seed long.
///
/// Rows: record, start, end, period, border, cover, left_seed, right_seed, seed, seed_start. These
/// are the least period, the lengths of the longest border and of the shortest cover and seeds, and
/// where in the record the leftmost shortest seed starts. Records are read as written, and every
/// letter is ordinary: N equals N.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex quasi -s abaababa
  sufflex quasi genome.fa.gz --regions satellites.bed
  sufflex quasi genome.sfx --region chr4:3074877-3074933 --test CAG")]
pub(crate) struct Args {
    /// Write a row for each prefix: record, start, end, period, border, cover, longest_cover,
    /// left_seed, longest_left_seed
    #[arg(long, conflicts_with_all = ["seeds", "length", "test"])]
    arrays: bool,
    #[arg(long, conflicts_with_all = ["seeds", "length", "test"])]
    #[arg(help = format!(
        "Like --arrays, with a last column seed. It takes quadratic time, so a window may have at \
         most {} letters", quasi::MAX_SEED_ARRAY_LEN
    ))]
    seed_array: bool,
    /// Write every distinct seed once: record, start, min_length, max_length
    #[arg(long, conflicts_with = "test")]
    seeds: bool,
    /// With --seeds: only those of K letters
    #[arg(long, value_name = "K", value_parser = positive, requires = "seeds")]
    #[arg(conflicts_with = "test")]
    length: Option<NonZeroUsize>,
    /// Say what each WORD is: record, start, end, word, cover, left_seed, right_seed, seed
    #[arg(long, value_name = "WORD", num_args = 1..)]
    test: Vec<OsString>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    windows: WindowFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    fn columns(&self) -> Vec<&'static str> {
        const ARRAYS: &str =
            "record start end period border cover longest_cover left_seed longest_left_seed";
        let (columns, more) = match self {
            Self { seed_array: true, .. } => (ARRAYS, "seed"),
            Self { arrays: true, .. } => (ARRAYS, ""),
            Self { seeds: true, output, .. } => (
                "record start min_length max_length",
                if output.json { "window_start window_end" } else { "" },
            ),
            Self { test, .. } if !test.is_empty() => {
                ("record start end word cover left_seed right_seed seed", "")
            }
            _ => ("record start end period border cover left_seed right_seed seed seed_start", ""),
        };
        columns.split_whitespace().chain(more.split_whitespace()).collect()
    }
}

pub(crate) fn run(mut args: Args, job: &Job) -> Result<()> {
    args.input.reclaim_from(&mut args.test);
    let (columns, context) = (args.columns(), &job.context);
    let inputs = args.input.files.iter().chain(&args.windows.regions);
    let mut rows = args.output.rows(&columns, inputs, job)?;
    let index = &args.input.open(job)?;
    let corpus = index.corpus()?;
    let windows = &args.windows.resolve(corpus, job)?;

    if args.arrays || args.seed_array {
        quasi::arrays(index, windows, args.seed_array, context, &mut |prefix| {
            let fields: [Field<'_>; _] = [
                corpus.name(prefix.site.record).into(),
                prefix.site.start.into(),
                prefix.site.end.into(),
                prefix.period.into(),
                prefix.border.into(),
                prefix.cover.into(),
                prefix.longest_cover.into(),
                prefix.left_seed.into(),
                prefix.longest_left_seed.into(),
                prefix.seed.into(),
            ];
            rows.push(&fields[..columns.len()])
        })?;
    } else if args.seeds {
        quasi::seeds(index, windows, args.length, context, &mut |seeds| {
            let fields: [Field<'_>; _] = [
                corpus.name(seeds.window.record).into(),
                seeds.start.into(),
                seeds.min_len.into(),
                seeds.max_len.into(),
                seeds.window.start.into(),
                seeds.window.end.into(),
            ];
            rows.push(&fields[..columns.len()])
        })?;
    } else if !args.test.is_empty() {
        let words: Vec<&[u8]> = args.test.iter().map(|word| word.as_encoded_bytes()).collect();
        quasi::classify(index, windows, &words, context, &mut |verdict| {
            let quasi::Verdict { window, word, roles: is, .. } = verdict;
            let (name, start, end) = (corpus.name(window.record), window.start, window.end);
            row!(
                rows,
                name,
                start,
                end,
                words[word],
                is.cover,
                is.left_seed,
                is.right_seed,
                is.seed
            )
        })?;
    } else {
        quasi::shortest(index, windows, context, &mut |found| {
            row!(
                rows,
                corpus.name(found.window.record),
                found.window.start,
                found.window.end,
                found.period,
                found.border,
                found.cover,
                found.left_seed,
                found.right_seed,
                found.seed,
                found.seed_start,
            )
        })?;
    }
    rows.finish()
}
