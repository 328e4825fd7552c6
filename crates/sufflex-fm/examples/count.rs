//! Counts the words given as arguments in a text that repeats itself, and tells the index's size.

use sufflex_fm::{Error, FmIndex};

fn main() -> Result<(), Error> {
    let text = "how much wood would a woodchuck chuck ".repeat(10_000);
    let index = FmIndex::new(text.as_str())?;
    println!("{} letters in {} bytes, {:?}", text.len(), index.size_in_bytes(), index.form());
    for word in std::env::args().skip(1) {
        println!("{word}\t{}", index.count(&word));
    }
    Ok(())
}
