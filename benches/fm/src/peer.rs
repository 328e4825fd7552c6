//! genedex as a command, so that whole processes are compared.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, exit};
use std::{env, fs};

use genedex::{FmIndex, FmIndexConfig, alphabet};
use sufflex_core::complement;

const FLAG: &str = "--genedex";

/// Saves its index of both strands, with its defaults.
pub(crate) fn save(pieces: &[Vec<u8>], path: &Path) {
    let reverse = |piece: &Vec<u8>| piece.iter().rev().map(|&letter| complement(letter)).collect();
    let both = pieces.iter().cloned().chain(pieces.iter().map(reverse));
    let index = FmIndexConfig::<i32>::new().construct_index(both, alphabet::ascii_dna());
    index.save_to_file(path).expect("cannot save genedex's index");
}

/// Returns the command that prints each line of `patterns` with its count.
pub(crate) fn count(index: &Path, patterns: &Path) -> Command {
    let mut command = Command::new(env::current_exe().expect("cannot find this program"));
    command.arg(FLAG).arg(index).arg(patterns);
    command
}

pub(crate) fn serve_if_asked() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if let [flag, index, patterns] = &arguments[..]
        && flag == FLAG
    {
        serve(index, patterns).expect("cannot count");
        exit(0);
    }
}

fn serve(index: &str, patterns: &str) -> io::Result<()> {
    let index = FmIndex::<i32>::load_from_file(index).map_err(io::Error::other)?;
    let (patterns, mut output) =
        (fs::read_to_string(patterns)?, BufWriter::new(io::stdout().lock()));
    for (pattern, count) in
        patterns.lines().zip(index.count_many(patterns.lines().map(str::as_bytes)))
    {
        writeln!(output, "{pattern}\t{count}")?;
    }
    output.flush()
}
