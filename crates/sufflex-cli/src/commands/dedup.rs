//! `sufflex dedup`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use sufflex_corpus::{Format, Source, SourceList};
use sufflex_dedup::{Error, Keep, Note, Options, Tally, Target};

use crate::args::{Input, Output, positive, size, source};
use crate::failure::usage;
use crate::job::Job;
use crate::rows::row;

/// Write the records again, less every passage that already occurred
///
/// Records keep their format, and all but the text of a JSON object or a row stays as it was. No
/// match crosses the end of a record, and no cut splits a character or parts it from its marks.
///
/// Rows, with --ranges: BED3 (record, start, end) of the cuts, in bytes or tokens.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex dedup pages.jsonl --min-length 100 -o clean.jsonl.zst
  sufflex dedup crawl/ --min-length 100 --drop-empty --output-dir clean/
  sufflex dedup train.parquet --min-length 50 --against test.jsonl --drop-above 0 -o clean.parquet")]
pub(crate) struct Args {
    /// The length of the shortest passage that is cut, in bytes or tokens
    #[arg(short = 'l', long, value_name = "L", value_parser = positive)]
    min_length: NonZeroUsize,
    /// Which copies of a passage stay
    #[arg(long, default_value = "first", ignore_case = true, conflicts_with = "against")]
    keep: Copies,
    /// Cut what occurs in these files or folders, and nothing else
    #[arg(long, value_name = "FILE", num_args = 1..)]
    against: Vec<PathBuf>,
    /// The field that holds their text [default: --field]
    #[arg(long, value_name = "NAME", requires = "against")]
    against_field: Option<String>,
    /// Their format [default: --format]
    #[arg(long, value_name = "FORMAT", requires = "against")]
    against_format: Option<Format>,
    /// Leave out each record that would lose more than the share F, from 0 to 1
    #[arg(long, value_name = "F")]
    drop_above: Option<f64>,
    /// Leave out each record that loses everything
    #[arg(long)]
    drop_empty: bool,
    /// Cut nothing, and list each record's cuts in a new field NAME
    #[arg(long, value_name = "NAME")]
    annotate: Option<String>,
    /// List the cuts, in place of the records
    #[arg(long, conflicts_with_all = ["drop_above", "drop_empty", "annotate", "output_dir"])]
    ranges: bool,
    /// Write a file in DIR for each input, with its name, format and compression
    #[arg(long, value_name = "DIR", conflicts_with = "path")]
    output_dir: Option<PathBuf>,
    /// Work on disk, SIZE letters at a time (such as 256M), in about 4 x SIZE of memory a thread
    /// [default: by the input and the memory]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    shard_size: Option<u64>,
    /// Where shards wait. It needs about three times the input's size [default: $TMPDIR]
    #[arg(long, value_name = "FOLDER")]
    temp_dir: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Copies {
    /// Cut L bytes that occurred wholly before they start
    First,
    /// Cut L bytes that occur anywhere else
    None,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let (work, Args { input, output, .. }) = (args.work()?, &args);
    if output.shapes_rows() && !args.ranges {
        usage!(
            "--json, --header and --limit need --ranges: records are all written, in their own format"
        );
    }
    input.reading.ignore_strands("dedup", job);
    let run = |target: Target<'_>| {
        work.run(target, &job.context, &mut |note| match note {
            Note::Read { summary, warnings, .. } => {
                input.reading.describe(&work.sources, summary, warnings, job)
            }
            Note::Warning(warning) => job.console.warn(warning),
            Note::Resumed { steps, .. } => {
                job.console.note(format_args!("steps kept from an earlier run: {steps}"))
            }
            _ => {}
        })
    };
    let against = work.against.iter().map(|source| match source {
        Source::Path(path) => path.clone(),
        _ => "-".into(),
    });
    let files = input.files.iter().cloned().chain(against);
    let tally: Tally = if let Some(path) = &args.output_dir {
        run(Target::Folder { path, below: input.files.folders() })?
    } else if args.ranges {
        let mut rows = output.rows(files, job)?.with_columns(&["record", "start", "end"]);
        let tally =
            run(Target::Cuts(&mut |cut| row!(rows, cut.name, cut.range.start, cut.range.end)))?;
        rows.finish().map(|()| tally)?
    } else {
        let mut destination = output.destination(files, job)?;
        match run(Target::Stream(&mut destination)) {
            Err(Error::Output(error)) => return destination.finish(Err(error)),
            Err(error) => return Err(error.into()),
            Ok(tally) => destination.finish(Ok(())).map(|()| tally)?,
        }
    };
    job.console.note(tally);
    Ok(())
}

impl Args {
    fn work(&self) -> Result<sufflex_dedup::Job> {
        let (mut options, mut against) = (Options::new(self.min_length.get()), SourceList::new());
        options.keep = match self.keep {
            Copies::First => Keep::First,
            Copies::None => Keep::None,
        };
        self.against.iter().try_for_each(|path| against.add(source(path)).map(drop))?;
        let mut work = sufflex_dedup::Job::new(self.input.unindexed_sources("dedup")?, options);
        (work.reading, work.against) = (self.input.reading.options(), against.into_sources());
        (work.against_field, work.against_format) =
            (self.against_field.clone(), self.against_format);
        (work.drop_above, work.drop_empty) = (self.drop_above, self.drop_empty);
        (work.annotate, work.shard_size) = (self.annotate.clone(), self.shard_size);
        work.temp_dir.clone_from(&self.temp_dir);
        Ok(work)
    }
}
