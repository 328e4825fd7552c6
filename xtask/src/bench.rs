//! `cargo xtask bench`: runs the areas under `benches/`, and keeps their tables in the docs.

use std::process::{Command, Stdio};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;
use xshell::{Shell, cmd};

use crate::corpus;
use crate::support::{remaining, target};
use crate::workspace::{self, Package};

const PAGE: &str = "docs/performance.md";
const SCALE: &str = "scale";

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let (write, cpu) = (arguments.contains("--write"), arguments.contains("--cpu"));
    let build_only = arguments.contains("--build");
    let filters: Vec<String> = arguments.values_from_str("--only")?;
    let rounds: Option<usize> = arguments.opt_value_from_str("--rounds")?;
    let areas = select(workspace::packages(shell)?, &remaining(arguments, usize::MAX)?)?;
    ensure!(!write || filters.is_empty(), "--write replaces whole tables, so it excludes --only");

    let mut options: Vec<_> = filters.into_iter().flat_map(|f| ["--only".into(), f]).collect();
    options.extend(rounds.into_iter().flat_map(|n| ["--rounds".into(), n.to_string()]));
    options.extend(cpu.then(|| "--cpu".into()));

    corpus::ensure_present(shell)?;
    build(shell, &areas)?;
    if build_only {
        return Ok(());
    }
    let _corpus = shell.push_env("SUFFLEX_CORPUS", corpus::folder()?);
    measure(shell, &areas, &options, write)
}

/// `cargo xtask scale`: the one area that is too large to run with the others.
pub(crate) fn scale(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let write = arguments.contains("--write");
    let letters: Option<usize> = arguments.opt_value_from_str("--letters")?;
    remaining(arguments, 0)?;
    let _letters = letters.map(|n| shell.push_env("SUFFLEX_SCALE_LETTERS", n.to_string()));
    let areas = select(workspace::packages(shell)?, &[SCALE.to_owned()])?;
    build(shell, &areas)?;
    measure(shell, &areas, &[], write)
}

fn measure(shell: &Shell, areas: &[Package], options: &[String], write: bool) -> Result<()> {
    let clock = if options.iter().any(|option| option == "--cpu") { "CPU" } else { "wall" };
    let machine = machine(shell)?;
    let mut failed = Vec::new();
    for package in areas {
        let (area, program) = (area(package), target().join("release").join(&package.name));
        eprintln!("== {area}");
        let mut command = Command::from(shell.cmd(program).args(options));
        let output = command.stderr(Stdio::inherit()).output()?;
        shell.remove_path(target().join("bench-scratch"))?;
        let tables = String::from_utf8_lossy(&output.stdout);
        let chore = if area == SCALE { "" } else { "bench " };
        let block = format!("{tables}`cargo xtask {chore}{area}`: {clock} time on {machine}.\n");
        println!("{block}");
        if !output.status.success() {
            failed.push(area);
        } else if write {
            write_block(shell, area, &block)?;
        }
    }
    ensure!(failed.is_empty(), "these areas failed: {}", failed.join(", "));
    Ok(())
}

fn area(package: &Package) -> &str {
    package.name.trim_start_matches("bench-")
}

fn select(mut packages: Vec<Package>, names: &[String]) -> Result<Vec<Package>> {
    packages.retain(Package::is_bench_area);
    let known: Vec<_> = packages.iter().map(area).collect();
    for name in names {
        ensure!(known.contains(&&**name), "no area `{name}`; there are: {}", known.join(", "));
    }
    packages.retain(|package| match names {
        [] => area(package) != SCALE,
        _ => names.iter().any(|name| name == area(package)),
    });
    Ok(packages)
}

/// Builds each package by itself, so that no area's features reach another area or the binary.
fn build(shell: &Shell, areas: &[Package]) -> Result<()> {
    let needs_binary = areas.iter().any(|package| package.bench_needs("cli"));
    let binary = (needs_binary && shell.var_os("SUFFLEX_BIN").is_none()).then_some("sufflex-cli");
    for name in binary.into_iter().chain(areas.iter().map(|package| &*package.name)) {
        // The empty flags override a `target-cpu` from the environment or from Cargo's settings.
        cmd!(shell, "cargo build --release -p {name}").env("CARGO_ENCODED_RUSTFLAGS", "").run()?;
    }
    Ok(())
}

/// Names the processor, the number of cores and the compiler.
fn machine(shell: &Shell) -> Result<String> {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let line = info.lines().find(|line| line.starts_with("model name"));
    let model = line.and_then(|line| line.split_once(": ")).map(|(_, model)| model);
    let compiler = cmd!(shell, "rustc --version").read()?;
    let compiler = compiler.split(" (").next().unwrap_or_default();
    let cores = thread::available_parallelism()?;
    Ok(format!("{}, {cores} cores, {compiler}", model.unwrap_or(std::env::consts::ARCH)))
}

/// Puts `block` between the marks of `name` in the performance page.
fn write_block(shell: &Shell, name: &str, block: &str) -> Result<()> {
    let exists = shell.path_exists(PAGE);
    let page = if exists { shell.read_file(PAGE)? } else { "# Performance\n".to_owned() };
    Ok(shell.write_file(PAGE, with_block(&page, name, block)?)?)
}

fn with_block(page: &str, name: &str, block: &str) -> Result<String> {
    let (open, close) = (format!("<!-- bench {name} -->"), format!("<!-- /bench {name} -->"));
    let Some((before, rest)) = page.split_once(&open) else {
        return Ok(format!("{page}\n{open}\n{block}{close}\n"));
    };
    let (_, after) = rest.split_once(&close).with_context(|| format!("{PAGE} lacks {close}"))?;
    Ok(format!("{before}{open}\n{block}{close}{after}"))
}

#[cfg(test)]
mod tests {
    use super::with_block;

    #[test]
    fn a_block_is_appended_once_and_then_replaced() {
        let page = with_block("Prose.\n", "sort", "old\n").unwrap() + "More.\n";
        assert_eq!(
            with_block(&page, "sort", "new\n").unwrap(),
            "Prose.\n\n<!-- bench sort -->\nnew\n<!-- /bench sort -->\nMore.\n"
        );
        assert!(with_block("<!-- bench sort -->\nProse.", "sort", "").is_err());
    }
}
