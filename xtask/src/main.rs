//! The chores of the workspace: `cargo xtask help` lists them.
#![forbid(unsafe_code)]

mod bench;
mod check;
mod compat;
mod corpus;
mod cycles;
mod fuzz;
mod install;
mod layers;
mod man;
mod publishing;
mod python;
mod readme;
mod sanitize;
mod steps;
mod support;
mod test;
mod workspace;

use std::process::ExitCode;

use anyhow::{Result, bail};
use pico_args::Arguments;
use xshell::Shell;

const HELP: &str = "\
cargo xtask COMMAND

  test [--all]              every test that needs Rust alone; --all adds data, peers, Python, installs
  check [--all]             format, lints, docs, layers, each crate alone; --all adds Python
  cycles                    find the files of a crate that use each other
  compat [PART...] [--record]
                            what worked with the release still does: api, commands, python, saved
  corpus [--from FOLDER]    lay out the benchmark texts
  bench [AREA...] [--write] [--only WORDS]... [--rounds N] [--cpu] [--build]
                            measure beside the peers; --write updates benches/AREA/README.md
  bench --input FILE        compare the implementations of every trait on your own text
  bench --micro [--input FILE] [--only REGEX]...
                            the same under criterion, and how some constructions grow
  scale [--letters N] [--write]
                            index, check and query a generated genome of 3.1 billion letters
  sanitize [CRATE...] [--valgrind]
                            test the crates that have unsafe code, under a memory checker
  fuzz [TARGET...] [--seconds N] [--sanitize]
                            fuzz the readers and the index loader
  install-check [--alone]   install in every supported way, and run the result; --alone only runs
                            the examples of each algorithm crate in a project on that crate alone
  man [FOLDER]              write the man pages

See docs/development.md.";

fn run() -> Result<()> {
    let mut arguments = Arguments::from_env();
    let shell = Shell::new()?;
    shell.change_dir(support::root());
    let chore = match arguments.subcommand()?.as_deref() {
        _ if arguments.contains(["-h", "--help"]) => help,
        None | Some("help") => help,
        Some("test") => test::run,
        Some("check") => check::run,
        Some("compat") => compat::run,
        Some("corpus") => corpus::run,
        Some("cycles") => cycles::run,
        Some("bench") => bench::run,
        Some("scale") => bench::scale,
        Some("sanitize") => sanitize::run,
        Some("fuzz") => fuzz::run,
        Some("install-check") => install::run,
        Some("man") => man::run,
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
