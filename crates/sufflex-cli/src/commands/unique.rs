//! `sufflex unique`.

use std::num::NonZeroUsize;

use anyhow::Result;
use sufflex_corpus::Site;
use sufflex_query::unique::{self, Level};

use crate::Job;
use crate::args::{Input, Output, positive};
use crate::failure::usage;
use crate::rows::row;

/// List what occurs only once, or write a track of uniqueness
///
/// Rows of minimal and shortest: BED3 (record, start, end).
///
/// Rows of lengths and mappability: bedGraph (record, start, end, value), with equal neighbours
/// merged and no row where there is no value.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex unique genome.fa.gz --kind shortest
  sufflex unique genome.sfx --kind mappability -k 36 -o k36.bedgraph")]
pub(crate) struct Args {
    /// What to list
    #[arg(long, default_value = "minimal")]
    kind: Kind,
    /// The length of the words, for mappability
    #[arg(short, value_parser = positive)]
    k: Option<NonZeroUsize>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    /// The unique substrings that hold no shorter one
    Minimal,
    /// The shortest of all unique substrings
    Shortest,
    /// The length of the shortest unique substring that starts at each position
    Lengths,
    /// 1 over the occurrences of the K letters that start at each position
    Mappability,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let k = match (args.kind, args.k) {
        (Kind::Mappability, None) => {
            usage!("--kind mappability needs the length of the words: -k K")
        }
        (Kind::Mappability, Some(k)) => k.get(),
        (_, Some(_)) => usage!("-k applies only to --kind mappability"),
        (_, None) => 0,
    };
    let columns: &[_] = match args.kind {
        Kind::Minimal | Kind::Shortest => &["record", "start", "end"],
        Kind::Lengths => &["record", "start", "end", "length"],
        Kind::Mappability => &["record", "start", "end", "mappability"],
    };
    let mut rows = args.output.rows(columns, &args.input.files, job)?;
    let (index, strands, context) = (&args.input.open(job)?, args.input.strands(), &job.context);
    let corpus = index.corpus()?;
    let name = |site: Site| corpus.name(site.record);
    let mut bed = |site: Site| row!(rows, name(site), site.start, site.end);
    match args.kind {
        Kind::Minimal => unique::minimal(index, strands, context, &mut bed),
        Kind::Shortest => unique::shortest(index, strands, context, &mut bed),
        Kind::Lengths => {
            unique::lens(index, strands, context, &mut |Level { site, value, .. }| {
                row!(rows, name(site), site.start, site.end, value)
            })
        }
        Kind::Mappability => unique::occurrences(index, strands, k, context, &mut |level| {
            row!(rows, name(level.site), level.site.start, level.site.end, 1.0 / level.value as f64)
        }),
    }?;
    rows.finish()
}
