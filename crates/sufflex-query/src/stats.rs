//! The headline figures of a collection.

use sufflex_core::{Context, LcpAccess, Position, SuffixView};
use sufflex_corpus::Strands;
use sufflex_index::Index;
use sufflex_succinct::CompactLcp;

use crate::Error;
use crate::view::with_view;

/// Figures of the records as written. No substring crosses a record's end or an ambiguous letter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The length of the longest word that occurs twice.
    pub longest_repeat: usize,
    /// The number of distinct substrings that are not empty.
    pub distinct_substrings: u128,
}

/// Measures the records of `index`, in O(n) time.
pub fn stats(index: &Index, context: &Context) -> Result<Stats, Error> {
    Ok(with_view!(index.arrays(Strands::Forward, context)?, view => measure(view)))
}

fn measure<I: Position>(view: SuffixView<'_, u8, I, CompactLcp>) -> Stats {
    let substrings = |len: usize| len as u128 * (len as u128 + 1) / 2;
    let mut distinct_substrings = view.text().pieces().map(|piece| substrings(piece.len())).sum();
    let mut longest_repeat = 0;
    for common in view.lcp().values(0..view.len()) {
        distinct_substrings -= common as u128;
        longest_repeat = longest_repeat.max(common);
    }
    Stats { longest_repeat, distinct_substrings }
}
