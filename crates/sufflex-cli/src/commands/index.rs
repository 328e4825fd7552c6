//! `sufflex index`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::Job;
use crate::args::{Destination, Input};
use crate::failure::usage;

/// Save the input with its suffix and LCP arrays, so that later commands start at once
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  sufflex index genome.fa.gz -o genome.sfx")]
pub(crate) struct Args {
    /// The index to write, whole or not at all
    #[arg(short, long, value_name = "FILE.sfx")]
    output: PathBuf,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let path = match &*args.output {
        path if path != "-" => path,
        _ if io::stdout().is_terminal() => usage!("an index is binary: give -o a file, or a pipe"),
        _ => Path::new("/dev/stdout"),
    };
    Destination::protect(path, &args.input.files)?;
    Ok(args.input.open(job)?.save(path, args.input.strands(), &job.context)?)
}
