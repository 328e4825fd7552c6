//! Files that hold one structure, and say which.

use std::path::Path;

use sufflex_core::Context;

use crate::container::{Mapped, Part, write};
use crate::error::{Error, FileError};
use crate::output::OutputFile;

/// A sort of structure, with the version of its sections.
///
/// Its file is a container whose section `kind` holds the name, and `version` one 32-bit number.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    name: &'static str,
    version: u32,
}

impl Kind {
    /// Takes the name that files and messages use, and the version that is written.
    pub const fn new(name: &'static str, version: u32) -> Self {
        Self { name, version }
    }

    /// Writes `parts` to `path`, whole or not at all.
    pub fn save(self, path: &Path, parts: &[Part<'_>], context: &Context) -> Result<(), FileError> {
        let version = [self.version];
        let own = [Part::new("kind", self.name.as_bytes()), Part::new("version", &version)];
        // The version says what a reader must know, so no section needs to.
        let parts: Vec<_> = own.iter().chain(parts).map(|part| part.optional()).collect();
        let mut output = OutputFile::create(path).map_err(Error::at(path))?;
        write(&mut output, path, &parts, context)?;
        Ok(output.commit().map_err(Error::at(path))?)
    }

    /// Maps a file of this kind and of no later version, and verifies every checksum.
    pub fn open(self, path: &Path, context: &Context) -> Result<Mapped, FileError> {
        let file = Mapped::open(path)?;
        let name = if file.has("kind") { file.whole("kind")? } else { &b"an index"[..] };
        if name != self.name.as_bytes() {
            let feature = format!("to hold {}, but holds {}", self.name, name.escape_ascii());
            return Err(Error::Unsupported { path: path.to_owned(), feature }.into());
        }
        match *file.whole::<u32>("version")? {
            [found] if found > self.version => {
                Err(Error::NewerVersion { path: path.to_owned(), found }.into())
            }
            [found] if found > 0 => Ok(file.touch_all(context).map(|()| file)?),
            _ => Err(file.damaged("its version is invalid").into()),
        }
    }
}
