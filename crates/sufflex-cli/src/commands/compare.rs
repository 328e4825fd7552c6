//! `sufflex compare`.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use sufflex_corpus::{Format, Source, Tables};
use sufflex_query::ask::compare::{Compare, Kind, QueryInput};

use crate::args::{self, FORMATS, Output, Reading, choice, expand, keyword, saved, source};
use crate::failure::usage;
use crate::job::Job;

/// List the exact matches between a reference and a query
///
/// Rows of mem, mum, longest and smem --sites: PAF (query, its length, start, end, strand,
/// reference, its length, start, end, matches, length, 255). Of smem: query, start, end, count. Of
/// lengths: bedGraph. Of coverage: query, length, covered, longest. Of unmatched: BED3.
///
/// They come by the query's record and start. All coordinates are on the forward strand. But for
/// mum, a saved reference is searched as it lies, and the query is read record by record.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex compare reference.fa.gz query.fa.gz --kind mum --min-length 100
  sufflex compare genome.sfx reads.fq.gz --kind smem --min-length 31
  sufflex compare -s banana -s canal --kind longest")]
pub(crate) struct Args {
    /// A file, - for standard input, or a saved index; for coverage and unmatched also shards
    reference: Option<PathBuf>,
    /// A file or a folder of files, - for standard input, or a saved index
    query: Option<PathBuf>,
    /// Which matches
    #[arg(long, default_value = "mem", value_parser = choice::<Kind>())]
    kind: Kind,
    /// The least length [default: one at which chance matches are unlikely; 1 for longest]
    #[arg(short = 'l', long, value_name = "L", value_parser = args::count)]
    min_length: Option<usize>,
    /// Judge MUMs as MUMmer does: once on the reference's forward strand, and once in this query
    /// record on this strand
    #[arg(long)]
    per_strand: bool,
    /// Write a row of PAF for each occurrence of an SMEM
    #[arg(long)]
    sites: bool,
    /// Leave out the SMEMs that occur more than N times
    #[arg(long, value_name = "N", value_parser = args::count)]
    max_count: Option<usize>,
    /// Write only the number of rows
    #[arg(short, long)]
    count: bool,
    /// Read WORD itself as the query. Given twice, the first is the reference
    #[arg(
        short = 's',
        long,
        value_name = "WORD",
        allow_hyphen_values = true,
        help_heading = "Input"
    )]
    string: Vec<OsString>,
    /// The query's format, if it is not that of --format
    #[arg(long, value_name = "FORMAT", help_heading = "Input", ignore_case = true)]
    #[arg(value_parser = keyword::<Format>(FORMATS))]
    query_format: Option<Format>,
    /// The query's field, if it is not that of --field
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    query_field: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(mut args: Args, job: &Job) -> Result<()> {
    let Args { kind, min_length, per_strand, count, sites, max_count, .. } = args;
    let question = Compare { kind, min_length, per_strand, count, sites, max_count };
    question.check()?;
    let files = || args.reference.iter().chain(&args.query);
    let words = args.string.iter().map(|word| Source::Literal(word.as_encoded_bytes().into()));
    let sources: Vec<Source> = files().map(|path| source(path)).chain(words).collect();
    match &sources[..] {
        [Source::Stdin, Source::Stdin] => usage!("only one of the inputs can be standard input"),
        [_, _] => {}
        _ => usage!("compare takes two inputs, a reference and a query, but got {}", sources.len()),
    }
    let [references, queries] = [0, 1].map(|at| expand(&sources[at..=at], &[]));
    let (references, queries) = (references?.into_sources(), queries?.into_sources());
    let mut options = args.reading.options();
    options.format = args.query_format.or(options.format);
    if let Some(field) = &args.query_field {
        (options.field, options.tables) = (field.clone(), Tables::Always);
    }
    let what = saved(&queries).map(|(_, what)| what);
    let what = what.or(matches!(sources[1], Source::Literal(_)).then_some("a word"));
    match (what, &args.query_format, &args.query_field) {
        (Some(what), Some(_), _) => {
            usage!("--query-format applies to files, and the query is {what}")
        }
        (Some(what), _, Some(_)) => {
            usage!("--query-field applies to files, and the query is {what}")
        }
        (None, _, None) => args.reading.query_takes_field = true,
        _ => {}
    }

    let paths = references.iter().chain(&queries).filter_map(|source| match source {
        Source::Path(path) => Some(path),
        _ => None,
    });
    let mut rows = args.output.rows(paths.chain(files()), job)?;
    let reference = args.reading.open(&references, job)?;
    let opened = saved(&queries).map(|_| args.reading.open(&queries, job)).transpose()?;
    let query = opened.as_ref().map_or(QueryInput::Unread(&queries, &options), QueryInput::Opened);
    question.ask(&reference, query, args.output.asked(args.reading.strand, job), &mut rows)?;
    rows.finish()
}
