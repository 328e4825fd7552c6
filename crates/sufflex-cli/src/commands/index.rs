//! `sufflex index`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;
use sufflex_index::shard::Plan;
use sufflex_query::with_index;

use crate::args::{Input, size};
use crate::destination::Destination;
use crate::failure::usage;
use crate::job::Job;

/// Save the input with its suffix and LCP arrays, so that later commands start at once
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex index genome.fa.gz -o genome.sfx
  sufflex index human.fa.gz --compact -o human.sfx
  sufflex index crawl/*.jsonl.zst --shard-size 1G -o crawl.shards")]
pub(crate) struct Args {
    /// The index to write, whole or not at all. With --shard-size, a folder
    #[arg(short, long, value_name = "FILE.sfx")]
    output: PathBuf,
    /// Write a much smaller file, which needs less memory to build
    ///
    /// Searches work on it as it lies, and other commands first rebuild the arrays that they need.
    /// Both strands of DNA take about 1.2 bytes a letter, and similar genomes far less.
    #[arg(long)]
    compact: bool,
    /// Write a folder of shards of SIZE letters, such as 1G, for searches
    ///
    /// Memory then follows SIZE. If the run is killed, the same command goes on from the shards
    /// that are finished.
    #[arg(long, value_name = "SIZE", value_parser = size)]
    shard_size: Option<u64>,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    if let Some(shard_size) = args.shard_size {
        if args.compact {
            usage!("--compact cannot go with --shard-size: shards hold full indexes");
        }
        return build_shards(&args, shard_size, job);
    }
    let path = match &*args.output {
        path if path != "-" => path,
        _ if io::stdout().is_terminal() => usage!("an index is binary: give -o a file, or a pipe"),
        _ => Path::new("/dev/stdout"),
    };
    Destination::protect(path, &args.input.files)?;
    let (strands, context) = (args.input.strands(), &job.context);
    Ok(with_index!(args.input.open(job)?, index => match args.compact {
        true => index.save_compact(path, strands, context),
        false => index.save(path, strands, context),
    })?)
}

fn build_shards(Args { output, input, .. }: &Args, shard_size: u64, job: &Job) -> Result<()> {
    if output == "-" || (output.exists() && !output.is_dir()) {
        usage!("with --shard-size, -o must name a folder, and {} is not one", output.display());
    }
    let (sources, options) =
        (input.unindexed_sources("index --shard-size")?, input.reading.options());
    let plan = Plan::cut(&sources, &options, input.strands(), shard_size, output, &job.context)?;
    plan.warnings().iter().for_each(|warning| job.console.warn(warning));
    let (count, mut built) = (plan.shard_count(), 0);
    for shard in 0..count {
        built += usize::from(plan.build(shard, &job.context)?);
    }
    input.reading.describe(&sources, plan.finish(&job.context)?.summary(), &[], job);
    job.console
        .note(format_args!("shards: {built} built, {} kept from an earlier run", count - built));
    Ok(())
}
