//! Prints the report on the files that are given as arguments, or on standard input.

use sufflex_report::{Context, Error, Index, ReadOptions, Source, Strands};

fn main() -> Result<(), Error> {
    let mut sources: Vec<_> =
        std::env::args_os().skip(1).map(|path| Source::Path(path.into())).collect();
    if sources.is_empty() {
        sources.push(Source::Stdin);
    }
    let context = Context::default();
    let index = Index::read(&sources, &ReadOptions::default(), &context)?;
    print!("{}", sufflex_report::report(&index, Strands::Both, &context)?);
    Ok(())
}
