//! The benchmark texts, and the baseline that most areas compare with.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The names of the six texts.
pub const TEXTS: [&str; 6] = ["ecoli", "bacteria", "english", "proteins", "sources", "fibonacci"];

pub(crate) fn target_folder() -> PathBuf {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target");
    env::var_os("CARGO_TARGET_DIR").map_or_else(default, PathBuf::from)
}

/// Returns the path of a file that `cargo xtask corpus` laid out, such as `sources.jsonl`.
pub fn file(name: &str) -> PathBuf {
    let folder = env::var_os("SUFFLEX_CORPUS");
    let path = folder.map_or_else(|| target_folder().join("corpus"), PathBuf::from).join(name);
    assert!(path.exists(), "{} is missing: run `cargo xtask corpus`", path.display());
    path
}

/// Loads one of the [`TEXTS`], or `human` or `malaria`.
pub fn text(name: &str) -> Vec<u8> {
    fs::read(file(name)).unwrap_or_else(|error| panic!("cannot read the text {name}: {error}"))
}

/// Loads the text that `cargo xtask bench --input` was given, or else the text `default`. Also
/// returns its name.
pub fn input_or(default: &str) -> (String, Vec<u8>) {
    let Some(path) = env::var_os("SUFFLEX_BENCH_INPUT").map(PathBuf::from) else {
        return (default.to_owned(), text(default));
    };
    let text = fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), text)
}

/// Returns the path of the uncompressed FASTA file `name`, such as `MG1655` or `reads`.
pub fn fasta(name: &str) -> PathBuf {
    file(&format!("{name}.fasta"))
}

/// Returns a path for a benchmark's own file. `cargo xtask bench` removes them after each area.
pub fn scratch(name: &str) -> PathBuf {
    let folder = target_folder().join("bench-scratch");
    fs::create_dir_all(&folder).expect("cannot create the scratch folder");
    folder.join(name)
}

/// Returns libsais's suffix array of `text`, built on one thread.
pub fn libsais_suffix_array(text: &[u8]) -> Vec<i32> {
    let sorter = libsais::SuffixArrayConstruction::for_text(text).in_owned_buffer32();
    sorter.single_threaded().run().expect("libsais failed").into_vec()
}
