//! `sufflex report`.

use anyhow::{Result, bail};

use crate::Job;

#[derive(Debug, clap::Args)]
#[command(hide = true)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args, _: &Job) -> Result<()> {
    bail!("this command is not written yet")
}
