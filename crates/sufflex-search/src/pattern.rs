//! What is searched for with mismatches, and what is found.

use std::ops::Range;

use sufflex_core::{Extract, Symbol, complement};

/// Where a [`Pattern`] matches. Hits sort by their fields, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Hit {
    /// Where the pattern, without its flanks, starts on the forward strand.
    pub start: usize,
    /// Whether it is the reverse complement that matches.
    pub is_reverse: bool,
    /// The number of its letters that the text does not have.
    pub mismatches: usize,
}

/// A word to search for. In DNA its positions may stand for several bases, and it may have
/// *flanks*, such as a PAM, which must match without a mismatch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern<S = u8> {
    pub(crate) slots: Vec<Slot<S>>,
    /// The slots that are not in a flank.
    pub(crate) body: Range<usize>,
}

/// One position of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot<S> {
    /// The first `size` are the letters that match, and the rest repeat the first.
    letters: [S; 4],
    size: u8,
    pub(crate) is_flank: bool,
}

impl<S: Symbol> Slot<S> {
    #[inline]
    pub(crate) fn letters(&self) -> &[S] {
        &self.letters[..self.size.into()]
    }

    #[inline]
    pub(crate) fn admits(&self, symbol: S) -> bool {
        self.letters.iter().fold(false, |any, &letter| any | (letter == symbol))
    }

    fn of_code(code: u8, is_flank: bool) -> Option<Self> {
        let bases: &[u8] = match code.to_ascii_uppercase() {
            b'A' => b"A",
            b'C' => b"C",
            b'G' => b"G",
            b'T' | b'U' => b"T",
            b'R' => b"AG",
            b'Y' => b"CT",
            b'S' => b"CG",
            b'W' => b"AT",
            b'K' => b"GT",
            b'M' => b"AC",
            b'B' => b"CGT",
            b'D' => b"AGT",
            b'H' => b"ACT",
            b'V' => b"ACG",
            b'N' => b"ACGT",
            _ => return None,
        };
        let letter = |at| S::from_usize((*bases.get(at).unwrap_or(&bases[0])).into());
        Some(Self { letters: std::array::from_fn(letter), size: bases.len() as u8, is_flank })
    }
}

impl<S: Symbol> Pattern<S> {
    /// Takes each symbol of `word` as it is. An empty pattern matches nowhere.
    pub fn new(word: impl AsRef<[S]>) -> Self {
        let word = word.as_ref();
        let slot = |&letter| Slot { letters: [letter; 4], size: 1, is_flank: false };
        Self { slots: word.iter().map(slot).collect(), body: 0..word.len() }
    }

    /// Reads `codes` as IUPAC's, in either case, for a text of DNA in capitals. Returns `None` if a
    /// letter is no code.
    pub fn iupac(codes: &[u8]) -> Option<Self> {
        let slots = codes.iter().map(|&code| Slot::of_code(code, false)).collect::<Option<_>>()?;
        Some(Self { slots, body: 0..codes.len() })
    }

    /// Adds flanks, in IUPAC codes, at the 5′ and the 3′ end. Returns `None` if a letter is no code.
    ///
    /// ```
    /// let guide = sufflex_search::Pattern::new(b"GACGCATAAAGATGAGACGC").with_flanks(b"", b"NGG");
    /// assert_eq!(guide.map(|guide| guide.len()), Some(20));
    /// ```
    pub fn with_flanks(self, before: &[u8], after: &[u8]) -> Option<Self> {
        let slot = |&code| Slot::of_code(code, true);
        let slots = before.iter().map(slot).chain(self.slots.into_iter().map(Some));
        let slots = slots.chain(after.iter().map(slot)).collect::<Option<_>>()?;
        Some(Self { slots, body: self.body.start + before.len()..self.body.end + before.len() })
    }

    /// Returns the number of letters, without the flanks.
    pub fn len(&self) -> usize {
        self.body.len()
    }

    /// Tells whether it has no letters but its flanks.
    pub fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    pub(crate) fn reverse_complement(&self) -> Self {
        let turn = |slot: &Slot<S>| Slot { letters: slot.letters.map(complement), ..*slot };
        let len = self.slots.len();
        let slots = self.slots.iter().rev().map(turn).collect();
        Self { slots, body: len - self.body.end..len - self.body.start }
    }

    /// Counts the mismatches with `symbols`, which `text` has at `start`, if they make a hit with at
    /// most `most`.
    pub(crate) fn mismatches(
        &self,
        text: &dyn Extract<S>,
        start: usize,
        symbols: &[S],
        most: usize,
    ) -> Option<usize> {
        let (mut count, symbols) = (0, symbols.get(..self.slots.len())?);
        for (slots, symbols) in self.slots.chunks(32).zip(symbols.chunks(32)) {
            for (slot, &symbol) in slots.iter().zip(symbols) {
                let weight = if slot.is_flank { most + 1 } else { 1 };
                count += weight * usize::from(!slot.admits(symbol));
            }
            if count > most {
                return None;
            }
        }
        let has_break =
            symbols.contains(&S::ZERO) && text.first_break(start..start + symbols.len()).is_some();
        (!has_break).then_some(count)
    }
}
