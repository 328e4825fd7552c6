//! Finding the suffixes that start with a pattern.

mod batch;
mod cursor;
mod engine;
mod longest;
mod samples;
mod source;

use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text, prefetch};

use cursor::Cursor;
pub use engine::SuffixEngine;

/// Pattern search in a text and its suffix array, however they are stored.
///
/// An implementation supplies the reads and gets the searches. [`Search`] is the one for slices.
/// The searches end, without a panic, whatever the reads return, so storage that can fail may
/// note the failure and return anything.
pub trait PatternSearch<S: Symbol = u8>: Sync {
    /// Returns the number of suffixes, which is the length of the text.
    fn suffix_count(&self) -> usize;

    /// Returns where the suffix of `rank` starts.
    fn start(&self, rank: usize) -> usize;

    /// Returns `len` symbols from `start` on, with zero at the breaks. Where the text ends first
    /// it returns fewer.
    fn symbols(&self, start: usize, len: usize) -> &[S];

    /// Tells whether position `at`, which holds zero, is a break.
    fn is_break(&self, at: usize) -> bool;

    /// Hints that [`start`](Self::start) will soon be asked for `rank`, which may be any number.
    fn prefetch_start(&self, _rank: usize) {}

    /// Hints that the symbol at position `at`, which may be any number, will soon be read.
    fn prefetch_symbol(&self, _at: usize) {}

    /// Returns the ranks of the suffixes that start with `pattern`: one for each occurrence.
    ///
    /// No occurrence includes a break. The empty pattern has every rank. If there is no
    /// occurrence, the range is empty and lies where the pattern would be sorted.
    ///
    /// A binary search, in O(m log n) time for m letters of pattern and n of text. After Manber
    /// and Myers, "Suffix arrays: a new method for on-line string searches", without their LCP
    /// tables.
    fn ranks(&self, pattern: &[S]) -> Range<usize> {
        let mut cursor = Cursor::new(pattern, 0..self.suffix_count());
        while !cursor.is_done() {
            cursor.narrow(self, self.start(cursor.probe()));
        }
        cursor.ranks()
    }

    /// Returns the [`ranks`](Self::ranks) of each pattern, several times faster than asking for
    /// them one by one.
    ///
    /// A table of sampled suffixes, sized to the batch, replaces the first steps of each search.
    /// The remaining steps of many searches are interleaved, so that their cache misses overlap.
    /// The bound is the same, and the table takes about 4 bytes a pattern.
    ///
    /// ```
    /// use sufflex_intervals::{PatternSearch, Search};
    ///
    /// let search = Search::new("banana", &[5u32, 3, 1, 0, 4, 2])?;
    /// let ranks = search.batch_ranks(&["a", "nan", "bb"], &Default::default())?;
    /// assert_eq!(ranks, [0..3, 5..6, 4..4]);
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    fn batch_ranks(
        &self,
        patterns: &[impl AsRef<[S]> + Sync],
        context: &Context,
    ) -> Result<Vec<Range<usize>>, Error>
    where
        Self: Sized,
    {
        batch::ranks(self, patterns, context)
    }
}

// `batch_ranks` needs a sized type, so a pointer has the provided one.
sufflex_core::forward! {
    impl[S: Symbol] PatternSearch<S>: Sync {
        fn suffix_count(&self) -> usize;
        fn start(&self, rank: usize) -> usize;
        fn symbols(&self, start: usize, len: usize) -> &[S];
        fn is_break(&self, at: usize) -> bool;
        fn prefetch_start(&self, rank: usize);
        fn prefetch_symbol(&self, at: usize);
        fn ranks(&self, pattern: &[S]) -> Range<usize>;
    }
}

impl<S: Symbol, P: PatternSearch<S> + ?Sized> source::Source<S> for P {
    #[inline(always)]
    fn suffix_count(&self) -> usize {
        PatternSearch::suffix_count(self)
    }

    #[inline(always)]
    fn start(&self, rank: usize) -> usize {
        PatternSearch::start(self, rank)
    }

    #[inline(always)]
    fn symbols(&self, start: usize, len: usize) -> &[S] {
        PatternSearch::symbols(self, start, len)
    }

    #[inline(always)]
    fn is_break(&self, at: usize) -> bool {
        PatternSearch::is_break(self, at)
    }

    #[inline(always)]
    fn prefetch_start(&self, rank: usize) {
        PatternSearch::prefetch_start(self, rank);
    }

    #[inline(always)]
    fn prefetch_symbol(&self, at: usize) {
        PatternSearch::prefetch_symbol(self, at);
    }
}

/// A text and its suffix array, borrowed for [`PatternSearch`]. It needs no LCP array.
///
/// ```
/// use sufflex_intervals::{PatternSearch, Search};
///
/// let search = Search::new("banana", &[5u32, 3, 1, 0, 4, 2])?;
/// assert_eq!(search.ranks(b"an").len(), 2);
/// assert_eq!(search.occurrences(b"an"), [3, 1]);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Search<'a, S = u8, I = u32> {
    text: Text<'a, S>,
    suffixes: &'a [I],
}

impl<'a, S: Symbol, I: Position> Search<'a, S, I> {
    /// Bundles the two, and fails if their lengths differ.
    pub fn new(text: impl Into<Text<'a, S>>, suffixes: &'a [I]) -> Result<Self, Error> {
        let text = text.into();
        Error::check_len("suffix array", text.len(), suffixes.len())?;
        Ok(Self { text, suffixes })
    }

    /// Returns the starts of `pattern`'s occurrences, in the order of their suffixes.
    pub fn occurrences(&self, pattern: &[S]) -> &'a [I] {
        &self.suffixes[self.ranks(pattern)]
    }
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> From<SuffixView<'a, S, I, L>>
    for Search<'a, S, I>
{
    fn from(view: SuffixView<'a, S, I, L>) -> Self {
        Self { text: view.text(), suffixes: view.suffixes() }
    }
}

impl<S: Symbol, I: Position> PatternSearch<S> for Search<'_, S, I> {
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
        let rest = self.text.symbols().get(start..).unwrap_or_default();
        &rest[..len.min(rest.len())]
    }

    #[inline]
    fn is_break(&self, at: usize) -> bool {
        self.text.is_break(at)
    }

    #[inline]
    fn prefetch_start(&self, rank: usize) {
        prefetch(self.suffixes, rank);
    }

    #[inline]
    fn prefetch_symbol(&self, at: usize) {
        prefetch(self.text.symbols(), at);
    }
}
