//! The text that the inner loops read: the caller's, or a reduced one.

use std::cmp::Ordering;
use std::ops::Range;

use sufflex_core::{Symbol, Text, prefetch};

use crate::kernel::{STRIDE, equal_bytes};
use crate::word::Word;

/// Where a text's breaks are, whatever its symbols.
pub(crate) trait Breaks: Sync {
    fn piece_end(&self, at: usize) -> usize;
}

impl<S: Symbol> Breaks for Text<'_, S> {
    fn piece_end(&self, at: usize) -> usize {
        Text::piece_end(self, at)
    }
}

/// Symbols with zero at each break, as in [`Text`].
#[derive(Clone, Copy)]
pub(crate) struct Letters<'a, S> {
    pub(crate) symbols: &'a [S],
    pub(crate) breaks: Option<&'a dyn Breaks>,
}

impl<'a, S: Word> Letters<'a, S> {
    pub(crate) fn new(text: &'a Text<'_, S>) -> Self
    where
        S: Symbol,
    {
        Self { symbols: text.symbols(), breaks: text.has_breaks().then_some(text) }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.symbols.len()
    }

    #[inline(always)]
    pub(crate) fn piece_end(&self, at: usize) -> usize {
        self.breaks.map_or(self.len(), |breaks| breaks.piece_end(at))
    }

    /// Tells whether `at`, which holds `symbol`, is a break.
    #[inline(always)]
    pub(crate) fn is_break(&self, at: usize, symbol: S) -> bool {
        symbol == S::ZERO && {
            std::hint::cold_path();
            self.piece_end(at) == at
        }
    }

    /// Returns the letter at `at`, or `None` at a break or the end.
    #[inline(always)]
    pub(crate) fn letter(&self, at: usize) -> Option<S> {
        self.symbols.get(at).copied().filter(|&symbol| !self.is_break(at, symbol))
    }

    /// Lists the pieces that are not empty.
    pub(crate) fn pieces(self) -> impl Iterator<Item = Range<usize>> {
        let piece = move |start| (start < self.len()).then(|| start..self.piece_end(start));
        std::iter::successors(piece(0), move |last| piece(last.end + 1))
            .filter(|piece| !piece.is_empty())
    }

    /// Prefetches what the first step of a comparison at `at` reads.
    #[inline(always)]
    pub(crate) fn prefetch_stride(&self, at: usize) {
        prefetch(self.symbols, at);
        prefetch(self.symbols, at.wrapping_add(STRIDE / size_of::<S>() - 1));
    }

    /// Returns the length of the common prefix of the suffixes at `a` and `b`, up to `limit`.
    #[inline(always)]
    pub(crate) fn common_prefix(&self, a: usize, b: usize, limit: usize) -> usize {
        if self.breaks.is_none() {
            return self.equal_symbols::<false>(a, b, limit);
        }
        if size_of::<S>() == 1 {
            // Stopping at a zero spares most comparisons the cache misses of finding the breaks.
            let common = self.equal_symbols::<true>(a, b, limit);
            if common == limit || self.symbols.get(a + common) != Some(&S::ZERO) {
                return common;
            }
            if self.symbols.get(b + common) != Some(&S::ZERO) {
                return common;
            }
        }
        self.common_prefix_in_pieces(a, b, limit)
    }

    #[inline(never)]
    fn common_prefix_in_pieces(&self, a: usize, b: usize, limit: usize) -> usize {
        let limit = limit.min(self.piece_end(a) - a).min(self.piece_end(b) - b);
        self.equal_symbols::<false>(a, b, limit)
    }

    #[inline(always)]
    fn equal_symbols<const UNTIL_ZERO: bool>(&self, a: usize, b: usize, limit: usize) -> usize {
        let bytes = |at: usize| bytemuck::cast_slice(&self.symbols[at..]);
        let limit = limit.saturating_mul(size_of::<S>());
        equal_bytes::<UNTIL_ZERO>(bytes(a), bytes(b), limit) / size_of::<S>()
    }

    /// Orders the suffixes at `a` and `b` by up to `limit` letters; by position if both end first.
    #[inline(always)]
    pub(crate) fn compare(&self, a: usize, b: usize, limit: usize) -> Ordering {
        let common = self.common_prefix(a, b, limit);
        if common == limit {
            return Ordering::Equal;
        }
        self.letter(a + common).cmp(&self.letter(b + common)).then(a.cmp(&b))
    }
}
