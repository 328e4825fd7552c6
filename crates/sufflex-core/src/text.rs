//! The borrowed view of a text that every algorithm takes.

use std::ops::Range;

use crate::Symbol;
use crate::breaks::Breaks;

/// A slice of symbols, some of whose positions may be *breaks*.
///
/// A break is a position that matches nothing, not even itself: the end of a record, or an
/// ambiguous letter. The stretches between breaks are *pieces*. A slice, an array, a vector or a
/// `str` converts to a text without breaks, and a [`Collection`](crate::Collection) to one with.
///
/// A suffix ends where its piece ends, and equal suffixes are ordered by position. A break's own
/// suffix is empty, so a suffix array starts with the breaks in order.
///
/// A break's slot holds zero, so a loop need only ask about breaks when it sees a zero. Every
/// method takes O(1) time unless it says otherwise, and panics on a position out of range.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a, S = u8> {
    symbols: &'a [S],
    /// `None` exactly if no position of this view is a break.
    breaks: Option<&'a Breaks>,
    /// Where `symbols` starts among the positions of `breaks`.
    offset: usize,
}

impl<'a, S: Symbol> Text<'a, S> {
    /// Views `symbols` as a text without breaks.
    #[inline]
    pub fn new(symbols: &'a [S]) -> Self {
        Self::with_breaks(symbols, None)
    }

    #[inline]
    pub(crate) fn with_breaks(symbols: &'a [S], breaks: Option<&'a Breaks>) -> Self {
        Self { symbols, breaks, offset: 0 }
    }

    /// Returns the number of positions, breaks included.
    #[inline]
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Tells whether there is no position.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// Returns every slot, with zero at the breaks.
    #[inline]
    pub fn symbols(&self) -> &'a [S] {
        self.symbols
    }

    /// Tells whether any position is a break.
    #[inline]
    pub fn has_breaks(&self) -> bool {
        self.breaks.is_some()
    }

    /// Counts the breaks, in O(n / 64) time.
    pub fn break_count(&self) -> usize {
        self.breaks.map_or(0, |breaks| breaks.count(self.offset..self.offset + self.len()))
    }

    /// Tells whether `at` is a break.
    #[inline]
    pub fn is_break(&self, at: usize) -> bool {
        self.symbols[at] == S::ZERO && self.piece_end(at) == at
    }

    /// Returns the letter at `at`, or `None` at a break and anywhere past the end.
    #[inline]
    pub fn letter(&self, at: usize) -> Option<S> {
        self.symbols.get(at).copied().filter(|_| !self.is_break(at))
    }

    /// Returns the letter just before `at`, or `None` at the start of a piece.
    #[inline]
    pub fn letter_before(&self, at: usize) -> Option<S> {
        self.letter(at.wrapping_sub(1))
    }

    /// Returns the first break at or after `at`, or the text's length. `at` may be that length.
    #[inline]
    pub fn piece_end(&self, at: usize) -> usize {
        assert!(at <= self.len(), "position {at} is outside a text of {}", self.len());
        match self.breaks {
            None => self.len(),
            Some(breaks) => (breaks.successor(self.offset + at) - self.offset).min(self.len()),
        }
    }

    /// Returns the letters from `at` to the end of its piece.
    #[inline]
    pub fn suffix(&self, at: usize) -> &'a [S] {
        &self.symbols[at..self.piece_end(at)]
    }

    /// Returns `range` as a text of its own, whose positions start at 0.
    #[must_use]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let breaks = self.breaks.filter(|_| self.piece_end(range.start) < range.end);
        Self { offset: self.offset + range.start, symbols: &self.symbols[range], breaks }
    }

    /// Lists the breaks in order.
    pub fn breaks(&self) -> impl Iterator<Item = usize> + use<'a, S> {
        let text = *self;
        let from = move |at| Some(text.piece_end(at)).filter(|&next| next < text.len());
        std::iter::successors(from(0), move |&at| from(at + 1))
    }

    /// Lists the pieces that are not empty, in order.
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> + use<'a, S> {
        let mut start = 0;
        let ends = self.breaks().chain([self.len()]);
        ends.map(move |end| std::mem::replace(&mut start, end + 1)..end)
            .filter(|piece| !piece.is_empty())
    }

    /// Returns the length of the common prefix of the suffixes at `a` and `b`, up to `limit`.
    ///
    /// Compares eight bytes at a time, so it takes time in proportion to the result.
    #[inline]
    pub fn common_prefix(&self, a: usize, b: usize, limit: usize) -> usize {
        let (first, second) = (self.suffix(a), self.suffix(b));
        let limit = limit.min(first.len()).min(second.len());
        let (first, second) = (&first[..limit], &second[..limit]);
        equal_bytes(bytemuck::cast_slice(first), bytemuck::cast_slice(second)) / size_of::<S>()
    }
}

/// Counts the equal leading bytes of two slices of one length.
#[inline]
fn equal_bytes(a: &[u8], b: &[u8]) -> usize {
    let ((a_words, a_rest), (b_words, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    for (word, (x, y)) in a_words.iter().zip(b_words).enumerate() {
        let difference = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
        if difference != 0 {
            return word * 8 + difference.trailing_zeros() as usize / 8;
        }
    }
    a_words.len() * 8 + a_rest.iter().zip(b_rest).take_while(|(x, y)| x == y).count()
}

impl<'a, S: Symbol> From<&'a [S]> for Text<'a, S> {
    fn from(symbols: &'a [S]) -> Self {
        Self::new(symbols)
    }
}

impl<'a, S: Symbol, const N: usize> From<&'a [S; N]> for Text<'a, S> {
    fn from(symbols: &'a [S; N]) -> Self {
        Self::new(symbols)
    }
}

impl<'a, S: Symbol> From<&'a Vec<S>> for Text<'a, S> {
    fn from(symbols: &'a Vec<S>) -> Self {
        Self::new(symbols)
    }
}

impl<'a> From<&'a str> for Text<'a, u8> {
    fn from(text: &'a str) -> Self {
        Self::new(text.as_bytes())
    }
}

impl<'a> From<&'a String> for Text<'a, u8> {
    fn from(text: &'a String) -> Self {
        Self::new(text.as_bytes())
    }
}
