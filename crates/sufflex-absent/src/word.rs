//! An absent word in constant space.

use std::iter::repeat_n;

use sufflex_core::Symbol;

/// An absent word in constant space: some copies of one letter, then borrowed symbols, which as a
/// rule are a stretch of the text.
#[derive(Clone, Copy, Debug)]
pub struct AbsentWord<'a, S = u8> {
    pub(crate) letter: S,
    pub(crate) copies: usize,
    pub(crate) rest: &'a [S],
}

impl<'a, S: Symbol> AbsentWord<'a, S> {
    /// Returns the length, in O(1) time.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "the empty word is never absent")]
    pub fn len(&self) -> usize {
        self.copies + self.rest.len()
    }

    /// Lists the letters.
    pub fn iter(&self) -> impl Iterator<Item = S> + use<'a, S> {
        repeat_n(self.letter, self.copies).chain(self.rest.iter().copied())
    }

    /// Appends the letters to `out`.
    #[inline(always)]
    pub fn append_to(&self, out: &mut Vec<S>) {
        match self.copies {
            1 => out.push(self.letter),
            copies => out.extend(repeat_n(self.letter, copies)),
        }
        out.extend_from_slice(self.rest);
    }

    /// Returns the letters.
    pub fn to_vec(&self) -> Vec<S> {
        self.iter().collect()
    }
}

impl<S: Symbol> PartialEq for AbsentWord<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<S: Symbol> Eq for AbsentWord<'_, S> {}
