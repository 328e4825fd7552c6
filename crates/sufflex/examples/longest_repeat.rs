//! Prints the longest repeat of the files that are given as arguments, or of a short word.

use sufflex::Context;
use sufflex::corpus::{ReadOptions, Source};
use sufflex::index::Index;

fn main() -> Result<(), sufflex::query::Error> {
    let mut sources: Vec<_> =
        std::env::args_os().skip(1).map(|path| Source::Path(path.into())).collect();
    if sources.is_empty() {
        sources.push(Source::Literal(b"mississippi".to_vec()));
    }
    let context = Context::default().with_threads(0);
    let index = Index::read(&sources, &ReadOptions::default(), &context)?;
    println!(
        "the longest repeat has {} letters",
        sufflex::query::stats(&index, &context)?.longest_repeat
    );
    Ok(())
}
