//! What to read, and how.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use sufflex_corpus::{ReadOptions, Source};

use crate::failure::Outcome;

#[derive(FromPyObject)]
enum Input {
    Literal(PyBackedBytes),
    Path(PathBuf),
}

/// The attributes of the Python class of the same name.
#[derive(FromPyObject)]
pub(crate) struct Reading {
    sources: Vec<Input>,
    format: Option<String>,
    alphabet: Option<String>,
    field: String,
    skip_invalid: bool,
}

impl Reading {
    pub(crate) fn resolve(self) -> Outcome<(Vec<Source>, ReadOptions)> {
        let mut options = ReadOptions::default();
        options.format = self.format.map(|word| word.parse()).transpose()?;
        options.alphabet = self.alphabet.map(|word| word.parse()).transpose()?;
        (options.field, options.skip_invalid) = (self.field, self.skip_invalid);
        let sources = self.sources.into_iter().map(|input| match input {
            Input::Literal(letters) => Source::Literal(letters.to_vec()),
            Input::Path(path) => Source::Path(path),
        });
        Ok((sources.collect(), options))
    }
}
