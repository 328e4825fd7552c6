//! The alphabet that absent words are spelt in.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use sufflex_core::{Symbol, Text};

/// In a table of ranks: the symbol is not a letter.
const FOREIGN: u32 = u32::MAX;
/// Symbols below this are looked up in a table, and others by binary search.
const TABLE_LIMIT: usize = 1 << 22;

/// An alphabet was asked for that has no letter, and so no absent word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the alphabet has no letter")]
#[non_exhaustive]
pub struct NoLetters;

/// The alphabet that absent words are spelt in: a set of symbols that is not empty.
///
/// A symbol of a text that is not among the letters acts as a break. The time bounds of this crate
/// hold for letters below 2²², and gain a factor of log σ with larger ones.
///
/// ```
/// use sufflex_absent::Letters;
/// assert_eq!(Letters::of("GATTACA")?, Letters::new(b"ACGT")?);
/// assert!(Letters::of("").is_err());
/// # Ok::<(), sufflex_absent::NoLetters>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Letters<S = u8> {
    sorted: Vec<S>,
    /// The ranks of the symbols below 256, which bytes read without a bounds check.
    low: Box<[u32; 256]>,
    /// The ranks of the symbols from 256 on, as far as the table goes.
    high: Vec<u32>,
}

impl<S: Symbol> Letters<S> {
    /// Takes the letters in any order, with or without repeats.
    pub fn new(symbols: &[S]) -> Result<Self, NoLetters> {
        let mut sorted = symbols.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        let end = sorted.last().ok_or(NoLetters)?.to_usize().saturating_add(1);
        let mut ranks = vec![FOREIGN; end.clamp(256, TABLE_LIMIT)];
        for (rank, letter) in sorted.iter().enumerate() {
            if let Some(slot) = ranks.get_mut(letter.to_usize()) {
                *slot = rank as u32;
            }
        }
        let low = Box::new(std::array::from_fn(|symbol| ranks[symbol]));
        Ok(Self { sorted, low, high: ranks.split_off(256) })
    }

    /// Takes the symbols that occur in `text`.
    pub fn of<'a>(text: impl Into<Text<'a, S>>) -> Result<Self, NoLetters> {
        let text = text.into();
        let mut small = vec![false; S::MAX.to_usize().min(0xffff) + 1];
        let mut large = HashSet::new();
        for piece in text.pieces() {
            for &symbol in &text.symbols()[piece] {
                match small.get_mut(symbol.to_usize()) {
                    Some(true) => {}
                    Some(occurs) => *occurs = true,
                    None => _ = large.insert(symbol),
                }
            }
        }
        let small = (0..small.len()).filter(|&symbol| small[symbol]).map(S::from_usize);
        Self::new(&small.chain(large).collect::<Vec<_>>())
    }

    /// Returns the letters in order.
    pub fn as_slice(&self) -> &[S] {
        &self.sorted
    }

    /// Returns σ, the number of letters.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.sorted.len()
    }

    /// Returns the number of letters below `symbol`, if that is a letter.
    #[inline(always)]
    pub(crate) fn rank(&self, symbol: S) -> Option<usize> {
        let rank = match symbol.to_usize() {
            low @ ..256 => self.low[low],
            high @ ..TABLE_LIMIT => *self.high.get(high - 256)?,
            _ => return self.sorted.binary_search(&symbol).ok(),
        };
        (rank != FOREIGN).then_some(rank as usize)
    }

    /// Lists the maximal stretches of `text` that hold letters alone.
    pub(crate) fn runs(&self, text: Text<'_, S>) -> impl Iterator<Item = Range<usize>> {
        text.pieces().flat_map(move |piece| {
            let mut next = piece.start;
            let parts = text.symbols()[piece].split(|&symbol| self.rank(symbol).is_none());
            parts.filter_map(move |part| {
                let run = next..next + part.len();
                next = run.end + 1;
                (!run.is_empty()).then_some(run)
            })
        })
    }
}

impl<S: fmt::Debug> fmt::Debug for Letters<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Letters").field(&self.sorted).finish()
    }
}
