//! `cargo xtask man`: the man pages, from the command line's own definition.

use std::path;

use anyhow::Result;
use pico_args::Arguments;
use xshell::{Shell, cmd};

use crate::support::{remaining, target};

pub(crate) fn run(shell: &Shell, arguments: Arguments) -> Result<()> {
    let named = remaining(arguments, 1)?.pop();
    let folder =
        shell.create_dir(named.map_or_else(|| Ok(target().join("man")), path::absolute)?)?;
    // An example of that crate does the work, so that xtask need not build the command line.
    cmd!(shell, "cargo run --package sufflex-cli --example man -- {folder}").run()?;
    eprintln!("Read them with: man -l {}", folder.join("sufflex.1").display());
    Ok(())
}
