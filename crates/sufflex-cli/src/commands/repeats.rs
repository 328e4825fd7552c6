//! `sufflex repeats`.

use anyhow::Result;
use sufflex_query::ask::repeats::{Kind, Mask, Orientation, Repeats};
use sufflex_query::ask::{Ask, Question};

use crate::args::{self, Input, Output, choice};
use crate::failure::usage;
use crate::fasta::Fasta;
use crate::job::Job;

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
  sufflex repeats genome.sfx --kind regions --min-length 100 -o repeats.bed
  sufflex repeats genome.sfx --orientation inverted --max-gap 30 --min-length 12
  sufflex repeats genome.sfx --kind tandem --max-period 6 --min-copies 5 -l 12 --unit")]
pub(crate) struct Args {
    /// What to list
    #[arg(long, default_value = "pairs", value_parser = choice::<Kind>())]
    kind: Kind,
    /// The least length [default: one at which chance matches are unlikely]
    #[arg(short = 'l', long, value_name = "L", value_parser = args::count)]
    min_length: Option<usize>,
    /// Write only the number of rows
    #[arg(short, long)]
    count: bool,
    /// Only pairs of this orientation
    #[arg(long, value_parser = choice::<Orientation>(), help_heading = "Pairs")]
    orientation: Option<Orientation>,
    /// Only pairs in one record with at most G letters between the copies. Copies that touch or
    /// overlap have 0
    #[arg(long, value_name = "G", help_heading = "Pairs")]
    max_gap: Option<usize>,
    /// The least period
    #[arg(long, value_name = "P", value_parser = args::count, help_heading = "Tandem repeats")]
    min_period: Option<usize>,
    /// The greatest period
    #[arg(long, value_name = "P", value_parser = args::count, help_heading = "Tandem repeats")]
    max_period: Option<usize>,
    /// The least number of copies, which may be a fraction
    #[arg(long, value_name = "C", help_heading = "Tandem repeats")]
    min_copies: Option<f64>,
    /// Add the columns unit and class: the first period letters, and their least rotation (for DNA,
    /// on either strand)
    #[arg(long, help_heading = "Tandem repeats")]
    unit: bool,
    /// Write the input as FASTA, with the regions masked
    #[arg(long, value_parser = choice::<Mask>(), help_heading = "Regions")]
    masked: Option<Mask>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let Args { kind, min_length, count, orientation, max_gap, masked, .. } = args;
    let Args { min_period, max_period, min_copies, unit, .. } = args;
    let question = Repeats {
        kind,
        min_length,
        count,
        orientation,
        max_gap,
        min_period,
        max_period,
        min_copies,
        unit,
        masked,
    };
    if masked.is_none() {
        return args.output.answer(question, &args.input, None, job);
    }
    question.check()?;
    if args.output.shapes_rows() {
        usage!("--masked writes all of the input as FASTA, so it takes no flag that shapes rows");
    }
    let mut fasta = Fasta::new(args.output.destination(&args.input.files, job)?, job);
    let asked = args.output.asked(args.input.strands(), job);
    Question::from(question).ask(&args.input.open(job)?, asked, &mut fasta)?;
    fasta.finish()
}
