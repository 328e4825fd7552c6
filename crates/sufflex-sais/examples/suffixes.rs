//! Prints the sorted suffixes of the words on the command line, each with its position and LCP.

use sufflex_sais::{Collection, Error, SuffixArrays};

fn main() -> Result<(), Error> {
    let mut words: Vec<String> = std::env::args().skip(1).collect();
    if words.is_empty() {
        words = vec!["banana".into(), "bandana".into()];
    }
    let collection = Collection::from_pieces(words.iter().map(String::as_bytes));
    let arrays = SuffixArrays::new(&collection)?;
    for (&at, common) in arrays.suffixes().iter().zip(arrays.lcp()) {
        println!("{at}\t{common}\t{}", arrays.text().suffix(at as usize).escape_ascii());
    }
    Ok(())
}
