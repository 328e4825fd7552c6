//! `cargo xtask fuzz`: coverage-guided fuzzing with libFuzzer, of the targets in `fuzz/`.

use anyhow::{Result, ensure};
use pico_args::Arguments;
use xshell::{Shell, cmd};

use crate::steps::Steps;
use crate::support::{has_nightly, host, remaining, target};

/// The instrumentation that libFuzzer reads. The stable compiler has all of it.
const COVERAGE: &str = "-Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let seconds: u32 = arguments.opt_value_from_str("--seconds")?.unwrap_or(60);
    let sanitize = arguments.contains("--sanitize");
    let mut names = remaining(arguments, usize::MAX)?;
    ensure!(seconds > 0, "--seconds must be at least 1");
    ensure!(!sanitize || has_nightly(shell), "--sanitize needs a nightly toolchain");
    let sources = shell.read_dir("fuzz/src/bin")?;
    let known: Vec<_> = sources.iter().filter_map(|path| path.file_stem()?.to_str()).collect();
    for name in &names {
        ensure!(known.contains(&&**name), "no target `{name}`; there are: {}", known.join(", "));
    }
    if names.is_empty() {
        names.extend(known.into_iter().map(str::to_owned));
    }

    // The fuzzers get the versions that the workspace has locked.
    shell.copy_file("Cargo.lock", "fuzz/Cargo.lock")?;
    let (host, work) = (host(shell)?, target().join("fuzz"));
    let build = work.join(if sanitize { "sanitized" } else { "build" });
    let (toolchain, sanitizer) = sanitize.then_some(("+nightly", "-Zsanitizer=address")).unzip();
    cmd!(shell, "cargo {toolchain...} build --manifest-path fuzz/Cargo.toml")
        .args(["--target", &host])
        .env("CARGO_TARGET_DIR", &build)
        .env("RUSTFLAGS", format!("{COVERAGE} {}", sanitizer.unwrap_or_default()))
        .run()?;

    let mut steps = Steps::default();
    for name in &names {
        let program = build.join(&host).join("debug").join(name);
        let inputs = shell.create_dir(work.join("inputs").join(name))?;
        let faults = shell.create_dir(work.join("faults"))?.join(format!("{name}-"));
        let seconds = seconds.to_string();
        steps.run(name, || {
            let fuzzer = cmd!(shell, "{program} {inputs} -artifact_prefix={faults}")
                .args([&format!("-max_total_time={seconds}"), "-timeout=20", "-max_len=16384"])
                .args(["-verbosity=0", "-print_final_stats=1"]);
            Ok(fuzzer.env("SUFFLEX_FUZZ_SEEDS", &inputs).run()?)
        });
    }
    steps.finish()
}
