//! Prints the name and the letters of each record in the given files, or in standard input.
//!
//! `cargo run -p sufflex-corpus --example records -- [FORMAT] [--summary] FILE...`

use std::error::Error;
use std::io::{BufWriter, Write};
use std::process::ExitCode;

use sufflex_corpus::{Context, Corpus, Escaped, ReadOptions, Source};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let (mut options, mut sources, mut only_summary) = (ReadOptions::default(), Vec::new(), false);
    for argument in std::env::args_os().skip(1) {
        match argument.to_string_lossy().parse() {
            Ok(format) => options.format = Some(format),
            Err(_) if argument == "--summary" => only_summary = true,
            Err(_) => sources.push(Source::Path(argument.into())),
        }
    }
    if sources.is_empty() {
        sources.push(Source::Stdin);
    }
    let corpus = Corpus::read(&sources, &options, &Context::default().with_threads(0))?;
    for warning in corpus.warnings() {
        eprintln!("warning: {warning}");
    }
    let mut out = BufWriter::new(std::io::stdout().lock());
    writeln!(out, "{}", corpus.summary())?;
    for record in (0..corpus.record_count()).take_while(|_| !only_summary) {
        let letters = corpus.letters(corpus.range(record));
        writeln!(out, "{}\t{}", Escaped(corpus.name(record)), Escaped(&letters))?;
    }
    Ok(out.flush()?)
}
