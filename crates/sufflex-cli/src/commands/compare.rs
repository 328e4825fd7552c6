//! `sufflex compare`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use sufflex_corpus::{Corpus, Site, Source};
use sufflex_query::compare::{Inputs, Match, MatchKind, count_matches, matches, unlikely_len};

use super::repeats::given_or_chosen;
use crate::Job;
use crate::args::{Output, Reading, positive, source};
use crate::failure::usage;
use crate::rows::{Field, row};

const PAF: [&str; 12] = [
    "query",
    "query_length",
    "query_start",
    "query_end",
    "strand",
    "reference",
    "reference_length",
    "reference_start",
    "reference_end",
    "matches",
    "length",
    "quality",
];

/// PAF's mapping quality for "not known".
const NO_QUALITY: u32 = 255;

/// List the exact matches between a reference and a query
///
/// Rows: PAF (query, its length, start, end, strand, reference, its length, start, end, matches,
/// length, 255), by the query's record and start. All coordinates are on the forward strand.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex compare reference.fa.gz query.fa.gz --kind mum --min-length 100
  sufflex compare -s banana -s canal --kind longest")]
pub(crate) struct Args {
    /// A file, - for standard input, or a saved index
    reference: Option<PathBuf>,
    /// The same for the query
    query: Option<PathBuf>,
    /// Which matches
    #[arg(long, default_value = "mem")]
    kind: Kind,
    /// The least length [default: one at which chance matches are unlikely; 1 for longest]
    #[arg(short = 'l', long, value_name = "L", value_parser = positive)]
    min_length: Option<NonZeroUsize>,
    /// Judge MUMs as MUMmer does: once on the reference's forward strand, and once in this query
    /// record on this strand
    #[arg(long)]
    per_strand: bool,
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
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    /// Every match that cannot be extended on either side
    Mem,
    /// Those whose word occurs once in each input, over the strands that are searched
    Mum,
    /// One longest match
    Longest,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let kind = match (args.kind, args.per_strand) {
        (Kind::Mem, false) => MatchKind::Mem,
        (Kind::Mum, false) => MatchKind::Mum,
        (Kind::Mum, true) => MatchKind::MumPerStrand,
        (Kind::Longest, false) => MatchKind::Longest,
        (_, true) => usage!("--per-strand applies only to --kind mum"),
    };
    let files = || args.reference.iter().chain(&args.query);
    let words = args.string.iter().map(|word| Source::Literal(word.as_encoded_bytes().into()));
    let sources: Vec<Source> = files().map(|path| source(path)).chain(words).collect();
    match &sources[..] {
        [Source::Stdin, Source::Stdin] => usage!("only one of the inputs can be standard input"),
        [_, _] => {}
        _ => usage!("compare takes two inputs, a reference and a query, but got {}", sources.len()),
    }
    let mut rows = args.output.rows(if args.count { &["count"] } else { &PAF }, files(), job)?;
    let reference = &args.reading.open(&sources[..1], job)?;
    let query = &args.reading.open(&sources[1..], job)?;
    let alphabets = [reference, query].map(|index| index.summary().alphabet);
    if alphabets[0] != alphabets[1] {
        let [reference, query] = alphabets;
        usage!("the reference is {reference} and the query is {query}: choose one with --alphabet");
    }
    let inputs = Inputs { reference, query, strands: args.reading.strand };
    let given = args.min_length.or((kind == MatchKind::Longest).then_some(NonZeroUsize::MIN));
    let min_len = given_or_chosen(given, || unlikely_len(inputs), job)?;
    if args.count {
        let _ = row!(rows, count_matches(inputs, kind, min_len, &job.context)?);
        return rows.finish();
    }
    let (references, queries) = (reference.corpus()?, query.corpus()?);
    matches(inputs, kind, min_len, args.output.order(), &job.context, &mut |found| {
        let Match { query, reference, .. } = found;
        let ([a, b, c, d], [e, f, g, h]) = (place(queries, query), place(references, reference));
        let len = query.end - query.start;
        row!(rows, a, b, c, d, query.strand, e, f, g, h, len, len, NO_QUALITY)
    })?;
    rows.finish()
}

/// Returns the record's name and length, and the site's start and end.
fn place(corpus: &Corpus, Site { record, start, end, .. }: Site) -> [Field<'_>; 4] {
    [corpus.name(record).into(), corpus.range(record).len().into(), start.into(), end.into()]
}
