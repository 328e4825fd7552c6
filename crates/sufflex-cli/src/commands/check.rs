//! `sufflex check`.

use std::path::PathBuf;

use anyhow::Result;
use sufflex_index::Index;

use crate::Job;

/// Read all of a saved index, and name the damaged part if there is one
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  sufflex check genome.sfx")]
pub(crate) struct Args {
    /// The saved index
    #[arg(value_name = "FILE.sfx")]
    index: PathBuf,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let index = Index::open(&args.index)?;
    index.check(&job.context)?;
    job.console.note(format_args!("{}: the index is sound", index.summary()));
    Ok(())
}
