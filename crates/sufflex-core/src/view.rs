//! A text together with its suffix and LCP arrays.

use crate::{Error, LcpAccess, Position, Symbol, Text};

/// A text with its suffix array and its LCP array, all borrowed: the input of every algorithm
/// that works on sorted suffixes.
///
/// The arrays are trusted to belong to the text. Others give wrong answers or a panic, but never
/// undefined behaviour.
#[derive(Debug)]
pub struct SuffixView<'a, S = u8, I = u32, L: ?Sized = [I]> {
    text: Text<'a, S>,
    suffixes: &'a [I],
    lcp: &'a L,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> SuffixView<'a, S, I, L> {
    /// Bundles the three, and fails if their lengths differ or do not fit `I`.
    pub fn new(text: impl Into<Text<'a, S>>, suffixes: &'a [I], lcp: &'a L) -> Result<Self, Error> {
        let text = text.into();
        I::check_len(text.len())?;
        Error::check_len("suffix array", text.len(), suffixes.len())?;
        Error::check_len("LCP array", text.len(), lcp.len())?;
        Ok(Self { text, suffixes, lcp })
    }

    /// Returns the text.
    #[inline]
    pub fn text(&self) -> Text<'a, S> {
        self.text
    }

    /// Returns the suffix array: every position, breaks first, in the order of its suffix.
    #[inline]
    pub fn suffixes(&self) -> &'a [I] {
        self.suffixes
    }

    /// Returns the LCP array.
    #[inline]
    pub fn lcp(&self) -> &'a L {
        self.lcp
    }

    /// Returns where the suffix of `rank` starts.
    #[inline]
    pub fn start(&self, rank: usize) -> usize {
        self.suffixes[rank].to_usize()
    }

    /// Returns the length of the text and of both arrays.
    #[inline]
    pub fn len(&self) -> usize {
        self.suffixes.len()
    }

    /// Tells whether the text is empty.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.suffixes.is_empty()
    }
}

impl<S: Copy, I, L: ?Sized> Clone for SuffixView<'_, S, I, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Copy, I, L: ?Sized> Copy for SuffixView<'_, S, I, L> {}
