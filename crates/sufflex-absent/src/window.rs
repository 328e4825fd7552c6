//! A shortest word that is absent from a range of the text.
//!
//! A range is *complete* for a length if it holds every word of that length, and it is then
//! complete for the shorter ones too. Each structure stores a *level* for each length at which the
//! whole text is complete, and looks for the first level at which the range is not.

mod base;
mod columns;
#[cfg(feature = "save")]
mod file;
mod fragments;
mod previous;
mod ranges;
mod sampled;
mod sweep;

use std::ops::Range;

pub use columns::FusionColumns;
pub use fragments::MinimalFragments;
pub use previous::PreviousOccurrences;
pub use ranges::shortest_absent_in_ranges;
pub use sampled::SampledColumns;

use crate::AbsentWord;

/// Finds a shortest word that is absent from any range of a fixed text.
///
/// The implementations are the structures of Badkobeh, Charalampopoulos and Pissis, "Internal
/// Shortest Absent Word Queries". They agree on the length, but may give different words. Below, ℓ
/// is the length of the answer for the whole text, at most log_σ n + 1, and each is built in O(nℓ)
/// time.
///
/// | Structure | In the paper | Space | Query |
/// |---|---|---|---|
/// | [`MinimalFragments`], the default | Theorem 22 | O(nℓ) bits | O(log ℓ) |
/// | [`PreviousOccurrences`] | Proposition 11 | O(nℓ) words | O(log ℓ) |
/// | [`FusionColumns`] | Theorem 13 | O(nℓ) words | O(1) |
/// | [`SampledColumns`] | Theorem 1 | O(nℓ) bits and O((n / k) log ℓ) words | O(log log_σ k) |
///
/// The first and the last make one select, which is O(1) at worst only with the bit vectors that
/// [`MinimalFragments::with_bits`] shows.
///
/// The paper leaves out alphabets of one letter. There all four store the r runs of that letter,
/// and answer in O(log r) time.
pub trait ShortestAbsent<S = u8> {
    /// Returns a shortest word that does not occur inside `range`. For an empty range it is a letter.
    ///
    /// # Panics
    /// If `range` starts after its end, or ends after the text.
    fn shortest_absent(&self, range: Range<usize>) -> AbsentWord<'_, S>;

    /// Returns the memory that the structure takes, without the text.
    fn size_in_bytes(&self) -> usize;
}

sufflex_core::forward! {
    impl[S] ShortestAbsent<S> {
        fn shortest_absent(&self, range: Range<usize>) -> AbsentWord<'_, S>;
        fn size_in_bytes(&self) -> usize;
    }
}

/// Returns the first of `lens` that is not complete, or the end of `lens` if all are.
#[inline]
fn first_incomplete(mut lens: Range<usize>, mut is_complete: impl FnMut(usize) -> bool) -> usize {
    while lens.start < lens.end {
        let middle = lens.start.midpoint(lens.end);
        if is_complete(middle) { lens.start = middle + 1 } else { lens.end = middle }
    }
    lens.start
}
