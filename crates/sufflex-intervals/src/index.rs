//! A text with its arrays, all owned.

use std::ops::Range;

use sufflex_core::{Collection, Context, Error, Position, SuffixView, Symbol, Text};
use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};

use crate::{PatternSearch, Search};

/// A text with its suffix and LCP arrays. It borrows nothing, so a struct or a thread can keep it.
///
/// It finds patterns itself, and its [`view`](Self::view) is what the other structures take. Beside
/// the text it holds two positions a symbol. A `Vec` or a `String` is moved in, and a slice copied.
///
/// ```
/// use sufflex_intervals::SuffixIndex;
///
/// let tokens = SuffixIndex::new(vec![7u32, 70_000, 7, 70_000, 3])?;
/// assert_eq!(tokens.count([7, 70_000]), 2);
/// assert_eq!(SuffixIndex::new("banana")?.occurrences("an"), [3, 1]);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SuffixIndex<S: Symbol = u8, I = u32> {
    text: Collection<S>,
    suffixes: Vec<I>,
    lcp: Vec<I>,
}

impl<S: Symbol> SuffixIndex<S> {
    /// Builds 32-bit arrays on one thread, in O(n) time. Fails if the text is too long for them.
    pub fn new(text: impl Into<Collection<S>>) -> Result<Self, Error> {
        Self::with_context(text, &Context::default())
    }
}

impl<S: Symbol, I: Position> SuffixIndex<S, I> {
    /// Builds arrays of either width, with the threads and within the budget of `context`.
    pub fn with_context(text: impl Into<Collection<S>>, context: &Context) -> Result<Self, Error> {
        Self::with_sorter(text, Sais::new(), context)
    }

    /// Builds the arrays with another `sorter`.
    pub fn with_sorter(
        text: impl Into<Collection<S>>,
        sorter: impl SuffixSorter,
        context: &Context,
    ) -> Result<Self, Error> {
        let text = text.into();
        let (suffixes, lcp) = SuffixArrays::with_sorter(&text, sorter, context)?.into_parts();
        Ok(Self { text, suffixes, lcp })
    }

    /// Returns the text.
    pub fn text(&self) -> Text<'_, S> {
        self.text.text()
    }

    /// Returns the view that algorithms on sorted suffixes take.
    pub fn view(&self) -> SuffixView<'_, S, I> {
        SuffixView::new(&self.text, &self.suffixes, &self.lcp[..])
            .expect("both arrays were built for this text")
    }

    /// Counts the occurrences of `pattern`, in O(m log n) time.
    pub fn count(&self, pattern: impl AsRef<[S]>) -> usize {
        self.occurrences(pattern).len()
    }

    /// Returns the starts of `pattern`'s occurrences, in the order of their suffixes.
    pub fn occurrences(&self, pattern: impl AsRef<[S]>) -> &[I] {
        Search::from(self.view()).occurrences(pattern.as_ref())
    }

    /// Returns the memory of the symbols and both arrays.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(self.text().symbols()) + 2 * size_of_val(&*self.suffixes)
    }
}

impl<S: Symbol, I: Position> PatternSearch<S> for SuffixIndex<S, I> {
    #[inline]
    fn suffix_count(&self) -> usize {
        self.suffixes.len()
    }

    #[inline]
    fn start(&self, rank: usize) -> usize {
        self.suffixes[rank].to_usize()
    }

    #[inline]
    fn symbols(&self, start: usize, len: usize) -> &[S] {
        let rest = self.text().symbols().get(start..).unwrap_or_default();
        &rest[..len.min(rest.len())]
    }

    #[inline]
    fn is_break(&self, at: usize) -> bool {
        self.text().is_break(at)
    }

    #[inline]
    fn prefetch_start(&self, rank: usize) {
        sufflex_core::prefetch(&self.suffixes, rank);
    }

    #[inline]
    fn prefetch_symbol(&self, at: usize) {
        sufflex_core::prefetch(self.text().symbols(), at);
    }

    fn ranks(&self, pattern: &[S]) -> Range<usize> {
        Search::from(self.view()).ranks(pattern)
    }
}
