//! From a suffix to the one before it: the only part of induction that reads the text.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use sufflex_core::prefetch;

use crate::kernel::{FEW, Kernel, UNKNOWN, prefetch_far};
use crate::raw::Raw;
use crate::word::Word;

/// How many entries ahead the text is prefetched.
pub(super) const AHEAD: usize = 128;
/// The same for the second letter read. Its line is as a rule on its way already, but a miss on the
/// few others would cost as much as all the rest.
const NEAR: usize = 48;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a, I> {
    pub(super) text: Raw<'a>,
    pub(super) ends: &'a [[I; 2]],
    /// Whether entries have marks. Then each suffix's letters are read in one scan only.
    pub(super) marks: bool,
    /// Whether this is the S scan.
    pub(super) down: bool,
    /// The frequent letters, and the text packed by them. Only with marks in 32-bit entries.
    pub(super) packed: Option<([u8; FEW], &'a [u16])>,
    pub(super) kernel: Kernel,
}

impl<I: Word> Reader<'_, I> {
    pub(super) const MARK: u64 = 1 << (I::BITS - 1);

    /// Returns the entry of the suffix at `start`, which has the scan's type, from its first letter
    /// and the one before. Where those are equal, so are the types.
    #[inline(always)]
    fn entry(start: usize, before: u64, letter: u64, down: bool) -> I {
        let follows_s = before < letter + u64::from(down);
        I::from_wide(start as u64 | u64::from(follows_s) << (I::BITS - 1))
    }

    /// Returns the letter and the entry of the suffix before `at`, unless that is a break.
    #[inline]
    pub(super) fn before_marked(&self, at: usize) -> Option<(usize, I)> {
        let (start, letter) = (at - 1, self.text.symbol(at - 1));
        let entry = match start {
            0 => I::ZERO,
            _ => Self::entry(start, self.text.symbol(start - 1), letter, self.down),
        };
        (!self.text.is_break(start, letter)).then_some((letter as usize, entry))
    }

    #[cold]
    #[inline(never)]
    fn before_edge(&self, at: usize) -> Option<(usize, I)> {
        self.before_marked(at)
    }

    /// Returns the letter and the entry of the suffix before `at`, which stands at `slot`, if that
    /// has the scan's type.
    #[inline(never)]
    pub(super) fn before_unmarked(&self, at: usize, slot: usize) -> Option<(usize, I)> {
        let start = at.checked_sub(1)?;
        let (letter, next) = (self.text.symbol(start), self.text.symbol(at));
        (self.is_s(letter, next, slot) == self.down && !self.text.is_break(start, letter))
            .then_some((letter as usize, I::of(start)))
    }

    /// Tells the type of `letter` before the suffix at `slot`, which starts with `next`. That
    /// suffix's own type is the side of its bucket that it is on.
    #[inline(always)]
    fn is_s(&self, letter: u64, next: u64, slot: usize) -> bool {
        letter < next + u64::from(slot >= self.ends[next as usize][0].get())
    }

    /// Hands on what `part` of `live` induces. [`AHEAD`] more entries follow it.
    #[inline(always)]
    pub(super) fn read_marked<S: Word>(
        &self,
        symbols: &[S],
        live: &[I],
        part: Range<usize>,
        mut put: impl FnMut(usize, I),
    ) {
        let fetch = |at: &I| prefetch_far(symbols, at.get().wrapping_sub(1));
        if part.start == 0 {
            live[..part.end.min(AHEAD)].iter().for_each(fetch);
        }
        // Only a zero can be a break, and only in a text that has some.
        let (least, down) = (u64::from(self.text.has_breaks()), self.down);
        let (befores, letters) = (&symbols[..symbols.len() - 1], &symbols[1..]);
        let ahead = live[part.start + NEAR..].iter().zip(&live[part.start + AHEAD..]);
        for (at, (sooner, later)) in live[part].iter().zip(ahead) {
            fetch(later);
            prefetch(symbols, sooner.get().wrapping_sub(2));
            let (at, pair) = (at.get(), at.get().wrapping_sub(2));
            if pair < befores.len() && letters[pair].wide() >= least {
                let (before, letter) = (befores[pair].wide(), letters[pair].wide());
                put(letter as usize, Self::entry(at - 1, before, letter, down));
            } else if let Some((letter, entry)) = self.before_edge(at) {
                put(letter, entry);
            }
        }
    }

    /// Writes what `part` of `live` induces to `letters` and `entries`, and counts it.
    #[inline(never)]
    pub(super) fn read_into<S: Word>(
        &self,
        symbols: &[S],
        live: &[I],
        part: Range<usize>,
        letters: &mut [I],
        entries: &mut [I],
    ) -> usize {
        let (entries, mut len) = (&mut entries[..letters.len()], 0);
        self.read_marked(symbols, live, part, |letter, entry| {
            (letters[len], entries[len]) = (I::of(letter), entry);
            len += 1;
        });
        len
    }

    /// Like [`read_into`](Self::read_into), from the packed text.
    #[inline(never)]
    pub(super) fn read_packed(
        &self,
        (few, units): ([u8; FEW], &[u16]),
        live: &[I],
        part: Range<usize>,
        letters: &mut [I],
        entries: &mut [I],
    ) -> usize {
        if part.start == 0 {
            live[..part.end.min(AHEAD)].iter().for_each(|at| prefetch_far(units, at.get() / 8));
        }
        let from =
            [0, NEAR, AHEAD].map(|ahead| cast_slice(&live[part.start + ahead..][..part.len()]));
        let to = [cast_slice_mut(letters), cast_slice_mut(entries)];
        if !self.kernel.read_packed(few, units, self.down, from, to) {
            return part.len();
        }
        let mut len = 0;
        for index in 0..part.len() {
            let induced = match letters[index].get() {
                letter if letter == UNKNOWN as usize => self.before_marked(entries[index].get()),
                letter => Some((letter, entries[index])),
            };
            if let Some((letter, entry)) = induced {
                (letters[len], entries[len]) = (I::of(letter), entry);
                len += 1;
            }
        }
        len
    }

    /// Writes what `part` of `entries` induces to `letters` and `induced`, and counts it. The
    /// entries stood at `first` and on in the scan's direction.
    #[inline(never)]
    pub(super) fn read_unmarked<S: Word>(
        &self,
        symbols: &[S],
        entries: &[I],
        part: Range<usize>,
        first: usize,
        letters: &mut [I],
        induced: &mut [I],
    ) -> usize {
        let mut count = 0;
        for index in part {
            prefetch_far(symbols, entries[index + AHEAD].get().wrapping_sub(1));
            let (at, start) = (entries[index].get(), entries[index].get().saturating_sub(1));
            let (letter, next) = (symbols[start].wide(), symbols[at].wide());
            let slot = if self.down { first - index } else { first + index };
            (letters[count], induced[count]) = (I::from_wide(letter), I::of(start));
            let is_letter = (at > 0) & !self.text.is_break(start, letter);
            count += usize::from((self.is_s(letter, next, slot) == self.down) & is_letter);
        }
        count
    }
}
