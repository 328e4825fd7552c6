//! What an index of a text can do, however it is stored.

use std::ops::Range;

use crate::{Context, Error, Symbol, Text};

/// The end of a word at which an index adds symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Before its first symbol, as an FM-index does.
    Left,
    /// After its last symbol, as a suffix array does.
    Right,
}

/// The occurrences of one word: a stretch of the index's sorted suffixes.
///
/// It means something only to the index that made it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Occurrences {
    start: usize,
    end: usize,
    depth: usize,
}

impl Occurrences {
    /// Describes the suffixes of `ranks`, which start with one word of `depth` symbols. Without a
    /// rank it is the default, whatever the word.
    #[inline]
    pub fn new(ranks: Range<usize>, depth: usize) -> Self {
        let Range { start, end } = ranks;
        if start < end { Self { start, end, depth } } else { Self::default() }
    }

    /// Returns the ranks of the suffixes.
    #[inline]
    pub fn ranks(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns the length of the word, or 0 if it does not occur.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Returns the number of occurrences.
    #[inline]
    pub fn count(&self) -> usize {
        self.end - self.start
    }

    /// Tells whether the word does not occur.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }
}

/// Growing a match by a symbol, and so counting a word. No occurrence includes a break.
///
/// An index supplies the single step, and overrides the larger ones where it has a faster way.
/// Every method ends, without a panic, whatever the storage holds: storage that can fail notes the
/// failure and returns anything.
pub trait ExtendMatch<S: Symbol = u8>: Sync {
    /// Returns the end at which [`extend`](Self::extend) adds a symbol.
    fn side(&self) -> Side;

    /// Returns the occurrences of the empty word.
    fn root(&self) -> Occurrences;

    /// Returns the occurrences of `found`'s word with `symbol` added at the [`side`](Self::side).
    fn extend(&self, found: Occurrences, symbol: S) -> Occurrences;

    /// Extends each match by its symbol, with the cache misses overlapped.
    fn extend_batch(&self, found: &mut [Occurrences], symbols: &[S]) {
        for (found, &symbol) in found.iter_mut().zip(symbols) {
            *found = self.extend(*found, symbol);
        }
    }

    /// Gives `visit` each symbol that extends `found`, in order, with the longer word's occurrences.
    fn branches(&self, found: Occurrences, visit: &mut dyn FnMut(S, Occurrences));

    /// Gives `visit` the number of each match with each of its [`branches`](Self::branches), with
    /// the cache misses overlapped.
    fn branches_batch(&self, found: &[Occurrences], visit: &mut dyn FnMut(usize, S, Occurrences)) {
        for (number, &found) in found.iter().enumerate() {
            self.branches(found, &mut |symbol, longer| visit(number, symbol, longer));
        }
    }

    /// Returns the occurrences of the longest part of `word` that occurs, among its prefixes if the
    /// [`side`](Self::side) is the right, else among its suffixes.
    fn longest(&self, word: &[S]) -> Occurrences {
        let (mut found, side) = (self.root(), self.side());
        for step in 0..word.len() {
            let at = if side == Side::Right { step } else { word.len() - 1 - step };
            match self.extend(found, word[at]) {
                longer if longer.is_empty() => break,
                longer => found = longer,
            }
        }
        found
    }

    /// Sets each of `found` to the [`longest`](Self::longest) of its word, with the cache misses
    /// overlapped. Of a part with fewer than `least` symbols it may give only some of the ranks.
    fn longest_batch(&self, words: &[&[S]], least: usize, found: &mut [Occurrences]) {
        let _ = least;
        words.iter().zip(found).for_each(|(word, found)| *found = self.longest(word));
    }

    /// Returns the occurrences of `word`.
    fn occurrences(&self, word: &[S]) -> Occurrences {
        Some(self.longest(word)).filter(|found| found.depth == word.len()).unwrap_or_default()
    }

    /// Returns the [`occurrences`](Self::occurrences) of each word, with the cache misses overlapped.
    fn occurrences_batch(
        &self,
        words: &[&[S]],
        context: &Context,
    ) -> Result<Vec<Occurrences>, Error> {
        context.step("searching for patterns", 0, words.len())?;
        Ok(words.iter().map(|word| self.occurrences(word)).collect())
    }

