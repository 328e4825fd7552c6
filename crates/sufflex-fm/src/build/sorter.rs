//! Any sorter as a trait object, so that the work of building is compiled once.

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_sais::SuffixSorter;

/// Sorts the suffixes of a batch whose codes are of type `C`.
pub(super) trait Sorter<C> {
    fn sort_batch(
        &mut self,
        text: Text<'_, C>,
        suffixes: &mut [u32],
        context: &Context,
    ) -> Result<(), Error>;
}

impl<C: Symbol, T: SuffixSorter> Sorter<C> for T {
    fn sort_batch(
        &mut self,
        text: Text<'_, C>,
        suffixes: &mut [u32],
        context: &Context,
    ) -> Result<(), Error> {
        self.sort(text, suffixes, context)
    }
}

pub(super) trait AnySorter: Sorter<u8> + Sorter<u16> + Sorter<u32> {}

impl<T: SuffixSorter> AnySorter for T {}
