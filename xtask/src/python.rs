//! The Python package, installed in a virtual environment under the target folder.

use std::env;
use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{PushEnv, Shell, cmd};

use crate::support::{quick_build, root, target};

pub(crate) const PACKAGE: &str = "sufflex-python";
pub(crate) const FOLDER: &str = "crates/sufflex-python";

/// Prints a wheel's name, and its files with their checksums. Some hold the time of the build.
const LIST_WHEEL: &str = "import os, sys, zipfile
print(os.path.basename(sys.argv[1]))
for file in sorted(zipfile.ZipFile(sys.argv[1]).infolist(), key=lambda file: file.filename):
    if '/sboms/' not in file.filename and not file.filename.endswith('/RECORD'):
        print(file.filename, file.CRC)";

/// Builds and installs the package with its test extra. Returns the guard of the environment's PATH.
pub(crate) fn install(shell: &Shell) -> Result<PushEnv<'_>> {
    let venv = target().join("venv");
    if !venv.join("bin/pip").exists() {
        cmd!(shell, "python3 -m venv --clear {venv}").run()?;
    }
    let path = shell.var_os("PATH").unwrap_or_default();
    let path = env::join_paths([venv.join("bin")].into_iter().chain(env::split_paths(&path)))?;
    let active = shell.push_env("PATH", path);
    let pip = || cmd!(shell, "python -m pip install --quiet --disable-pip-version-check");
    pip().args(["maturin", "mypy", "ruff"]).run()?;
    // An isolated build has a new interpreter path each time, for which pyo3 is compiled again.
    pip()
        .args(["--no-build-isolation", &format!("./{FOLDER}[test]")])
        .env("MATURIN_PEP517_ARGS", "--profile dev")
        .envs(quick_build())
        .run()?;
    Ok(active)
}

/// Builds a wheel from each of the two `pyproject.toml`, out of what `install` compiled. They must
/// be the same, manylinux on Linux, and hold the licences.
fn check_wheels(shell: &Shell) -> Result<()> {
    let scratch = shell.create_temp_dir()?;
    let listing = |folder: &Path, name: &str| -> Result<String> {
        let (_inside, out) = (shell.push_dir(folder), scratch.path().join(name));
        let build = cmd!(shell, "maturin build --quiet --profile dev --interpreter python");
        build.arg("--out").arg(&out).envs(quick_build()).run()?;
        let wheels = shell.read_dir(out)?;
        Ok(cmd!(shell, "python -c {LIST_WHEEL} {wheels...}").quiet().read()?)
    };
    let (inner, outer) = (listing(&root().join(FOLDER), "inner")?, listing(root(), "outer")?);
    ensure!(inner == outer, "the two pyproject.toml give different wheels:\n{inner}\n\n{outer}");
    let platform = if cfg!(target_os = "linux") { "abi3-manylinux" } else { "abi3" };
    for part in [platform, "licenses/LICENSE-MIT", "licenses/LICENSE-APACHE", "sufflex/py.typed"] {
        ensure!(outer.contains(part), "the wheel lacks {part}:\n{outer}");
    }
    Ok(())
}

/// Runs ruff on all Python and mypy on the package's source, and checks the wheels.
pub(crate) fn check(shell: &Shell) -> Result<()> {
    let _active = install(shell)?;
    check_wheels(shell)?;
    cmd!(shell, "ruff check --no-cache .").run()?;
    cmd!(shell, "ruff format --check --no-cache .").run()?;
    let (_inside, cache) = (shell.push_dir(FOLDER), target().join("mypy"));
    Ok(cmd!(shell, "mypy --cache-dir {cache} python/sufflex").run()?)
}

/// Runs pytest against the installed package, beside the binary that the Rust tests built.
pub(crate) fn test(shell: &Shell) -> Result<()> {
    let _active = install(shell)?;
    let _inside = shell.push_dir(FOLDER);
    let pytest = cmd!(shell, "pytest --quiet -p no:cacheprovider");
    Ok(pytest.env("SUFFLEX_BIN", target().join("debug/sufflex")).run()?)
}
