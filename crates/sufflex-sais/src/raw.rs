//! A text whose letter width is a value. Code that takes it is compiled once for all widths, and
//! only the innermost loops go back to a type, through [`by_width`].

use std::cmp::Ordering;
use std::ops::Range;

use sufflex_core::{Symbol, Text, prefetch};

use crate::kernel::{STRIDE, equal_bytes, prefetch_far};
use crate::word::Word;

/// Where a text's breaks are, whatever its symbols.
trait Breaks: Sync {
    fn piece_end(&self, at: usize) -> usize;
}

impl<S: Symbol> Breaks for Text<'_, S> {
    fn piece_end(&self, at: usize) -> usize {
        Text::piece_end(self, at)
    }
}

/// The caller's text, or a reduced one: symbols with zero at each break, as in [`Text`].
#[derive(Clone, Copy)]
pub(crate) struct Raw<'a> {
    pub(crate) bytes: &'a [u8],
    /// A letter has `1 << shift` bytes.
    pub(crate) shift: u32,
    breaks: Option<&'a dyn Breaks>,
    /// Whether no letter is zero, so that a break is known without the cache miss of looking it up.
    zeros_are_breaks: bool,
}

/// Evaluates `$body` with `$symbols` bound to the slice of `$text`'s letters. With a position type,
/// wider letters than that are not compiled.
macro_rules! by_width {
    ($text:expr, $symbols:ident => $body:expr) => {
        $crate::raw::by_width!($text, u64, $symbols => $body)
    };
    ($text:expr, $position:ty, $symbols:ident => $body:expr) => {
        match $text.shift {
            0 => {
                let $symbols = $text.bytes;
                $body
            }
            1 => {
                let $symbols = $text.symbols::<u16>();
                $body
            }
            3 if const { size_of::<$position>() == 8 } => {
                let $symbols = $text.symbols::<u64>();
                $body
            }
            _ => {
                let $symbols = $text.symbols::<u32>();
                $body
            }
        }
    };
}
pub(crate) use by_width;

impl<'a> Raw<'a> {
    /// Takes O(n) time if the text has breaks.
    pub(crate) fn new<S: Word + Symbol>(text: &'a Text<'_, S>) -> Self {
        let plain = Self::plain(text.symbols());
        if !text.has_breaks() {
            return plain;
        }
        let zeros_in = |chunk: &[S]| chunk.iter().map(|c| u8::from(c.wide() == 0)).sum::<u8>();
        let zeros: usize = text.symbols().chunks(128).map(zeros_in).map(usize::from).sum();
        Self { breaks: Some(text), zeros_are_breaks: zeros == text.break_count(), ..plain }
    }

    /// Makes a text without breaks.
    pub(crate) fn plain<S: Word>(symbols: &'a [S]) -> Self {
        let (bytes, shift) = (bytemuck::cast_slice(symbols), size_of::<S>().ilog2());
        Self { bytes, shift, breaks: None, zeros_are_breaks: false }
    }

    /// Returns the text with its symbols replaced by their `ranks`.
    pub(crate) fn ranked<R: Word>(self, ranks: &'a [R]) -> Self {
        Self { breaks: self.breaks, zeros_are_breaks: self.zeros_are_breaks, ..Self::plain(ranks) }
    }

