//! Keeping glibc's allocator inside a limit on address space.

use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{env, fs};

const SETTING: &str = "MALLOC_ARENA_MAX";

/// glibc reserves 64 MiB of address space for each thread that allocates, which no estimate can
/// foresee. It reads the setting that prevents this only at start, so under `ulimit -v` the
/// program replaces itself once.
pub(crate) fn restart_with_one_if_limited() {
    let limits = fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let limit = limits.lines().find_map(|line| line.strip_prefix("Max address space"));
    let is_limited = limit.is_some_and(|limit| !limit.trim_start().starts_with("unlimited"));
    if let (true, None, Ok(program)) = (is_limited, env::var_os(SETTING), env::current_exe()) {
        // If this fails, the work goes on as it is.
        let _ = Command::new(program).args(env::args_os().skip(1)).env(SETTING, "1").exec();
    }
}
