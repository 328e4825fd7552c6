//! What to read, and how.

use std::ffi::OsString;
use std::ops::Range;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use sufflex_core::Context;
use sufflex_corpus::{ReadOptions, Source, SourceList, Tables};
use sufflex_index::shard::is_sharded;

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
    is_field_given: bool,
    separator: Option<u32>,
    prefix_names: bool,
}

impl Reading {
    pub(crate) fn resolve(self) -> Outcome<(Vec<Source>, ReadOptions)> {
        let mut options = ReadOptions::default();
        options.format = self.format.map(|word| word.parse()).transpose()?;
        options.alphabet = self.alphabet.map(|word| word.parse()).transpose()?;
        (options.field, options.skip_invalid) = (self.field, self.skip_invalid);
        (options.separator, options.prefix_names) = (self.separator, self.prefix_names);
        if self.is_field_given {
            options.tables = Tables::Always;
        }
        let sources = self.sources.into_iter().map(|input| match input {
            Input::Literal(letters) => Source::Literal(letters.to_vec()),
            Input::Path(path) => Source::Path(path),
        });
        Ok((sources.collect(), options))
    }
}

/// Lists the files that `path` stands for, as a folder or else as a list, and the folders that they
/// are in. Only those in a folder that match one of the globs in `include` count, if there are any.
#[pyfunction]
pub(crate) fn list_files(
    path: PathBuf,
    is_list: bool,
    include: Vec<String>,
) -> Outcome<(Vec<OsString>, Vec<OsString>)> {
    let (mut inputs, source) = (SourceList::new(), Source::Path(path));
    inputs.keep_whole(|path| is_sharded(path));
    include.iter().try_for_each(|glob| inputs.include(glob).map(drop))?;
    match is_list {
        true => inputs.add_list(&source, &Context::default())?,
        false => inputs.add(source)?,
    };
    let folders = inputs.folders().iter().map(OsString::from).collect();
    let path = |source| if let Source::Path(path) = source { Some(path.into()) } else { None };
    Ok((inputs.into_sources().into_iter().filter_map(path).collect(), folders))
}

/// Returns the numbers of the sources of a `part`, which start at its entry in `bounds`.
pub(crate) fn part_sources(bounds: &[usize], part: usize) -> Range<usize> {
    bounds[part]..bounds[part + 1]
}
