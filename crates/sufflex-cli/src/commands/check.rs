//! `sufflex check`.

use std::path::PathBuf;

use anyhow::Result;
use sufflex_index::Index;
use sufflex_index::shard::Shards;

use crate::Job;

/// Read all of a saved index, and name the damaged part if there is one
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  sufflex check genome.sfx")]
pub(crate) struct Args {
    /// The saved index, or a folder of shards
    #[arg(value_name = "FILE.sfx")]
    index: PathBuf,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let summary = if args.index.is_dir() {
        let shards = Shards::open(&args.index)?;
        shards.check(&job.context).map(|()| shards.summary())?
    } else {
        let index = Index::open(&args.index)?;
        index.check(&job.context).map(|()| index.summary())?
    };
    job.console.note(format_args!("{summary}: the index is sound"));
    Ok(())
}
