//! `cargo xtask check`: what can be checked without running the product.

use anyhow::Result;
use pico_args::Arguments;
use xshell::{Shell, cmd};

use crate::steps::Steps;
use crate::support::remaining;
use crate::workspace::{self, Package};
use crate::{cycles, layers, publishing, python};

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let all = arguments.contains("--all");
    remaining(arguments, 0)?;
    let members = workspace::packages(shell)?;
    // Even a check of the Python module needs an interpreter.
    let packages: Vec<_> = members.iter().filter(|p| all || p.name != python::PACKAGE).collect();
    let crates: Vec<_> = packages.iter().copied().filter(|p| p.is_product()).collect();

    let mut steps = Steps::default();
    steps.run("rustfmt", || {
        cmd!(shell, "cargo fmt --all --check").run()?;
        Ok(cmd!(shell, "cargo fmt --check --manifest-path fuzz/Cargo.toml").run()?)
    });
    steps.run("layers", || layers::check(shell, &members));
    steps.run("import cycles", || cycles::check(shell, &members));
    steps.run("ready to publish", || publishing::check(shell, &members));
    steps.run("clippy", || {
        let selection = workspace::selection(packages.iter().copied());
        let options = ["--all-targets", "--all-features", "--keep-going"];
        Ok(cmd!(shell, "cargo clippy {options...} {selection...} -- -D warnings").run()?)
    });
    steps.run("rustdoc", || {
        let selection = workspace::selection(crates.iter().copied().filter(|p| p.is_published()));
        let command = cmd!(shell, "cargo doc --lib --no-deps --all-features --keep-going");
        Ok(command.args(selection).env("RUSTDOCFLAGS", "-D warnings").run()?)
    });
    steps.run("each crate alone", || crates.iter().try_for_each(|package| alone(shell, package)));
    if all && shell.path_exists(python::FOLDER) {
        steps.run("ruff and mypy", || python::check(shell));
    }
    steps.finish()
}

/// Checks a crate without the features that its neighbours turn on, and then without its own.
fn alone(shell: &Shell, package: &Package) -> Result<()> {
    let name = &package.name;
    cmd!(shell, "cargo check --quiet --package {name}").run()?;
    if package.has_default_features() {
        cmd!(shell, "cargo check --quiet --package {name} --no-default-features").run()?;
    }
    Ok(())
}
