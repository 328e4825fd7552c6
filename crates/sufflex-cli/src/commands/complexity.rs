//! `sufflex complexity`.

use std::ffi::OsString;
use std::num::NonZeroUsize;

use anyhow::Result;
use sufflex_query::complexity;

use crate::Job;
use crate::args::{Input, Output, positive, record};
use crate::rows::row;

/// Count the distinct substrings of each length
///
/// Rows: length, distinct. With --at, one row: covering, avoiding.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex complexity genome.fa.gz --max-length 31
  sufflex complexity -s abaab --at 2")]
pub(crate) struct Args {
    /// The greatest length [default: that of the longest substring]
    #[arg(long, value_name = "K", value_parser = positive)]
    max_length: Option<NonZeroUsize>,
    /// Count the distinct substrings of the records as written that have an occurrence over this
    /// position (from 0), and those that have one elsewhere
    #[arg(long, value_name = "POSITION", conflicts_with = "max_length")]
    at: Option<usize>,
    /// The record that the position lies in, if there are several
    #[arg(long, value_name = "NAME", requires = "at", conflicts_with = "max_length")]
    record: Option<OsString>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let columns = if args.at.is_some() { ["covering", "avoiding"] } else { ["length", "distinct"] };
    let mut rows = args.output.rows(&columns, &args.input.files, job)?;
    let index = args.input.open(job)?;
    if let Some(position) = args.at {
        let record = record(index.corpus()?, args.record.as_ref())?;
        let factors = complexity::at(&index, record, position, &job.context)?;
        let _ = row!(rows, factors.covering, factors.avoiding);
    } else {
        let max_len = args.max_length.map_or(usize::MAX, usize::from);
        complexity::by_len(&index, args.input.strands(), max_len, &job.context, &mut |distinct| {
            row!(rows, distinct.len, distinct.count)
        })?;
    }
    rows.finish()
}
