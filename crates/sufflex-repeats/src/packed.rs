//! Questions on words of DNA that fit a machine word, which need no suffix array.

mod counts;
mod markers;
mod words;

pub use counts::dna_word_counts;
pub use markers::dna_marker_regions;
pub use words::DnaWords;
