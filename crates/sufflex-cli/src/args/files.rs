//! The files that a command reads: those it names, those in its folders, and those in a list.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::Result;
use sufflex_core::Context;
use sufflex_corpus::{Source, SourceList};
use sufflex_index::shard::is_sharded;

use crate::failure::usage;

/// It dereferences to every path that is read, none of which an output may replace.
#[derive(Debug, clap::Args)]
pub(crate) struct Files {
    /// Files or folders that form one collection, - for standard input, or one saved index
    #[arg(value_name = "INPUT")]
    pub(crate) named: Vec<PathBuf>,
    /// Also read the file or folder on each line of LIST
    #[arg(long, value_name = "LIST", help_heading = "Input")]
    inputs: Option<PathBuf>,
    /// Of the files in a folder, read only those that match, such as '*.fna.gz'; repeatable
    #[arg(long, value_name = "GLOB", help_heading = "Input")]
    include: Vec<String>,
    /// A list may come from a pipe, so it is read once.
    #[arg(skip)]
    found: OnceLock<Found>,
}

#[derive(Debug, Default)]
struct Found {
    sources: Vec<Source>,
    folders: Vec<PathBuf>,
    /// The sources' paths, and the list's.
    paths: Vec<PathBuf>,
    /// It waits here until the sources are asked for.
    failure: std::sync::Mutex<Option<sufflex_corpus::Error>>,
}

/// Reads `-` as standard input.
pub(crate) fn source(path: &Path) -> Source {
    if path == "-" { Source::Stdin } else { Source::Path(path.to_owned()) }
}

/// Replaces each folder among `sources` with those of its files that one of `globs` picks, if there
/// are any. A folder of shards stays.
pub(crate) fn expand(
    sources: &[Source],
    globs: &[String],
) -> Result<SourceList, sufflex_corpus::Error> {
    let mut inputs = SourceList::new();
    inputs.keep_whole(|path| is_sharded(path));
    globs.iter().try_for_each(|glob| inputs.include(glob).map(drop))?;
    sources.iter().try_for_each(|source| inputs.add(source.clone()).map(drop))?;
    Ok(inputs)
}

impl Files {
    /// Tells whether a file, a folder or a list is named.
    pub(super) fn are_given(&self) -> bool {
        !self.named.is_empty() || self.inputs.is_some()
    }

    pub(super) fn sources(&self) -> Result<&[Source]> {
        let Found { sources, folders, failure, .. } = self.found();
        if let Some(error) = failure.lock().ok().and_then(|mut failure| failure.take()) {
            return Err(error.into());
        }
        if !self.include.is_empty() && folders.is_empty() {
            usage!("--include picks among the files of a folder, and no input is one");
        }
        if self.inputs.as_ref().is_some_and(|list| list == "-") && sources.contains(&Source::Stdin)
        {
            usage!("standard input cannot be both an input and the list of --inputs");
        }
        Ok(sources)
    }

    /// Lists the folders that are named, or listed.
    pub(crate) fn folders(&self) -> &[PathBuf] {
        &self.found().folders
    }

    /// Lists the files that further `paths` stand for. `--include` picks in their folders too.
    pub(crate) fn others(&self, paths: &[PathBuf]) -> Result<Vec<Source>> {
        let named: Vec<_> = paths.iter().map(|path| source(path)).collect();
        Ok(expand(&named, &self.include)?.into_sources())
    }

    fn found(&self) -> &Found {
        let find = || {
            let named: Vec<_> = self.named.iter().map(|path| source(path)).collect();
            let mut inputs = expand(&named, &self.include)?;
            if let Some(list) = &self.inputs {
                inputs.add_list(&source(list), &Context::default())?;
            }
            let (folders, sources) = (inputs.folders().to_vec(), inputs.into_sources());
            let path = |source: &Source| match source {
                Source::Path(path) => path.clone(),
                _ => "-".into(),
            };
            let paths = sources.iter().map(path).chain(self.inputs.clone()).collect();
            Ok(Found { sources, folders, paths, ..Found::default() })
        };
        let failed = |error| Found { failure: Some(error).into(), ..Found::default() };
        self.found.get_or_init(|| find().unwrap_or_else(failed))
    }
}

impl Deref for Files {
    type Target = [PathBuf];

    fn deref(&self) -> &[PathBuf] {
        &self.found().paths
    }
}

impl<'a> IntoIterator for &'a Files {
    type Item = &'a PathBuf;
    type IntoIter = std::slice::Iter<'a, PathBuf>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
