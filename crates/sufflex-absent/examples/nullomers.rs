//! Prints the shortest DNA words that a sequence lacks, and one for each of its halves.

use sufflex_absent::{Context, Letters, MinimalFragments, ShortestAbsent, ShortestAbsentWords};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let dna = std::env::args().nth(1).unwrap_or_else(|| "AACAGATCCGCTGGTTA".to_owned());
    let (letters, context) = (Letters::new(b"ACGT")?, Context::default());

    let words = ShortestAbsentWords::new(dna.as_str(), &letters, &context)?;
    println!("{} absent words of length {}:", words.count(), words.word_len());
    for word in words.iter().take(10) {
        println!("  {}", word.escape_ascii());
    }
    let fragments = MinimalFragments::new(dna.as_str(), &letters, &context)?;
    for half in [0..dna.len() / 2, dna.len() / 2..dna.len()] {
        let word = fragments.shortest_absent(half.clone()).to_vec();
        println!("{half:?} lacks {}", word.escape_ascii());
    }
    Ok(())
}
