//! `cargo xtask install-check`: installs in each supported way, and runs the result elsewhere.

use std::path::Path;

use anyhow::{Result, ensure};
use pico_args::Arguments;
use sufflex_testkit::{Rng, words};
use xshell::{Cmd, Shell, cmd};

use crate::steps::Steps;
use crate::support::{quick_build, remaining, root, target};
use crate::workspace::{self, Package};
use crate::{layers, readme};

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let installs = !arguments.contains("--alone");
    remaining(arguments, 0)?;
    let mut steps = Steps::default();
    add_some_steps(shell, installs, &mut steps)?;
    steps.finish()
}

pub(crate) fn add_steps(shell: &Shell, steps: &mut Steps) -> Result<()> {
    add_some_steps(shell, true, steps)
}

fn add_some_steps(shell: &Shell, installs: bool, steps: &mut Steps) -> Result<()> {
    let mut packages = workspace::packages(shell)?;
    packages.retain(|package| package.is_published());
    let temporary = shell.create_temp_dir()?;
    let _outside = shell.push_dir(temporary.path());
    let crates = temporary.path().join("crates");

    if installs {
        steps.run("cargo install --path", || {
            let folder = root().join("crates/sufflex-cli");
            install(shell, "path", |cargo| cargo.args(["--locked", "--path"]).arg(folder))
        });
        steps.run("cargo install --git, of the last commit", || {
            let url = format!("file://{}", root().display());
            install(shell, "git", |cargo| cargo.args(["--locked", "--git", &url, "sufflex-cli"]))
        });
    }
    if !steps.run("cargo package", || unpack_packages(shell, &packages, &crates)) {
        return Ok(());
    }
    let _inside = shell.push_dir(&crates);
    if installs {
        steps.run("cargo install, of the packaged crates", || {
            install(shell, "packaged", |cargo| cargo.args(["--path", "sufflex-cli"]))
        });
    }
    for package in packages.iter().filter(|package| layers::is_algorithm_crate(package)) {
        steps.run(&format!("a project on {} alone", package.name), || alone(shell, package));
    }
    Ok(())
}

fn cargo(shell: &Shell) -> Cmd<'_> {
    cmd!(shell, "cargo --quiet").envs(quick_build())
}

fn install<'a>(shell: &'a Shell, name: &str, from: impl FnOnce(Cmd<'a>) -> Cmd<'a>) -> Result<()> {
    let prefix = shell.create_dir(name)?;
    from(cargo(shell).args(["install", "--debug", "--root"]).arg(&prefix)).run()?;
    let _inside = shell.push_dir(&prefix);
    main_job(shell, &prefix.join("bin/sufflex"))
}

/// Indexes a small genome, finds a word of it, and writes its report.
fn main_job(shell: &Shell, sufflex: &Path) -> Result<()> {
    let letters = String::from_utf8(words::random(&mut Rng::new(1), b"ACGT", 5000))?;
    let word = &letters[1000..1030];
    shell.write_file("genome.fa", format!(">chr1\n{letters}\n"))?;
    cmd!(shell, "gzip genome.fa").run()?;
    cmd!(shell, "{sufflex} index genome.fa.gz -o genome.sfx").run()?;
    let rows = cmd!(shell, "{sufflex} find genome.sfx -p {word}").read()?;
    ensure!(rows == format!("chr1\t1000\t1030\t{word}\t0\t+"), "`find` printed {rows:?}");
    cmd!(shell, "{sufflex} report genome.sfx -o genome.html").run()?;
    ensure!(shell.read_file("genome.html")?.contains("chr1"), "the report lacks the record");
    Ok(())
}

/// Packages the workspace, and makes the unpacked crates stand in for the registry's in `folder`.
fn unpack_packages(shell: &Shell, packages: &[Package], folder: &Path) -> Result<()> {
    let _inside = shell.push_dir(root());
    // The steps that follow build the crates, which is all that Cargo's own check would do.
    let options = ["package", "--no-verify", "--allow-dirty"];
    cargo(shell).args(options).args(workspace::selection(packages)).run()?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    for package in packages {
        let (name, version) = (&package.name, package.version());
        let archive = target().join(format!("install/package/{name}-{version}.crate"));
        let unpacked = shell.create_dir(folder.join(name))?;
        // An archive's files have one fixed time, so without `-m` Cargo would keep an old build.
        cmd!(shell, "tar -xmzf {archive} -C {unpacked} --strip-components=1").quiet().run()?;
        patches += &format!("{name} = {{ path = \"{name}\" }}\n");
    }
    Ok(shell.write_file(folder.join(".cargo/config.toml"), patches)?)
}

/// Runs the examples of the README and of `examples/` in a project whose only dependency is
/// `package`. Each crate has a project of its own, or Cargo would lend it its neighbours' features.
fn alone(shell: &Shell, package: &Package) -> Result<()> {
    let name = &package.name;
    let mut programs = Vec::new();
    for (number, example) in (1..).zip(readme::examples(shell, package)?) {
        let has_main = example.contains("fn main(");
        let source = if has_main { example } else { format!("fn main() {{\n{example}}}\n") };
        programs.push((format!("{name}-readme-{number}"), source));
    }
    ensure!(!programs.is_empty(), "the README of {name} has no example");
    let examples = Path::new(name).join("examples");
    if shell.path_exists(&examples) {
        for file in shell.read_dir(examples)? {
            let stem = file.file_stem().unwrap_or_default().display();
            programs.push((format!("{name}-{stem}"), shell.read_file(&file)?));
        }
    }

    let _inside = shell.push_dir(shell.create_dir(format!("on-{name}"))?);
    let head = format!("[package]\nname = \"on-{name}\"\nedition = \"2024\"");
    shell.write_file("Cargo.toml", format!("{head}\n\n[dependencies]\n{name} = \"*\"\n"))?;
    for (program, source) in &programs {
        shell.write_file(format!("src/bin/{program}.rs"), source)?;
    }
    let tree = cmd!(shell, "cargo tree --quiet --prefix none").read()?;
    let heavy = layers::heavy_crates(&tree);
    ensure!(heavy.is_empty(), "{name} alone pulls in {}", heavy.join(", "));
    cargo(shell).arg("build").run()?;
    for (program, _) in &programs {
        cargo(shell).args(["run", "--bin", program]).ignore_stdout().run()?;
    }
    Ok(())
}
