//! Where the result of a job goes.

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use sufflex_store::CompressedFile;

use super::Job;
use super::folder::Folder;
use crate::marked::Marked;
use crate::writer::{Edits, Rehearsal, Writer};
use crate::{Cut, Error, Keep, Tally};

/// Where the result of a [`Job`] goes. No file that the job reads is ever replaced.
#[non_exhaustive]
pub enum Target<'a> {
    /// All records, to a writer that need not be buffered.
    Stream(&'a mut dyn Write),
    /// All records, to a [`CompressedFile`].
    File(&'a Path),
    /// The records of each source, to a file with its name, format and compression. Each file
    /// appears whole or not at all.
    Folder {
        /// Where the files go. It is made if need be.
        path: &'a Path,
        /// A source inside one of these folders keeps its path below that folder.
        below: &'a [PathBuf],
    },
    /// The cuts alone, by record and then by start, until the function breaks.
    Cuts(&'a mut dyn FnMut(Cut<'_>) -> ControlFlow<()>),
}

impl fmt::Debug for Target<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Target").finish_non_exhaustive()
    }
}

/// An open target.
pub(super) struct Sink<'a> {
    outlet: Outlet<'a>,
    writer: Writer<'a>,
}

enum Outlet<'a> {
    Stream(BufWriter<&'a mut dyn Write>),
    File(&'a Path, CompressedFile),
    Folder(Folder),
    Cuts(&'a mut dyn FnMut(Cut<'_>) -> ControlFlow<()>),
}

impl Job {
    pub(super) fn edits(&self) -> Edits<'_> {
        let Self { drop_above, drop_empty, .. } = *self;
        Edits { drop_above, drop_empty, annotate: self.annotate.as_deref() }
    }

    /// Refuses what cannot be done, and opens `target`.
    pub(super) fn open<'a>(&'a self, target: Target<'a>) -> Result<Sink<'a>, Error> {
        let edits_records = self.drop_above.is_some() || self.drop_empty || self.annotate.is_some();
        let describes_against = self.against_field.is_some() || self.against_format.is_some();
        let faults = [
            (
                self.drop_above.is_some_and(|share| !(0.0..=1.0).contains(&share)),
                "the share above which a record is dropped must lie from 0 to 1",
            ),
            (
                self.annotate
                    .as_ref()
                    .is_some_and(|name| name.is_empty() || *name == self.reading.field),
                "the annotation needs a name, and not that of the text's field",
            ),
            (
                edits_records && matches!(target, Target::Cuts(_)),
                "a list of the cuts holds no records to drop or to annotate",
            ),
            (
                !self.against.is_empty() && self.options.keep != Keep::First,
                "every copy of what the other files hold is cut, so none can be chosen to stay",
            ),
            (self.against.is_empty() && describes_against, "there are no files to cut against"),
            (
                self.against.contains(&sufflex_corpus::Source::Stdin)
                    && self.sources.contains(&sufflex_corpus::Source::Stdin),
                "standard input can be read only once",
            ),
        ];
        if let Some((_, fault)) = faults.iter().find(|fault| fault.0) {
            return Err(Error::Usage((*fault).to_owned()));
        }
        let outlet = match target {
            Target::Stream(output) => Outlet::Stream(BufWriter::with_capacity(1 << 16, output)),
            Target::File(path) => Outlet::File(path, self.create(path)?),
            Target::Folder { path, below } => {
                let outputs = self.outputs(path, below)?;
                std::fs::create_dir_all(path).map_err(Error::at(path))?;
                Outlet::Folder(Folder::new(outputs))
            }
            Target::Cuts(visit) => Outlet::Cuts(visit),
        };
        Ok(Sink { outlet, writer: Writer::new(self.edits()) })
    }

    pub(super) fn create(&self, path: &Path) -> Result<CompressedFile, Error> {
        self.protect(&[path.to_owned()])?;
        CompressedFile::create(path).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput => Error::Usage(error.to_string()),
            _ => Error::at(path)(error),
        })
    }
}

impl<'a> Sink<'a> {
    pub(super) fn lists_cuts(&self) -> bool {
        matches!(self.outlet, Outlet::Cuts(_))
    }

    pub(super) fn rehearsal(&self, edits: Edits<'a>) -> Rehearsal<'a> {
        match self.outlet {
            Outlet::Cuts(_) => Rehearsal::default(),
            Outlet::Folder(_) => Rehearsal::new(edits, false),
            _ => Rehearsal::new(edits, true),
        }
    }

    /// Breaks if the target wants no more.
    pub(super) fn add(&mut self, marked: Marked<'_>) -> Result<ControlFlow<()>, Error> {
        let Self { outlet, writer } = self;
        match outlet {
            Outlet::Stream(output) => writer.write(marked, output).map_err(Error::Output)?,
            Outlet::File(path, file) => writer.write(marked, file).map_err(Error::at(path))?,
            Outlet::Folder(folder) => folder.write(marked, writer)?,
            Outlet::Cuts(visit) => {
                return Ok(marked.pieces().try_for_each(|(item, cuts)| {
                    let mut cuts = writer.count(marked, &item, cuts).into_iter().flatten();
                    cuts.try_for_each(|range| visit(Cut { name: item.name, range: range.clone() }))
                }));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    pub(super) fn finish(self) -> Result<Tally, Error> {
        let Self { outlet, mut writer } = self;
        match outlet {
            Outlet::Stream(mut output) => {
                writer.finish(&mut output).and_then(|()| output.flush()).map_err(Error::Output)?;
            }
            Outlet::File(path, mut file) => {
                writer.finish(&mut file).and_then(|()| file.commit()).map_err(Error::at(path))?;
            }
            Outlet::Folder(mut folder) => folder.close(&mut writer)?,
            Outlet::Cuts(_) => {}
        }
        Ok(writer.tally)
    }
}
