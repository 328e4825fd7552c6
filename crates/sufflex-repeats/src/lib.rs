#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod attractor;
mod close;
mod complexity;
mod covering;
mod earlier_factors;
mod frequent;
mod lpf;
mod markers;
mod matches;
mod matrix;
mod maximal;
mod multi_mums;
mod nodes;
mod of_text;
mod packed;
mod pairs;
mod rotation;
mod runs;
mod scan;
mod sources;
mod spread;
mod tally;
mod unique;

pub use attractor::unattracted_factor;
pub use close::{close_inverted_pairs, close_pairs};
pub use complexity::{Delta, delta, distinct_factors, distinct_factors_by_len};
pub use covering::{PositionFactors, factors_at};
pub use earlier_factors::{
    non_overlapping_lpf_array, reversed_lpf_array, reversed_lpf_array_with_sorter,
};
pub use frequent::{Factors, frequent_factors, frequent_words, kmer_counts};
pub use lpf::{Phrase, lcp_into_lpf, lpf_array, lpf_array_by_peaks, lz77};
pub use markers::{Targets, marker_regions, minimal_markers};
pub use matches::{join, longest_common_substring, maximal_unique_matches};
pub use matrix::{SharedWords, shared_words};
pub use maximal::{Repeat, maximal_repeats, repeated_regions, supermaximal_repeats};
pub use multi_mums::multi_mums;
pub use of_text::{
    longest_common_substring_of, longest_repeat, longest_repeat_of, maximal_matches_of,
    maximal_pairs_of,
};
pub use packed::{DnaWords, dna_marker_regions, dna_word_counts};
pub use pairs::{Pair, count_maximal_matches, count_maximal_pairs, maximal_matches, maximal_pairs};
pub use rotation::least_rotation;
pub use runs::{Run, longest_prefix_tandem, runs};
pub use sources::Sources;
pub use spread::factors_with_sources;
pub use unique::{minimal_unique, shortest_unique, shortest_unique_len, unique_lens};

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error, ErrorKind, LcpAccess, Position, Progress, SuffixView, Symbol, Text,
};
pub use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};
