//! `sufflex export`.

use std::ffi::OsString;
use std::io::Write;

use anyhow::Result;
use sufflex_query::{ArrayKind, Exported, export};

use crate::args::{Input, Output, record};
use crate::failure::usage;
use crate::rows::row;
use crate::{Job, npy};

/// Write an array of one record as written, with every letter ordinary
///
/// Rows: one number for each letter, with no sentinel. For lz77: start, length, source.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex export -s banana --array sa
  sufflex export genome.fa.gz --record chr1 --array lcp --npy -o lcp.npy")]
pub(crate) struct Args {
    /// The array
    #[arg(long)]
    array: Array,
    /// The record, if there are several
    #[arg(long, value_name = "NAME")]
    record: Option<OsString>,
    /// Write a NumPy file
    #[arg(long, conflicts_with_all = ["json", "limit", "header"])]
    npy: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Array {
    /// The starts of the suffixes, in their order
    Sa,
    /// The rank of the suffix at each position
    Rank,
    /// The common prefix of each suffix with the one before it in that order
    Lcp,
    /// The longest factor at each position that also starts earlier
    Lpf,
    /// The Burrows-Wheeler transform as bytes; the sentinel's row goes to standard error
    Bwt,
    /// The Lempel-Ziv phrases; the source of a new letter is ".", or -1 in a NumPy file
    Lz77,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let (kind, columns): (_, &[_]) = match args.array {
        Array::Sa => (ArrayKind::Suffixes, &["sa"]),
        Array::Rank => (ArrayKind::Ranks, &["rank"]),
        Array::Lcp => (ArrayKind::Lcp, &["lcp"]),
        Array::Lpf => (ArrayKind::Lpf, &["lpf"]),
        Array::Bwt => (ArrayKind::Bwt, &["bwt"]),
        Array::Lz77 => (ArrayKind::Lz77, &["start", "length", "source"]),
    };
    let build = || -> Result<Exported> {
        let index = args.input.open(job)?;
        let record = record(index.corpus()?, args.record.as_ref())?;
        let exported = export(&index, record, kind, &job.context)?;
        if let Exported::Bwt { sentinel, .. } = exported {
            job.console.note(format_args!("the sentinel's row is {sentinel}"));
        }
        Ok(exported)
    };
    if args.npy || kind == ArrayKind::Bwt {
        if args.output.shapes_rows() {
            usage!("the BWT is bytes and not rows, so it takes no --json, --header or --limit");
        }
        let mut out = args.output.destination(&args.input.files, job)?;
        let written = match build()? {
            Exported::Bwt { letters, .. } if !args.npy => out.write_all(&letters),
            Exported::Bwt { letters, .. } => npy::write(&mut out, 'u', &[letters.len()], &letters),
            Exported::Narrow(values) => npy::write(&mut out, 'u', &[values.len()], &values),
            Exported::Wide(values) => npy::write(&mut out, 'u', &[values.len()], &values),
            Exported::Phrases(phrases) => {
                let values = phrases.iter().flat_map(|p| [Some(p.start), Some(p.len), p.source]);
                let values: Vec<i64> = values.map(|value| value.map_or(-1, |v| v as i64)).collect();
                npy::write(&mut out, 'i', &[phrases.len(), 3], &values)
            }
        };
        return out.finish(written);
    }
    let mut rows = args.output.rows(columns, &args.input.files, job)?;
    let _ = match build()? {
        Exported::Narrow(values) => values.into_iter().try_for_each(|value| row!(rows, value)),
        Exported::Wide(values) => values.into_iter().try_for_each(|value| row!(rows, value)),
        Exported::Phrases(all) => all.iter().try_for_each(|p| row!(rows, p.start, p.len, p.source)),
        Exported::Bwt { .. } => unreachable!("the BWT was written as bytes"),
    };
    rows.finish()
}
