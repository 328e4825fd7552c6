//! Finds a word in `banana`: `cargo run --example search -- ana`.

use sufflex_intervals::Search;

fn main() -> Result<(), sufflex_core::Error> {
    let pattern = std::env::args().nth(1).unwrap_or_else(|| "ana".to_owned());
    let search = Search::new("banana", &[5u32, 3, 1, 0, 4, 2])?;
    println!("{pattern} starts at {:?}", search.occurrences(pattern.as_bytes()));
    Ok(())
}
