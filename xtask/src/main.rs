//! The chores of the workspace: `cargo xtask help` lists them.
#![forbid(unsafe_code)]

mod bench;
mod corpus;
mod support;
mod workspace;

use std::process::ExitCode;

use anyhow::{Result, bail};
use pico_args::Arguments;
use xshell::Shell;

const HELP: &str = "\
cargo xtask COMMAND

  corpus [--from FOLDER]    lay out the benchmark texts
  bench [AREA...] [--write] [--only WORDS]... [--rounds N] [--cpu]
                            measure beside the peers; --write updates docs/performance.md

See docs/development.md.";

fn run() -> Result<()> {
    let mut arguments = Arguments::from_env();
    let shell = Shell::new()?;
    shell.change_dir(support::root());
    let chore = match arguments.subcommand()?.as_deref() {
        _ if arguments.contains(["-h", "--help"]) => help,
        None | Some("help") => help,
        Some("corpus") => corpus::run,
        Some("bench") => bench::run,
        Some(other) => bail!("there is no command `{other}`\n\n{HELP}"),
    };
    chore(&shell, arguments)
}

fn help(_: &Shell, _: Arguments) -> Result<()> {
    println!("{HELP}");
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
