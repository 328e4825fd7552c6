//! Finds a word in `banana`: `cargo run --example search -- ana`.

use sufflex_intervals::{Error, SuffixIndex};

fn main() -> Result<(), Error> {
    let pattern = std::env::args().nth(1).unwrap_or_else(|| "ana".to_owned());
    let index = SuffixIndex::new("banana")?;
    println!("{pattern} starts at {:?}", index.occurrences(&pattern));
    Ok(())
}
