//! The public face of suffix sorting.

use sufflex_core::{Context, Error, Position, Symbol, Text};

use crate::width::{AnySliceMut, AnyText, any_slice_mut, with_widths};

/// Something that sorts the suffixes of a text into the caller's buffer.
pub trait SuffixSorter {
    /// Fills `suffixes`, which must be as long as `text`, with its [`suffix_array`].
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        context: &Context,
    ) -> Result<(), Error>;
}

/// This crate's sorter, which [`suffix_array`] uses.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Sais {}

impl Sais {
    /// Makes a sorter.
    pub fn new() -> Self {
        Self::default()
    }

    fn sort_any(&mut self, text: AnyText<'_>, suffixes: AnySliceMut<'_>) {
        with_widths!(text, suffixes => crate::sort::sort(text, suffixes));
    }
}

impl SuffixSorter for Sais {
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        context: &Context,
    ) -> Result<(), Error> {
        let text = text.into();
        I::check_len(text.len())?;
        Error::check_len("suffix array", text.len(), suffixes.len())?;
        context.step("sorting suffixes", 0, text.len())?;
        self.sort_any(AnyText::new(text), any_slice_mut(suffixes));
        Ok(())
    }
}

/// Returns every position of `text` in the order of its suffix.
pub fn suffix_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let text = text.into();
    I::check_len(text.len())?;
    context.require_memory("the suffix array", (text.len() * size_of::<I>()) as u64)?;
    let mut suffixes = vec![I::ZERO; text.len()];
    Sais::new().sort(text, &mut suffixes, context)?;
    Ok(suffixes)
}
