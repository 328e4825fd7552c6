//! `cargo xtask sanitize`: the tests of the crates that have `unsafe`, under a memory checker.

use std::fs;

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;
use xshell::{Shell, cmd};

use crate::support::{files_under, has_nightly, host, remaining, root, target};
use crate::workspace::{self, Package};

const VALGRIND: &str = "target.'cfg(unix)'.runner = 'valgrind --quiet --error-exitcode=1'";

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let valgrind = arguments.contains("--valgrind") || !has_nightly(shell);
    let names = remaining(arguments, usize::MAX)?;
    let mut selection: Vec<_> = names.iter().map(|name| format!("--package={name}")).collect();
    if names.is_empty() {
        let mut packages = workspace::packages(shell)?;
        packages.retain(|package| package.is_published() && has_unsafe(package));
        ensure!(!packages.is_empty(), "no crate has unsafe code");
        selection = workspace::selection(&packages);
    }
    let test = ["test", "--tests", "--no-fail-fast"];
    if valgrind {
        let version = cmd!(shell, "valgrind --version").read();
        eprintln!("{}", version.context("install valgrind, or a nightly toolchain")?);
        cmd!(shell, "cargo --config {VALGRIND} {test...} {selection...}").run()?;
    } else {
        // Naming the target keeps the flags from build scripts and macros.
        let (host, folder) = (host(shell)?, target().join("sanitize"));
        cmd!(
            shell,
            "cargo +nightly {test...} {selection...} --target {host} --target-dir {folder}"
        )
        .env("RUSTFLAGS", "-Zsanitizer=address -Cdebuginfo=line-tables-only")
        // Some tests ask for more memory than there is, and expect an error.
        .env("ASAN_OPTIONS", "allocator_may_return_null=1")
        .run()?;
    }
    Ok(())
}

/// The workspace denies `unsafe`, so a crate that has any must allow it somewhere.
fn has_unsafe(package: &Package) -> bool {
    let allows = |source: String| {
        ["allow(unsafe_code", "expect(unsafe_code"].iter().any(|mark| source.contains(mark))
    };
    let files = files_under(&root().join(&package.folder).join("src")).unwrap_or_default();
    files.iter().flat_map(fs::read_to_string).any(allows)
}