    /// Returns this index with tables that pay for themselves in so many `searches`, however small
    /// their batches are, or `None` if there are none or the budget has no room for them. The two
    /// give the same [`Occurrences`].
    fn prepared(&self, searches: usize, context: &Context) -> Option<Box<dyn ExtendMatch<S> + '_>> {
        let _ = (searches, context);
        None
    }
}

/// Finding where the suffixes of [`Occurrences`] start.
pub trait Locate<S: Symbol = u8>: Sync {
    /// Returns where the suffix of `rank` starts.
    fn locate(&self, rank: usize) -> usize;

    /// Replaces each rank by where its suffix starts, with the cache misses overlapped.
    fn locate_batch(&self, ranks: &mut [usize]) {
        for rank in ranks {
            *rank = self.locate(*rank);
        }
    }

    /// Returns about how many cache misses it takes to locate a suffix and to extract a short word
    /// there. Above 2, a search takes the steps of [`ExtendMatch`] to be the cheaper way.
    fn locate_cost(&self) -> usize {
        2
    }
}

/// Reading the text back.
pub trait Extract<S: Symbol = u8>: Sync {
    /// Returns the number of positions, breaks included.
    fn text_len(&self) -> usize;

    /// Returns the symbols of `range`, cut to the text, with zero at the breaks. They are lent if
    /// the index holds them, and else written over `buffer`.
    fn extract<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<S>) -> &'a [S];

    /// Returns the first break in `range`, which tells it from a letter that is zero.
    fn first_break(&self, range: Range<usize>) -> Option<usize>;

    /// Gives `visit` the number of each range with its symbols, with the cache misses overlapped.
    fn extract_batch(&self, ranges: &[Range<usize>], visit: &mut dyn FnMut(usize, &[S])) {
        let mut buffer = Vec::new();
        for (number, range) in ranges.iter().enumerate() {
            visit(number, self.extract(range.clone(), &mut buffer));
        }
    }
}

impl<S: Symbol> Extract<S> for Text<'_, S> {
    fn text_len(&self) -> usize {
        self.len()
    }

    fn extract<'a>(&'a self, range: Range<usize>, _: &'a mut Vec<S>) -> &'a [S] {
        self.symbols().get(range.start..range.end.min(self.len())).unwrap_or_default()
    }

    fn first_break(&self, range: Range<usize>) -> Option<usize> {
        let end = range.end.min(self.len());
        Some(self.piece_end(range.start.min(end))).filter(|&at| at < end)
    }
}

/// An index with all three abilities. It can be used as `&dyn Engine<S>`.
pub trait Engine<S: Symbol = u8>: ExtendMatch<S> + Locate<S> + Extract<S> {}

impl<S: Symbol, E: ExtendMatch<S> + Locate<S> + Extract<S> + ?Sized> Engine<S> for E {}

crate::forward! {
    impl[S: Symbol] ExtendMatch<S>: Sync {
        fn side(&self) -> Side;
        fn root(&self) -> Occurrences;
        fn extend(&self, found: Occurrences, symbol: S) -> Occurrences;
        fn extend_batch(&self, found: &mut [Occurrences], symbols: &[S]);
        fn branches(&self, found: Occurrences, visit: &mut dyn FnMut(S, Occurrences));
        fn branches_batch(&self, found: &[Occurrences], to: &mut dyn FnMut(usize, S, Occurrences));
        fn longest(&self, word: &[S]) -> Occurrences;
        fn longest_batch(&self, words: &[&[S]], least: usize, found: &mut [Occurrences]);
        fn occurrences(&self, word: &[S]) -> Occurrences;
        fn occurrences_batch(&self, words: &[&[S]], context: &Context)
            -> Result<Vec<Occurrences>, Error>;
        fn prepared(&self, searches: usize, context: &Context)
            -> Option<Box<dyn ExtendMatch<S> + '_>>;
    }
}

crate::forward! {
    impl[S: Symbol] Locate<S>: Sync {
        fn locate(&self, rank: usize) -> usize;
        fn locate_batch(&self, ranks: &mut [usize]);
        fn locate_cost(&self) -> usize;
    }
}

crate::forward! {
    impl[S: Symbol] Extract<S>: Sync {
        fn text_len(&self) -> usize;
        fn first_break(&self, range: Range<usize>) -> Option<usize>;
        fn extract_batch(&self, ranges: &[Range<usize>], visit: &mut dyn FnMut(usize, &[S]));
    } also {
        #[inline]
        fn extract<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<S>) -> &'a [S] {
            T::extract(self, range, buffer)
        }
    }
}
