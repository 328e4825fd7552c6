//! `sufflex stats`.

use anyhow::Result;

use crate::Job;
use crate::args::{Input, Output};
use crate::rows::{Field, row};

/// Give the headline figures of the records as written
///
/// Rows: key, value. The keys are format, alphabet, records, symbols, ambiguous, longest_repeat,
/// distinct_substrings, lz77_phrases, bwt_runs, delta, shortest_unique and shortest_absent. The
/// last two are lengths, or "." if there is no such word.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  sufflex stats genome.fa.gz")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let mut rows = args.output.rows(&["key", "value"], &args.input.files, job)?;
    let index = args.input.open(job)?;
    let (summary, stats) = (index.summary(), sufflex_query::stats(&index, &job.context)?);
    let (format, alphabet) = (summary.format.to_string(), summary.alphabet.to_string());
    let figures: &[(&str, Field<'_>)] = &[
        ("format", format.as_str().into()),
        ("alphabet", alphabet.as_str().into()),
        ("records", summary.records.into()),
        ("symbols", summary.letters.into()),
        ("ambiguous", summary.ambiguous.into()),
        ("longest_repeat", stats.longest_repeat.into()),
        ("distinct_substrings", stats.distinct_substrings.into()),
        ("lz77_phrases", stats.lz77_phrases.into()),
        ("bwt_runs", stats.bwt_runs.into()),
        ("delta", stats.delta.into()),
        ("shortest_unique", stats.shortest_unique.into()),
        ("shortest_absent", stats.shortest_absent.into()),
    ];
    let _ = figures.iter().try_for_each(|&(key, value)| row!(rows, key, value));
    rows.finish()
}
