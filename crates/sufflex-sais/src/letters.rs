//! The caller's text, with letters of a known type.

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
    /// Whether no letter is zero, so that a break is known without the cache miss of looking it up.
    pub(crate) zeros_are_breaks: bool,
}

impl<'a, S: Word> Letters<'a, S> {
    /// Takes O(n) time if the text has breaks.
    pub(crate) fn new(text: &'a Text<'_, S>) -> Self
    where
        S: Symbol,
    {
        let symbols = text.symbols();
        if !text.has_breaks() {
            return Self::plain(symbols);
        }
        let zeros_in = |chunk: &[S]| chunk.iter().map(|c| u8::from(c.wide() == 0)).sum::<u8>();
        let zeros: usize = symbols.chunks(128).map(zeros_in).map(usize::from).sum();
        Self { symbols, breaks: Some(text), zeros_are_breaks: zeros == text.break_count() }
    }

    /// Makes a text without breaks.
    #[inline(always)]
    pub(crate) fn plain(symbols: &'a [S]) -> Self {
        Self { symbols, breaks: None, zeros_are_breaks: false }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.symbols.len()
    }

    #[inline(always)]
    pub(crate) fn piece_end(&self, at: usize) -> usize {
        self.breaks.map_or(self.len(), |breaks| breaks.piece_end(at))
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
        if size_of::<S>() == 1 && self.zeros_are_breaks {
            return self.equal_symbols::<true>(a, b, limit);
        }
        self.common_prefix_in_pieces(a, b, limit)
    }

    #[inline(never)]
    fn common_prefix_in_pieces(&self, a: usize, b: usize, limit: usize) -> usize {
        // Most comparisons end in their first step, and before any zero.
        let first_step = STRIDE / size_of::<S>();
        let common = self.equal_symbols::<false>(a, b, limit.min(first_step));
        if (common < first_step || common == limit)
            && !self.symbols[a..a + common].contains(&S::ZERO)
        {
            return common;
        }
        let limit = limit.min(self.piece_end(a) - a).min(self.piece_end(b) - b);
        self.equal_symbols::<false>(a, b, limit)
    }

    #[inline(always)]
    fn equal_symbols<const UNTIL_ZERO: bool>(&self, a: usize, b: usize, limit: usize) -> usize {
        let bytes = |at: usize| bytemuck::cast_slice(&self.symbols[at..]);
        let limit = limit.saturating_mul(size_of::<S>());
        equal_bytes::<UNTIL_ZERO>(bytes(a), bytes(b), limit) / size_of::<S>()
    }
}
