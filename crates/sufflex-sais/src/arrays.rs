//! A text's suffix and LCP arrays, built and kept together.

use sufflex_core::{Context, Error, Position, SuffixView, Symbol, Text};

use crate::lcp::lcp_array;
use crate::sorter::{Sais, SuffixSorter, suffix_array_with_sorter};

/// A borrowed text with its own suffix array and LCP array: the short way to a [`SuffixView`].
///
/// ```
/// let arrays = sufflex_sais::SuffixArrays::new("banana")?;
/// assert_eq!(arrays.view().start(0), 5);
/// # Ok::<(), sufflex_sais::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SuffixArrays<'a, S = u8, I = u32> {
    text: Text<'a, S>,
    suffixes: Vec<I>,
    lcp: Vec<I>,
}

impl<'a, S: Symbol> SuffixArrays<'a, S> {
    /// Builds 32-bit arrays on one thread, and fails if the text is too long for them.
    pub fn new(text: impl Into<Text<'a, S>>) -> Result<Self, Error> {
        Self::with_context(text, &Context::default())
    }
}

impl<'a, S: Symbol, I: Position> SuffixArrays<'a, S, I> {
    /// Builds arrays of either width, with the threads and within the budget of `context`.
    pub fn with_context(text: impl Into<Text<'a, S>>, context: &Context) -> Result<Self, Error> {
        Self::with_sorter(text, Sais::new(), context)
    }

    /// Builds the arrays with another `sorter`.
    pub fn with_sorter(
        text: impl Into<Text<'a, S>>,
        sorter: impl SuffixSorter,
        context: &Context,
    ) -> Result<Self, Error> {
        let text = text.into();
        let array_bytes = text.len() as u64 * size_of::<I>() as u64;
        let needed = 2 * array_bytes + array_bytes / 32;
        context.require_memory("building the suffix and LCP arrays", needed)?;
        let suffixes = suffix_array_with_sorter(text, sorter, context)?;
        let _room = context.reserve("the suffix array", array_bytes)?;
        let lcp = lcp_array(text, &suffixes, context)?;
        Ok(Self { text, suffixes, lcp })
    }

    /// Returns the view that algorithms on sorted suffixes take.
    pub fn view(&self) -> SuffixView<'_, S, I> {
        SuffixView::new(self.text, &self.suffixes, &self.lcp[..])
            .expect("both arrays were built for this text")
    }

    /// Returns the text.
    pub fn text(&self) -> Text<'a, S> {
        self.text
    }

    /// Returns the suffix array.
    pub fn suffixes(&self) -> &[I] {
        &self.suffixes
    }

    /// Returns the LCP array.
    pub fn lcp(&self) -> &[I] {
        &self.lcp
    }

    /// Gives up the suffix array and the LCP array, in that order.
    pub fn into_parts(self) -> (Vec<I>, Vec<I>) {
        (self.suffixes, self.lcp)
    }
}
