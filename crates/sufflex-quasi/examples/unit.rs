//! Prints the repeating unit of a word: `cargo run -p sufflex-quasi --example unit -- WORD`.

use sufflex_quasi::{Context, Error};

fn main() -> Result<(), Error> {
    let word = std::env::args().nth(1).unwrap_or_else(|| "CAGACAGACACAGACAGACAGACACAG".to_owned());
    let letters: Vec<u32> = word.chars().map(u32::from).collect();
    let found = sufflex_quasi::quasiperiods(&letters, &Context::default())?;
    let seed: String = word.chars().take(found.seed.end).skip(found.seed.start).collect();
    println!("period {}, shortest cover {}, shortest seed {seed}", found.period, found.cover);
    Ok(())
}
