//! A scratch folder to run the binary in.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

pub(crate) struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a bash script with `sufflex` on its path. A failure inside a pipe fails the pipe.
    pub(crate) fn shell(&self, script: &str) -> Outcome {
        let binary = Path::new(env!("CARGO_BIN_EXE_sufflex"));
        let path = format!("{}:{}", binary.parent().unwrap().display(), env::var("PATH").unwrap());
        self.capture(Command::new("bash").args(["-o", "pipefail", "-c", script]).env("PATH", path))
    }

    /// Runs the binary with `arguments`, split at white space.
    pub(crate) fn run(&self, arguments: &str) -> Outcome {
        self.capture(Command::new(env!("CARGO_BIN_EXE_sufflex")).args(arguments.split_whitespace()))
    }

    /// Returns the rows of a run that must succeed, with a space for each tab.
    #[track_caller]
    pub(crate) fn rows(&self, arguments: &str) -> Vec<String> {
        self.run(arguments).rows()
    }

    /// Asserts that a run writes no row, exits with `code` and names `cause`.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, code: i32, cause: &str) {
        self.run(arguments).failed(code, cause);
    }

    fn capture(&self, command: &mut Command) -> Outcome {
        let output = command.current_dir(&self.0).stdin(Stdio::null()).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Outcome {
    #[track_caller]
    pub(crate) fn rows(&self) -> Vec<String> {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout.lines().map(|row| row.replace('\t', " ")).collect()
    }

    #[track_caller]
    pub(crate) fn failed(&self, code: i32, cause: &str) {
        assert!(
            self.code == Some(code) && self.stdout.is_empty() && self.stderr.contains(cause),
            "{self:?}"
        );
    }
}

/// Returns the path of a file that `cargo xtask corpus` laid out, such as `MG1655.fasta`.
pub(crate) fn corpus(name: &str) -> String {
    format!("{}/{name}", env::var("SUFFLEX_CORPUS").expect("run `cargo xtask test --all`"))
}

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}