    /// Returns the letters, which must have the width of `S`.
    #[inline]
    pub(crate) fn symbols<S: Word>(&self) -> &'a [S] {
        bytemuck::cast_slice(self.bytes)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bytes.len() >> self.shift
    }

    #[inline]
    pub(crate) fn has_breaks(&self) -> bool {
        self.breaks.is_some()
    }

    /// Tells whether the symbols alone show where the breaks are.
    #[inline]
    pub(crate) fn zeros_are_breaks(&self) -> bool {
        self.zeros_are_breaks
    }

    #[inline]
    pub(crate) fn piece_end(&self, at: usize) -> usize {
        self.breaks.map_or(self.len(), |breaks| breaks.piece_end(at))
    }

    /// Tells whether `at`, which holds `symbol`, is a break.
    #[inline]
    pub(crate) fn is_break(&self, at: usize, symbol: u64) -> bool {
        self.has_breaks() && symbol == 0 && (self.zeros_are_breaks || self.piece_end(at) == at)
    }

    /// Returns what the slot `at` holds.
    #[inline]
    pub(crate) fn symbol(&self, at: usize) -> u64 {
        if self.shift == 0 { self.bytes[at].into() } else { self.wide_symbol(at) }
    }

    /// Cuts the letter from a whole word, which needs no branch on the width.
    #[inline]
    fn wide_symbol(&self, at: usize) -> u64 {
        let (start, spare) = (at << self.shift, 64 - (8 << self.shift));
        match self.bytes.get(start..start + 8).and_then(<[u8]>::first_chunk) {
            Some(&word) if cfg!(target_endian = "big") => u64::from_be_bytes(word) >> spare,
            Some(&word) => u64::from_le_bytes(word) & u64::MAX >> spare,
            None => self.last_symbol(at),
        }
    }

    #[cold]
    #[inline(never)]
    fn last_symbol(&self, at: usize) -> u64 {
        by_width!(self, symbols => symbols[at].wide())
    }

    /// Returns the letter at `at`, or `None` at a break or the end.
    #[inline]
    pub(crate) fn letter(&self, at: usize) -> Option<u64> {
        (at < self.len()).then(|| self.symbol(at)).filter(|&symbol| !self.is_break(at, symbol))
    }

    /// Returns the greatest symbol, in O(n) time.
    #[inline(never)]
    pub(crate) fn greatest(&self) -> usize {
        by_width!(self, symbols => symbols.iter().fold(0, |most, &symbol| symbol.max(most)).get())
    }

    /// Visits the breaks in order.
    #[inline(never)]
    pub(crate) fn for_each_break(&self, visit: &mut dyn FnMut(usize)) {
        let mut at = self.piece_end(0);
        while at < self.len() {
            visit(at);
            at = self.piece_end(at + 1);
        }
    }

    /// Lists the pieces that are not empty.
    pub(crate) fn pieces(self) -> impl Iterator<Item = Range<usize>> {
        let piece = move |start| (start < self.len()).then(|| start..self.piece_end(start));
        std::iter::successors(piece(0), move |last| piece(last.end + 1))
            .filter(|piece| !piece.is_empty())
    }

    /// Asks for the letter at `at`, which may be anywhere.
    #[inline]
    pub(crate) fn prefetch(&self, at: usize) {
        prefetch_far(self.bytes, at << self.shift);
    }

    /// Prefetches what the first step of a comparison at `at` reads.
    #[inline(always)]
    pub(crate) fn prefetch_stride(&self, at: usize) {
        prefetch(self.bytes, at << self.shift);
        prefetch(self.bytes, (at << self.shift).wrapping_add(STRIDE - 1));
    }

    /// Returns the length of the common prefix of the suffixes at `a` and `b`, up to `limit`.
    #[inline(always)]
    pub(crate) fn common_prefix(&self, a: usize, b: usize, limit: usize) -> usize {
        match (self.shift, self.has_breaks(), self.zeros_are_breaks) {
            (0, false, _) => equal_bytes::<false>(&self.bytes[a..], &self.bytes[b..], limit),
            (0, true, true) => equal_bytes::<true>(&self.bytes[a..], &self.bytes[b..], limit),
            (_, false, _) => self.equal_symbols(a, b, limit),
            _ => self.common_prefix_in_pieces(a, b, limit),
        }
    }

    #[inline(never)]
    fn common_prefix_in_pieces(&self, a: usize, b: usize, limit: usize) -> usize {
        // Most comparisons end in their first steps, and before any zero.
        let first_steps = (2 * STRIDE) >> self.shift;
        let common = self.equal_symbols(a, b, limit.min(first_steps));
        if (common < first_steps || common == limit) && !self.has_zero(a..a + common) {
            return common;
        }
        self.equal_symbols(a, b, limit.min(self.piece_end(a) - a).min(self.piece_end(b) - b))
    }

    #[inline(always)]
    fn equal_symbols(&self, a: usize, b: usize, limit: usize) -> usize {
        let bytes = |at: usize| &self.bytes[at << self.shift..];
        equal_bytes::<false>(bytes(a), bytes(b), limit.min(self.bytes.len()) << self.shift)
            >> self.shift
    }

    #[inline(never)]
    pub(crate) fn has_zero(&self, range: Range<usize>) -> bool {
        by_width!(self, symbols => symbols[range].iter().fold(false, |any, &c| any | (c == 0)))
    }

    /// Orders the suffixes at `a` and `b` by up to `limit` letters; by position if both end first.
    #[inline(never)]
    pub(crate) fn compare(&self, a: usize, b: usize, limit: usize) -> Ordering {
        let common = self.common_prefix(a, b, limit);
        if common == limit {
            return Ordering::Equal;
        }
        self.letter(a + common).cmp(&self.letter(b + common)).then(a.cmp(&b))
    }
}
