//! `cargo xtask bench`: runs the areas under `benches/`, and keeps their tables beside them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;
use xshell::{Shell, cmd};

use crate::corpus;
use crate::support::{remaining, target};
use crate::workspace::{self, Package};

const SCALE: &str = "scale";
/// The area that holds the criterion benches, so that criterion is compiled once.
const MICRO: &str = "bench-traits";

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let (write, cpu) = (arguments.contains("--write"), arguments.contains("--cpu"));
    let (build_only, is_micro) = (arguments.contains("--build"), arguments.contains("--micro"));
    let filters: Vec<String> = arguments.values_from_str("--only")?;
    let rounds: Option<usize> = arguments.opt_value_from_str("--rounds")?;
    let input: Option<PathBuf> = arguments.opt_value_from_str("--input")?;
    let names = remaining(arguments, usize::MAX)?;
    ensure!(!write || filters.is_empty(), "--write replaces whole tables, so it excludes --only");
    ensure!(
        !write || input.is_none(),
        "--write keeps the usual texts' tables: it excludes --input"
    );
    let is_plain = names.is_empty() && !write && !cpu && rounds.is_none();
    ensure!(!is_micro || is_plain, "--micro takes no area, --write, --cpu or --rounds");
    let areas = select(workspace::packages(shell)?, &names, input.is_some())?;

    let folder = shell.create_temp_dir()?;
    let _texts = match input {
        Some(path) => shell.push_env("SUFFLEX_BENCH_INPUT", lay_out(shell, &path, folder.path())?),
        None => {
            corpus::ensure_present(shell)?;
            shell.push_env("SUFFLEX_CORPUS", corpus::folder()?)
        }
    };
    if is_micro {
        return micro(shell, &filters, build_only);
    }
    build(shell, &areas)?;
    if build_only {
        return Ok(());
    }
    let mut options: Vec<_> = filters.into_iter().flat_map(|f| ["--only".into(), f]).collect();
    options.extend(rounds.into_iter().flat_map(|n| ["--rounds".into(), n.to_string()]));
    options.extend(cpu.then(|| "--cpu".into()));
    measure(shell, &areas, &options, write)
}

/// Writes the symbols of a user's file into `folder`, and returns where.
fn lay_out(shell: &Shell, path: &Path, folder: &Path) -> Result<PathBuf> {
    let mut text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    if text.starts_with(b"\x1f\x8b") {
        text = cmd!(shell, "gzip -dc").stdin(text).output()?.stdout;
    }
    if text.starts_with(b">") {
        text = corpus::sequences(&text).concat();
    }
    let (len, name) = (text.len(), path.display());
    ensure!(len >= 100, "{name} has {len} symbols, and a benchmark needs at least 100");
    let copy = folder.join(path.file_name().context("the input is not a file")?);
    shell.write_file(&copy, text)?;
    Ok(copy)
}

/// Runs the criterion benches whose names match one of `filters`, or all.
fn micro(shell: &Shell, filters: &[String], build_only: bool) -> Result<()> {
    let no_run = build_only.then_some("--no-run");
    let filter = (!filters.is_empty()).then(|| filters.join("|"));
    let command = cmd!(shell, "cargo bench -p {MICRO} --bench micro {no_run...} -- {filter...}");
    Ok(command.env("CARGO_ENCODED_RUSTFLAGS", "").run()?)
}

/// `cargo xtask scale`: the one area that is too large to run with the others.
pub(crate) fn scale(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let write = arguments.contains("--write");
    let letters: Option<usize> = arguments.opt_value_from_str("--letters")?;
    remaining(arguments, 0)?;
    let _letters = letters.map(|n| shell.push_env("SUFFLEX_SCALE_LETTERS", n.to_string()));
    let areas = select(workspace::packages(shell)?, &[SCALE.to_owned()], false)?;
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
            write_block(shell, package, &block)?;
        }
    }
    ensure!(failed.is_empty(), "these areas failed: {}", failed.join(", "));
    Ok(())
}

fn area(package: &Package) -> &str {
    package.name.trim_start_matches("bench-")
}

fn select(mut packages: Vec<Package>, names: &[String], has_input: bool) -> Result<Vec<Package>> {
    packages
        .retain(|package| package.is_bench_area() && (!has_input || package.bench_needs("input")));
    let which = if has_input { " that takes --input" } else { "" };
    let known: Vec<_> = packages.iter().map(area).collect();
    for name in names {
        ensure!(
            known.contains(&&**name),
            "no area `{name}`{which}; there are: {}",
            known.join(", ")
        );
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

/// Puts `block` between the marks of an area in its README.
fn write_block(shell: &Shell, package: &Package, block: &str) -> Result<()> {
    let (path, name) = (package.folder.join("README.md"), area(package));
    let exists = shell.path_exists(&path);
    let page = if exists { shell.read_file(&path)? } else { format!("# {name}\n") };
    let page = with_block(&page, name, block).with_context(|| path.display().to_string())?;
    Ok(shell.write_file(path, page)?)
}

fn with_block(page: &str, name: &str, block: &str) -> Result<String> {
    let (open, close) = (format!("<!-- bench {name} -->"), format!("<!-- /bench {name} -->"));
    let Some((before, rest)) = page.split_once(&open) else {
        return Ok(format!("{page}\n{open}\n{block}{close}\n"));
    };
    let (_, after) = rest.split_once(&close).with_context(|| format!("the page lacks {close}"))?;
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
