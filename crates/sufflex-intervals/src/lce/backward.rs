//! The longest common suffix of two prefixes.

use sufflex_core::{Collection, Context, Error, Position, Symbol, Text};
use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};
use sufflex_succinct::{BlockedMin, RangeMin};

use super::Ranked;

/// Finds the length of the longest common suffix of any two prefixes of a text.
///
/// It is a [`HybridLce`](crate::HybridLce) over the reversed text, whose suffixes it sorts itself.
/// A query takes O(1) time, after O(n) time to build. It keeps that text and two arrays of n
/// positions. After Ohlebusch, "Bioinformatics Algorithms", corollary 4.2.9.
///
/// ```
/// let backward = sufflex_intervals::BackwardLce::<u8>::new("banana", &Default::default())?;
/// assert_eq!(backward.common_suffix(4, 6), 3); // bana and banana end with ana
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BackwardLce<S: Symbol = u8, I = u32, M = BlockedMin<Vec<I>>> {
    reversed: Collection<S>,
    ranked: Ranked<I, M>,
}

impl<S: Symbol, I: Position> BackwardLce<S, I> {
    /// Reverses and indexes `text`. Fails if its length does not fit `I`.
    pub fn new<'a>(text: impl Into<Text<'a, S>>, context: &Context) -> Result<Self, Error> {
        Self::with_sorter(text, Sais::new(), context)
    }

    /// Sorts the reversed text with another `sorter`.
    pub fn with_sorter<'a>(
        text: impl Into<Text<'a, S>>,
        sorter: impl SuffixSorter,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_parts(text, sorter, BlockedMin::new, context)
    }
}

impl<S: Symbol, I: Position, M: RangeMin> BackwardLce<S, I, M> {
    /// Also takes the function that builds range `minima` over the LCP array that it is given.
    pub fn with_parts<'a>(
        text: impl Into<Text<'a, S>>,
        sorter: impl SuffixSorter,
        minima: impl FnOnce(Vec<I>) -> M,
        context: &Context,
    ) -> Result<Self, Error> {
        let text = text.into();
        let text_bytes = size_of_val(text.symbols()) as u64;
        let array_bytes = text.len() as u64 * (3 * size_of::<I>() as u64 + 1);
        context.require_memory("indexing common suffixes", text_bytes + array_bytes)?;
        let mut room = context.reserve("indexing common suffixes", text_bytes)?;
        let symbols: Vec<S> = text.symbols().iter().rev().copied().collect();
        let reversed = Collection::new(symbols, text.breaks().map(|at| text.len() - 1 - at))?;
        let arrays = SuffixArrays::<S, I>::with_sorter(&reversed, sorter, context)?;
        room.grow(array_bytes)?;
        let (suffixes, lcp) = arrays.into_parts();
        let ranks = sufflex_sais::inverse(&suffixes);
        Ok(Self { reversed, ranked: Ranked { ranks, minima: minima(lcp) } })
    }

    /// Returns the length of the common suffix of `text[..a]` and `text[..b]`. It never reaches
    /// over a break.
    ///
    /// # Panics
    /// If `a` or `b` is greater than the text's length.
    #[inline]
    pub fn common_suffix(&self, a: usize, b: usize) -> usize {
        let (text, end) = (self.reversed.text(), a.max(b));
        assert!(end <= text.len(), "position {end} is outside a text of {}", text.len());
        self.ranked.hybrid_lce(text, text.len() - a, text.len() - b)
    }

    /// Returns the memory that the structure takes.
    pub fn size_in_bytes(&self) -> usize {
        let text_bytes = size_of_val(self.reversed.text().symbols());
        let lcp_bytes = size_of_val(&*self.ranked.ranks);
        text_bytes + lcp_bytes + self.ranked.size_in_bytes()
    }
}
