//! Words of one length as numbers.
//!
//! A word's *code* is its alphabetical rank among all σ^len words: the paper's RNK. Only lengths
//! with about as many words as the text has letters are coded, so a code fits a machine word and
//! rolls from one position to the next. That is why no suffix array is needed.

use std::ops::{ControlFlow, Range};

use sufflex_core::{Symbol, Text};

use crate::Letters;

/// Codes the words of length `len`, which is at least 1.
#[derive(Clone, Copy)]
pub(crate) struct Coder<'a, S> {
    letters: &'a Letters<S>,
    pub(crate) len: usize,
    /// σ^len.
    pub(crate) words: usize,
}

impl<'a, S: Symbol> Coder<'a, S> {
    pub(crate) fn new(letters: &'a Letters<S>, len: usize) -> Self {
        let words = letters.count().checked_pow(len as u32).expect("codes fit a machine word");
        Self { letters, len, words }
    }

    /// Returns the word that has `code`.
    pub(crate) fn spell(&self, mut code: usize) -> Vec<S> {
        let letters = self.letters.as_slice();
        let mut word = vec![letters[0]; self.len];
        for letter in word.iter_mut().rev() {
            *letter = letters[code % letters.len()];
            code /= letters.len();
        }
        word
    }

    /// Calls `visit(start, code)` for each word of `text` that starts in `starts`, in order.
    #[inline]
    pub(crate) fn scan<B>(
        &self,
        text: Text<'_, S>,
        starts: Range<usize>,
        visit: impl FnMut(usize, usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.scan_with_shorter(text, starts, |_, _| (), visit)
    }

    /// Like [`scan`](Self::scan), and calls `shorter(len, code)` for the prefixes of each run of
    /// letters that are too short to visit.
    #[inline]
    pub(crate) fn scan_with_shorter<B>(
        &self,
        text: Text<'_, S>,
        starts: Range<usize>,
        mut shorter: impl FnMut(usize, usize),
        mut visit: impl FnMut(usize, usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let part = text.slice(starts.start..text.len().min(starts.end + self.len - 1));
        for piece in part.pieces() {
            let mut at = piece.start;
            while at < piece.end {
                let symbols = &part.symbols()[at..piece.end];
                at += 1 + self.scan_run(symbols, starts.start + at, &mut shorter, &mut visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Scans `symbols`, which start at `origin`, up to the first that is not a letter, and returns
    /// how many came before it.
    #[inline(always)]
    fn scan_run<B>(
        &self,
        symbols: &[S],
        origin: usize,
        shorter: &mut impl FnMut(usize, usize),
        visit: &mut impl FnMut(usize, usize) -> ControlFlow<B>,
    ) -> ControlFlow<B, usize> {
        let Self { letters, len, words } = *self;
        let (sigma, mut code) = (letters.count(), 0usize);
        let (head, tail) = symbols.split_at(symbols.len().min(len - 1));
        for (at, &symbol) in head.iter().enumerate() {
            let Some(rank) = letters.rank(symbol) else { return ControlFlow::Continue(at) };
            code = code * sigma + rank;
            shorter(at + 1, code);
        }
        if sigma.is_power_of_two() {
            let bits = sigma.ilog2();
            for (at, &symbol) in tail.iter().enumerate() {
                let Some(rank) = letters.rank(symbol) else {
                    return ControlFlow::Continue(at + len - 1);
                };
                code = code << bits | rank;
                visit(origin + at, code & (words - 1))?;
            }
        } else {
            let weight_of_first = words / sigma;
            for (at, (&symbol, &first)) in tail.iter().zip(symbols).enumerate() {
                let Some(rank) = letters.rank(symbol) else {
                    return ControlFlow::Continue(at + len - 1);
                };
                code = code * sigma + rank;
                visit(origin + at, code)?;
                code -= letters.rank(first).unwrap_or(0) * weight_of_first;
            }
        }
        ControlFlow::Continue(symbols.len())
    }
}

/// The positions that are scanned between two reports of progress.
pub(crate) const BLOCK: usize = 1 << 20;

/// What a visitor returns that never stops.
pub(crate) const GO: ControlFlow<()> = ControlFlow::Continue(());

/// Cuts `range` into blocks of `size`.
pub(crate) fn blocks(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(size).map(move |start| start..range.end.min(start.saturating_add(size)))
}
