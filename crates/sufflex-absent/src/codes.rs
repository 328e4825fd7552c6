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

    /// Visits the codes of the words of `text` that start in `starts`, in order. Each call gets a
    /// start, and the codes of the words from there on.
    pub(crate) fn scan(
        &self,
        text: Text<'_, S>,
        starts: Range<usize>,
        visit: &mut dyn FnMut(usize, &[usize]),
    ) {
        self.scan_with_shorter(text, starts, &mut |_, _| (), visit);
    }

    /// Like [`scan`](Self::scan), and calls `shorter(len, code)` for the prefixes of each run of
    /// letters that are too short to visit.
    pub(crate) fn scan_with_shorter(
        &self,
        text: Text<'_, S>,
        starts: Range<usize>,
        shorter: &mut dyn FnMut(usize, usize),
        visit: &mut dyn FnMut(usize, &[usize]),
    ) {
        let part = text.slice(starts.start..text.len().min(starts.end + self.len - 1));
        let mut codes = [0; 256];
        for piece in part.pieces() {
            let (symbols, mut at) = (&part.symbols()[..piece.end], piece.start);
            // `code` is that of the `known` letters before `at`.
            let (mut known, mut code) = (0, 0);
            while at < piece.end {
                let Some(rank) = self.letters.rank(symbols[at]) else {
                    (at, known, code) = (at + 1, 0, 0);
                    continue;
                };
                if known + 1 < self.len {
                    (at, known, code) = (at + 1, known + 1, code * self.letters.count() + rank);
                    shorter(known, code);
                } else {
                    let count = self.roll(&symbols[at - known..], &mut code, &mut codes);
                    visit(starts.start + at - known, &codes[..count]);
                    at += count;
                }
            }
        }
    }

    /// Codes the first words of `symbols`, up to a symbol that is not a letter, and returns how
    /// many. `prefix` is the code of the first word without its last letter, and then of the next.
    #[inline(never)]
    fn roll(&self, symbols: &[S], prefix: &mut usize, codes: &mut [usize]) -> usize {
        let Self { letters, len, words } = *self;
        let (sigma, lasts) = (letters.count(), &symbols[len - 1..]);
        let (mut code, mut count) = (*prefix, 0);
        if sigma.is_power_of_two() {
            let bits = sigma.ilog2();
            for (slot, &last) in codes.iter_mut().zip(lasts) {
                let Some(rank) = letters.rank(last) else { break };
                code = code << bits | rank;
                *slot = code & (words - 1);
                count += 1;
            }
        } else {
            let weight_of_first = words / sigma;
            for ((slot, &last), &first) in codes.iter_mut().zip(lasts).zip(symbols) {
                let Some(rank) = letters.rank(last) else { break };
                *slot = code * sigma + rank;
                code = *slot - letters.rank(first).unwrap_or(0) * weight_of_first;
                count += 1;
            }
        }
        *prefix = code;
        count
    }
}

/// Calls `visit(index, code)` for each of `codes`.
///
/// It loads eight before it visits any. Where the processor lets no load pass a store whose address
/// is unknown, as in many virtual machines, a table is then written several times as fast.
#[inline(always)]
pub(crate) fn for_each_code(codes: &[usize], mut visit: impl FnMut(usize, usize)) {
    let (eights, rest) = codes.as_chunks::<8>();
    for (chunk, &eight) in eights.iter().enumerate() {
        (0..8).for_each(|at| visit(8 * chunk + at, eight[at]));
    }
    rest.iter().enumerate().for_each(|(at, &code)| visit(8 * eights.len() + at, code));
}

/// The positions that are scanned between two reports of progress.
pub(crate) const BLOCK: usize = 1 << 20;

/// What a visitor returns that never stops.
pub(crate) const GO: ControlFlow<()> = ControlFlow::Continue(());

/// Cuts `range` into blocks of `size`.
pub(crate) fn blocks(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(size).map(move |start| start..range.end.min(start.saturating_add(size)))
}
