//! `sufflex repeats`.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use anyhow::Result;
use sufflex_corpus::Site;
use sufflex_query::repeats::{self, FamilyKind, FamilySite, Pair};
use sufflex_query::{Error, Order};

use crate::Job;
use crate::args::{Input, Output, positive};
use crate::rows::{Field, row};

/// List what repeats: pairs of copies, families, repeated regions or tandem repeats
///
/// Rows of pairs: BEDPE (record, start, end, record, start, end, ".", length, +, strand), each pair
/// once, the earlier copy first.
///
/// Rows of maximal and supermaximal: BED6 (record, start, end, family, 0, strand), one for each
/// site.
///
/// Rows of regions: BED3. Rows of tandem: record, start, end, period, copies.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex repeats genome.fa.gz --min-length 50
  sufflex repeats genome.sfx --kind regions --min-length 100 -o repeats.bed")]
pub(crate) struct Args {
    /// What to list
    #[arg(long, default_value = "pairs")]
    kind: Kind,
    /// The least length [default: one at which chance matches are unlikely]
    #[arg(short = 'l', long, value_name = "L", value_parser = positive)]
    min_length: Option<NonZeroUsize>,
    /// Write only the number of rows
    #[arg(short, long)]
    count: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    /// Two copies that cannot be extended together on either side
    Pairs,
    /// Every site of the words of those pairs
    Maximal,
    /// The same, without the words that lie inside a longer one
    Supermaximal,
    /// The merged stretches that lie inside some repeat
    Regions,
    /// Maximal stretches with two or more copies of their period, in the records as written
    Tandem,
}

impl Kind {
    fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Pairs => &[
                "record1", "start1", "end1", "record2", "start2", "end2", "name", "length",
                "strand1", "strand2",
            ],
            Self::Maximal | Self::Supermaximal => {
                &["record", "start", "end", "family", "score", "strand"]
            }
            Self::Regions => &["record", "start", "end"],
            Self::Tandem => &["record", "start", "end", "period", "copies"],
        }
    }
}

/// Returns the least length that was given, or chooses one and says which.
pub(super) fn given_or_chosen(
    given: Option<NonZeroUsize>,
    choose: impl FnOnce() -> Result<usize, Error>,
    job: &Job,
) -> Result<usize> {
    if let Some(len) = given {
        return Ok(len.get());
    }
    let len = choose()?;
    job.console
        .note(format_args!("using --min-length {len}, at which chance matches are unlikely"));
    Ok(len)
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let columns = if args.count { &["count"] } else { args.kind.columns() };
    let mut rows = args.output.rows(columns, &args.input.files, job)?;
    let (index, context) = (&args.input.open(job)?, &job.context);
    let strands = match args.kind {
        Kind::Tandem => sufflex_corpus::Strands::Forward,
        _ => args.input.strands(),
    };
    let len = given_or_chosen(args.min_length, || repeats::unlikely_len(index, strands), job)?;
    let families = match args.kind {
        Kind::Supermaximal => FamilyKind::Supermaximal,
        _ => FamilyKind::Maximal,
    };
    if args.count {
        let mut count = 0;
        let mut add = || {
            count += 1;
            ControlFlow::Continue(())
        };
        match args.kind {
            Kind::Pairs => count = repeats::count_pairs(index, strands, len, context)?,
            Kind::Maximal | Kind::Supermaximal => {
                count = repeats::count_family_sites(index, strands, families, len, context)?
            }
            Kind::Regions => repeats::regions(index, strands, len, context, &mut |_| add())?,
            Kind::Tandem => repeats::tandems(index, len, Order::Unsorted, context, &mut |_| add())?,
        }
        let _ = row!(rows, count);
        return rows.finish();
    }
    let (corpus, order) = (index.corpus()?, args.output.order());
    let name = |site: Site| corpus.name(site.record);
    match args.kind {
        Kind::Pairs => repeats::pairs(index, strands, len, order, context, &mut |pair| {
            let Pair { first: a, second: b, .. } = pair;
            let (len, none) = (a.end - a.start, Field::Missing);
            row!(
                rows,
                name(a),
                a.start,
                a.end,
                name(b),
                b.start,
                b.end,
                none,
                len,
                a.strand,
                b.strand
            )
        }),
        Kind::Maximal | Kind::Supermaximal => {
            repeats::families(index, strands, families, len, order, context, &mut |found| {
                let FamilySite { site, family, .. } = found;
                row!(rows, name(site), site.start, site.end, family, 0usize, site.strand)
            })
        }
        Kind::Regions => repeats::regions(index, strands, len, context, &mut |site| {
            row!(rows, name(site), site.start, site.end)
        }),
        Kind::Tandem => repeats::tandems(index, len, order, context, &mut |run| {
            row!(rows, name(run.site), run.site.start, run.site.end, run.period, run.copies())
        }),
    }?;
    rows.finish()
}
