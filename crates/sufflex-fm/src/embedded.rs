//! An FM-index among the sections of a file that holds more. It is shared with `sufflex-index`, and
//! is not a stable interface.

use std::sync::Arc;

use sufflex_core::Symbol;
use sufflex_store::{Error, Mapped, Part};

pub use crate::file::{SECTIONS, symbol_width};
use crate::index::FmIndex;
use crate::parts::Parts;

/// Finds the index in `file`.
pub fn open<S: Symbol>(file: Arc<Mapped>) -> Result<FmIndex<S>, Error> {
    Parts::open(file, size_of::<S>()).map(FmIndex::from_parts)
}

/// Gives `write` the sections of `index`.
pub fn with_sections<S: Symbol, R>(
    index: &FmIndex<S>,
    write: impl FnOnce(&[Part<'_>]) -> R,
) -> Result<R, Error> {
    index.parts.with_sections(write)
}
