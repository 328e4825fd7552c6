//! From a suffix to the one before it: the only part of induction that reads the text.

use sufflex_core::prefetch;

use crate::letters::Letters;
use crate::word::Word;

/// How many entries ahead the text is prefetched.
pub(super) const AHEAD: usize = 48;

/// Reads for the S scan if `DOWN`, and else for the L scan.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a, S, I, const DOWN: bool> {
    pub(super) text: Letters<'a, S>,
    pub(super) ends: &'a [[I; 2]],
    /// Whether an entry's top bit says that the suffix before it is S. Then each suffix's letters
    /// are read in one scan only.
    pub(super) marks: bool,
}

impl<S: Word, I: Word, const DOWN: bool> Reader<'_, S, I, DOWN> {
    pub(super) const MARK: u64 = 1 << (I::BITS - 1);

    /// Returns the letter and the marked entry of the suffix before `at`, unless that is a break.
    #[inline(always)]
    pub(super) fn before_marked(&self, at: usize) -> Option<(S, I)> {
        let (symbols, start) = (self.text.symbols, at - 1);
        let letter = symbols[start];
        let Some(before) = symbols.get(start.wrapping_sub(1)) else {
            std::hint::cold_path();
            return (!self.text.is_break(0, letter)).then_some((letter, I::ZERO));
        };
        let follows_s = if DOWN { *before <= letter } else { *before < letter };
        let entry = I::from_wide(start as u64 | u64::from(follows_s) << (I::BITS - 1));
        (!self.text.is_break(start, letter)).then_some((letter, entry))
    }

    /// Returns the letter and the entry of the suffix before `at`, which stands at `slot`, if that
    /// has the scan's type.
    #[inline(always)]
    pub(super) fn before_unmarked(&self, at: usize, slot: usize) -> Option<(S, I)> {
        let start = at.checked_sub(1)?;
        let (letter, next) = (self.text.symbols[start], self.text.symbols[at]);
        let is_s = (letter < next) | ((letter == next) & (slot >= self.ends[next.get()][0].get()));
        (is_s == DOWN && !self.text.is_break(start, letter)).then_some((letter, I::of(start)))
    }

    /// Hands on what the first `len` entries of `live` induce. [`AHEAD`] more entries follow them.
    #[inline(always)]
    pub(super) fn read_marked(self, live: &[I], len: usize, mut put: impl FnMut(S, I)) {
        let fetch = |at: &I| prefetch(self.text.symbols, at.get().wrapping_sub(1));
        live[..len.min(AHEAD)].iter().for_each(fetch);
        for (at, later) in live[..len].iter().zip(&live[AHEAD..]) {
            fetch(later);
            if let Some((letter, entry)) = self.before_marked(at.get()) {
                put(letter, entry);
            }
        }
    }

    /// Writes what the first `len` of `entries` induce to `letters` and `induced`, and counts it.
    /// They stood at `slot` and on in the scan's direction.
    pub(super) fn read_unmarked(
        self,
        entries: &[I],
        len: usize,
        mut slot: usize,
        letters: &mut [S],
        induced: &mut [I],
    ) -> usize {
        let (symbols, mut count) = (self.text.symbols, 0);
        for (at, later) in entries[..len].iter().zip(&entries[AHEAD..]) {
            prefetch(symbols, later.get().wrapping_sub(1));
            let (at, start) = (at.get(), at.get().saturating_sub(1));
            let (letter, next) = (symbols[start], symbols[at]);
            let at_is_s = slot >= self.ends[next.get()][0].get();
            let is_s = (letter < next) | ((letter == next) & at_is_s);
            (letters[count], induced[count]) = (letter, I::of(start));
            let is_letter = !self.text.is_break(start, letter);
            count += usize::from((is_s == DOWN) & (at > 0) & is_letter);
            slot = if DOWN { slot.wrapping_sub(1) } else { slot + 1 };
        }
        count
    }
}
