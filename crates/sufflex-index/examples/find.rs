//! Prints the sites of a pattern in a file or a saved index:
//! `cargo run --example find -- genome.fasta GATTACA`.

use sufflex_core::Context;
use sufflex_corpus::{Escaped, ReadOptions, Source, Strands};
use sufflex_index::{Error, Index, is_index};

fn main() -> Result<(), Error> {
    let context = Context::default();
    let mut arguments = std::env::args().skip(1);
    let read = |source| Index::read(&[source], &ReadOptions::default(), &context);
    let index = match arguments.next() {
        Some(path) if is_index(&path) => Index::open(path)?,
        Some(path) => read(Source::Path(path.into()))?,
        None => read(Source::Literal(b"GATTACATTACA".to_vec()))?,
    };
    let pattern = arguments.next().unwrap_or_else(|| "ATTACA".to_owned());
    for site in index.find(pattern.as_bytes(), Strands::Both, None, &context)? {
        let name = Escaped(index.name(site.record)?);
        println!("{name}\t{}\t{}\t{}", site.start, site.end, site.strand);
    }
    Ok(())
}
