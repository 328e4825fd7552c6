//! From folders and lists of files to sources.

use std::path::{Path, PathBuf};
use std::{fs, io};

use glob::{MatchOptions, Pattern};
use sufflex_core::Context;

use crate::error::{Error, Fault};
use crate::input::{Input, Share};
use crate::lines::Lines;
use crate::meter::Meter;
use crate::source::Source;

/// Turns the paths that a user names into sources. No file is opened but a list.
///
/// A folder stands for the files under it, in the order of their names' bytes. As in a shell, names
/// that start with a dot are passed over, unless a glob asks for them.
///
/// ```no_run
/// use sufflex_corpus::{SourceList, Source};
///
/// let mut inputs = SourceList::new();
/// inputs.include("*.fna.gz")?.add(Source::Path("genomes".into()))?;
/// let sources = inputs.into_sources();
/// # Ok::<(), sufflex_corpus::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct SourceList {
    globs: Vec<Pattern>,
    is_whole: Option<fn(&Path) -> bool>,
    sources: Vec<Source>,
    folders: Vec<PathBuf>,
}

impl SourceList {
    /// Starts without a source.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes from the folders that are added later only the files that this glob, or another,
    /// matches: by name, or by the path below the folder if the glob has a `/`.
    pub fn include(&mut self, glob: &str) -> Result<&mut Self, Error> {
        let pattern = Pattern::new(glob).map_err(|error| {
            Fault::Unsuitable(format!("not a glob: {}", error.msg))
                .locate(format_args!("'{glob}'"), None)
        })?;
        self.globs.push(pattern);
        Ok(self)
    }

    /// Leaves as one source each folder for which `is_whole` holds, such as a folder of shards.
    pub fn keep_whole(&mut self, is_whole: fn(&Path) -> bool) -> &mut Self {
        self.is_whole = Some(is_whole);
        self
    }

    /// Adds a source, or the files under it if it is a folder. Fails if that has none.
    pub fn add(&mut self, source: Source) -> Result<&mut Self, Error> {
        match &source {
            Source::Path(path) if self.is_to_walk(path) => {
                let before = self.sources.len();
                self.folders.push(path.clone());
                self.walk(path, Path::new(""), &mut Vec::new())?;
                if self.sources.len() == before {
                    let globs: Vec<_> =
                        self.globs.iter().map(|glob| format!(" '{glob}'")).collect();
                    let matching = if globs.is_empty() { "" } else { " that matches" };
                    let cause = format!("the folder has no file{matching}{}", globs.join(" or"));
                    return Err(Fault::Unreadable(cause).locate(&source, None));
                }
            }
            _ => self.sources.push(source),
        }
        Ok(self)
    }

    /// Adds the file or folder on each line of `list`, which may be compressed or untidy as any
    /// input. Relative paths start at the working folder. Blank lines and `#` lines are skipped.
    pub fn add_list(&mut self, list: &Source, context: &Context) -> Result<&mut Self, Error> {
        let lines = Input::open(list, Share::default(), false, context).and_then(Lines::new);
        let mut lines = lines.map_err(|fault| fault.locate(list, None))?;
        lines.decode();
        let paths = read_paths(&mut lines, &mut Meter::new(context));
        for path in paths.map_err(|fault| lines.locate(fault, list))? {
            self.add(Source::Path(path))?;
        }
        Ok(self)
    }

    /// Returns the folders that were added, with one of which the path of each file in them starts.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// Returns the sources, in the order in which they were added.
    pub fn into_sources(self) -> Vec<Source> {
        self.sources
    }

    fn is_to_walk(&self, path: &Path) -> bool {
        path.is_dir() && !self.is_whole.is_some_and(|is_whole| is_whole(path))
    }

    /// Adds the files under `folder`, which is `below` the one that was named and inside `outer`.
    fn walk(&mut self, folder: &Path, below: &Path, outer: &mut Vec<PathBuf>) -> Result<(), Error> {
        let unreadable = |error| Fault::Io(error).locate(Source::Path(folder.to_owned()), None);
        let real = folder.canonicalize().map_err(unreadable)?;
        // A link leads back to a folder that is being read.
        if outer.contains(&real) {
            return Ok(());
        }
        let names = fs::read_dir(folder).map_err(unreadable)?.map(|entry| Ok(entry?.file_name()));
        let mut names = names.collect::<io::Result<Vec<_>>>().map_err(unreadable)?;
        names.sort_unstable();
        outer.push(real);
        for name in names {
            let (path, below) = (folder.join(&name), below.join(&name));
            let is_hidden = name.as_encoded_bytes().starts_with(b".");
            if !self.is_to_walk(&path) {
                if self.includes(&below, is_hidden) {
                    self.sources.push(Source::Path(path));
                }
            } else if !is_hidden {
                self.walk(&path, &below, outer)?;
            }
        }
        outer.pop();
        Ok(())
    }

    fn includes(&self, below: &Path, is_hidden: bool) -> bool {
        let options = MatchOptions {
            case_sensitive: true,
            require_literal_separator: true,
            require_literal_leading_dot: true,
        };
        let matches = |glob: &Pattern| {
            let name = below.file_name().filter(|_| !glob.as_str().contains('/'));
            glob.matches_with(&name.unwrap_or(below.as_os_str()).to_string_lossy(), options)
        };
        if self.globs.is_empty() { !is_hidden } else { self.globs.iter().any(matches) }
    }
}

fn read_paths(lines: &mut Lines, meter: &mut Meter) -> Result<Vec<PathBuf>, Fault> {
    let (mut paths, mut spare) = (Vec::new(), Vec::new());
    while lines.advance_to_content()?.is_some() {
        let line = lines.line(&mut spare, meter)?;
        let trimmed = line.trim_ascii();
        // A spreadsheet, or Windows' "Copy as path", puts quotes around it.
        let unquoted = trimmed.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\""));
        let spellings = [line, trimmed, unquoted.unwrap_or(trimmed)].map(path);
        match spellings.iter().find(|path| path.exists()) {
            Some(path) => {
                meter.charge(line.len() + size_of::<Source>())?;
                paths.push(path.clone());
            }
            None if line.starts_with(b"#") => {}
            None => {
                let [.., path] = spellings;
                let cause =
                    path.metadata().err().map(|error| error.to_string()).unwrap_or_default();
                return Err(Fault::Invalid(format!("{}: {cause}", Source::Path(path))));
            }
        }
    }
    if paths.is_empty() {
        return Err(Fault::Unreadable("the list names no file".to_owned()));
    }
    Ok(paths)
}

#[cfg(unix)]
fn path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
