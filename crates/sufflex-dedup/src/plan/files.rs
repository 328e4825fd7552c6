//! Working files, which appear whole or not at all and are checked when they are read.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::PathBuf;

use crc32fast::Hasher;
use tempfile::NamedTempFile;

use crate::Error;
use crate::error::{unreadable, unwritable};

/// A file that takes its name on [`commit`](Self::commit).
///
/// It is not synced, since it lives only as long as the job: if a machine goes down, a checksum
/// names the file whose step must be run again.
pub(super) struct NewFile {
    path: PathBuf,
    writer: BufWriter<NamedTempFile>,
}

impl NewFile {
    pub(super) fn create(path: PathBuf) -> Result<Self, Error> {
        let folder = path.parent().unwrap_or(&path);
        let file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path));
        Ok(Self {
            writer: BufWriter::with_capacity(1 << 16, file.map_err(unwritable(&path))?),
            path,
        })
    }

    pub(super) fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.writer.write_all(bytes).map_err(unwritable(&self.path))
    }

    pub(super) fn commit(self) -> Result<(), Error> {
        let file = self.writer.into_inner().map_err(io::IntoInnerError::into_error);
        let named = file.and_then(|file| Ok(file.persist(&self.path)?));
        named.map(drop).map_err(unwritable(&self.path))
    }
}

/// A file that an earlier step wrote.
pub(super) struct OldFile {
    path: PathBuf,
    file: File,
}

impl OldFile {
    pub(super) fn open(path: PathBuf) -> Result<Self, Error> {
        let file = File::open(&path).map_err(unreadable(&path))?;
        Ok(Self { path, file })
    }

    pub(super) fn read_at(&self, start: u64, bytes: &mut [u8]) -> Result<(), Error> {
        read_at(&self.file, start, bytes).map_err(unreadable(&self.path))
    }

    /// Reads `range`, whose CRC-32 from `seed` on must be `checksum`.
    pub(super) fn read_checked(
        &self,
        range: Range<u64>,
        seed: u32,
        checksum: u32,
    ) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; (range.end - range.start) as usize];
        self.read_at(range.start, &mut bytes)?;
        let mut hasher = Hasher::new_with_initial(seed);
        hasher.update(&bytes);
        if hasher.finalize() == checksum { Ok(bytes) } else { Err(self.foreign()) }
    }

    fn foreign(&self) -> Error {
        Error::Foreign { path: self.path.clone() }
    }
}

#[cfg(unix)]
fn read_at(file: &File, start: u64, bytes: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, start)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, start: u64, bytes: &mut [u8]) -> io::Result<()> {
    io::Seek::seek(&mut file, io::SeekFrom::Start(start))?;
    io::Read::read_exact(&mut file, bytes)
}

/// A file of `count` sections, one for each step of the next phase. After them come the start, the
/// end and the checksum of each.
pub(super) struct Sections {
    pub(super) path: PathBuf,
    pub(super) count: usize,
    /// Where the checksums start from. It differs between files and between plans.
    pub(super) seed: u32,
}

type Row = [[u8; 8]; 3];

impl Sections {
    pub(super) fn create(self) -> Result<SectionWriter, Error> {
        let Self { path, count, seed } = self;
        let (file, hasher) = (NewFile::create(path)?, Hasher::new_with_initial(seed));
        Ok(SectionWriter { file, count, seed, hasher, open: 0..0, rows: Vec::new() })
    }

    pub(super) fn read(self, section: usize) -> Result<Vec<u8>, Error> {
        let file = OldFile::open(self.path)?;
        let len = file.file.metadata().map_err(unreadable(&file.path))?.len();
        let from_end = ((self.count - section) * size_of::<Row>()) as u64;
        let mut row = Row::default();
        file.read_at(
            len.checked_sub(from_end).ok_or_else(|| file.foreign())?,
            row.as_flattened_mut(),
        )?;
        match row.map(u64::from_le_bytes) {
            [start, end, checksum] if start <= end && end <= len => {
                file.read_checked(start..end, self.seed, checksum as u32)
            }
            _ => Err(file.foreign()),
        }
    }
}

/// Writes [`Sections`] in order.
pub(super) struct SectionWriter {
    file: NewFile,
    count: usize,
    seed: u32,
    hasher: Hasher,
    open: Range<u64>,
    rows: Vec<Row>,
}

impl SectionWriter {
    /// Adds to `section`, and closes all before it.
    pub(super) fn append(&mut self, section: usize, bytes: &[u8]) -> Result<(), Error> {
        while self.rows.len() < section {
            let hasher = std::mem::replace(&mut self.hasher, Hasher::new_with_initial(self.seed));
            let row = [self.open.start, self.open.end, hasher.finalize().into()];
            self.rows.push(row.map(u64::to_le_bytes));
            self.open.start = self.open.end;
        }
        self.hasher.update(bytes);
        self.open.end += bytes.len() as u64;
        self.file.append(bytes)
    }

    pub(super) fn commit(mut self) -> Result<(), Error> {
        self.append(self.count, &[])?;
        self.file.append(self.rows.as_flattened().as_flattened())?;
        self.file.commit()
    }
}
