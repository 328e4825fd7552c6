//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::Error;
use crate::unfinished::{self, Unfinished};

/// What the name of a temporary file starts with.
const PREFIX: &str = ".sufflex-";

/// A buffered file that takes its name only on [`commit`](Self::commit).
///
/// Until then a file of that name stays as it was, and dropping the value leaves nothing behind.
/// On Linux the data waits in a file without a name, so that a killed process leaves nothing
/// either. Where that is not possible, see [`remove_unfinished`](Self::remove_unfinished).
///
/// A symbolic link is followed, and a file that is replaced passes on its permissions and, where
/// the system allows, its owner and its group. A device, a
/// pipe or a descriptor is written directly. `/dev/stdout` is standard output on any system, even
/// one that has no such file.
///
/// ```
/// use std::io::Write;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("rows.tsv");
/// let mut file = sufflex_store::OutputFile::create(&path)?;
/// writeln!(file, "a row")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"a row\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    writer: BufWriter<File>,
    /// The name to take, or `None` if the file is written directly.
    target: Option<PathBuf>,
    temporary: Option<Unfinished>,
    has_failed: bool,
}

impl OutputFile {
    /// Starts a file that will be `path`. Fails at once if that cannot be written.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::create_with(path.as_ref(), unnamed::create)
    }

    fn create_with(path: &Path, unnamed: fn(&Path) -> Option<File>) -> io::Result<Self> {
        let new = |file, target, temporary| {
            let writer = BufWriter::with_capacity(1 << 16, file);
            Ok(Self { writer, target, temporary, has_failed: false })
        };
        let target = match follow_links(path)? {
            Destination::Descriptor(file) => return new(file, None, None),
            Destination::Path(target) => target,
        };
        // Opening, which changes nothing, also refuses a folder and a protected file.
        let replaced = match OpenOptions::new().write(true).open(&target) {
            Ok(file) if !file.metadata()?.is_file() => return new(file, None, None),
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == ErrorKind::NotFound && ends_in_name(&target) => None,
            Err(error) => return Err(error),
        };
        let (file, temporary) = match unnamed(folder_of(&target)) {
            Some(file) => (file, None),
            None => Unfinished::make(folder_of(&target), PREFIX, |path| File::create_new(path))
                .map(|(file, temporary)| (file, Some(temporary)))?,
        };
        if let Some(replaced) = replaced {
            // First, since a change of owner clears some bits of the mode.
            #[cfg(unix)]
            let _ = {
                use std::os::unix::fs::{MetadataExt, fchown};
                let give = |owner| fchown(&file, owner, Some(replaced.gid()));
                give(Some(replaced.uid())).or_else(|_| give(None))
            };
            // Some file systems have one mode for all files, and refuse to set it.
            if file.metadata()?.permissions() != replaced.permissions() {
                file.set_permissions(replaced.permissions())?;
            }
        }
        new(file, Some(target), temporary)
    }

    /// Writes everything to the disk and gives the file its name.
    ///
    /// Fails, and leaves the old file, if any earlier write failed.
    pub fn commit(self) -> io::Result<()> {
        self.finish(true)
    }

    pub(crate) fn finish(mut self, syncs: bool) -> io::Result<()> {
        if self.has_failed {
            return Err(io::Error::other("the file is incomplete, because a write to it failed"));
        }
        self.writer.flush()?;
        let (file, Some(target)) = (self.writer.get_ref(), &self.target) else { return Ok(()) };
        if syncs {
            file.sync_all()?;
        }
        match self.temporary {
            Some(temporary) => fs::rename(&temporary.0, target)?,
            // A link cannot replace a file, so that takes a second step.
            None if unnamed::link(file, target).is_ok() => {}
            None => {
                let link = |path: &Path| unnamed::link(file, path);
                fs::rename(&Unfinished::make(folder_of(target), PREFIX, link)?.1.0, target)?
            }
        }
        // The file is whole either way, and not every system can sync a folder.
        let _ = syncs.then(|| File::open(folder_of(target))?.sync_all());
        Ok(())
    }

    /// Removes the temporary files of all uncommitted values, and sufflex's working folders, for a
    /// process that is about to end without dropping them.
    ///
    /// It takes a lock, so call it from a thread that waits for signals, not from inside a raw
    /// signal handler.
    pub fn remove_unfinished() {
        unfinished::remove_all();
    }

    /// Tells whether this is a file of our own, which may be written in any order.
    #[doc(hidden)]
    pub fn can_seek(&self) -> bool {
        self.target.is_some()
    }

    pub(crate) fn write_at(&mut self, offset: usize, bytes: &[u8]) -> io::Result<()> {
        let moved = self.writer.seek(SeekFrom::Start(offset as u64));
        let result = moved.and_then(|_| self.writer.get_mut().write_all(bytes));
        self.note(result)
    }

    /// Lets the disk begin on `range` while the work goes on, so that the commit waits for less.
    #[cfg_attr(
        target_os = "linux",
        allow(unsafe_code, reason = "no safe call starts a write-back")
    )]
    pub(crate) fn start_sync(&self, range: Range<usize>) {
        #[cfg(target_os = "linux")]
        {
            let file = std::os::fd::AsRawFd::as_raw_fd(self.writer.get_ref());
            let (start, len) = (range.start as _, range.len() as _);
            // SAFETY: the call takes only numbers, and the descriptor is open. It does not wait,
            // so it uses up no error that the commit must see.
            unsafe { libc::sync_file_range(file, start, len, libc::SYNC_FILE_RANGE_WRITE) };
        }
        let _ = range;
    }

    fn note<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        self.has_failed |= result.as_ref().is_err_and(|e| e.kind() != ErrorKind::Interrupted);
        result
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.writer.write(bytes);
        self.note(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.writer.flush();
        self.note(result)
    }
}

/// Writes `bytes` as the file `path`, through an [`OutputFile`].
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut file = OutputFile::create(path).map_err(Error::at(path))?;
    file.write_all(bytes).and_then(|()| file.commit()).map_err(Error::at(path))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Tells `out` from `out/`, `..` and the empty path.
fn ends_in_name(path: &Path) -> bool {
    let whole = path.as_os_str().as_encoded_bytes();
    path.file_name().is_some_and(|name| whole.ends_with(name.as_encoded_bytes()))
}

enum Destination {
    Path(PathBuf),
    Descriptor(File),
}

/// Follows symbolic links, also to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<Destination> {
    const MOST_LINKS: usize = 40;
    let descriptors = fs::canonicalize("/dev/fd").ok();
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let is_descriptor =
            descriptors.is_some() && fs::canonicalize(folder_of(&path)).ok() == descriptors;
        if path == Path::new("/dev/stdout") || is_descriptor && path.ends_with("1") {
            return standard_output().map(Destination::Descriptor);
        } else if is_descriptor {
            return OpenOptions::new().append(true).open(path).map(Destination::Descriptor);
        }
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(next);
    }
    Ok(Destination::Path(path))
}

/// Shares the descriptor, so that what was written to it before stays.
fn standard_output() -> io::Result<File> {
    #[cfg(windows)]
    let shared = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    #[cfg(not(windows))]
    let shared = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    shared.map(File::from)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, PathBuf, io};

    fn proc_path(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// Returns `None` if the file system has no such files, or they could not be linked later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        proc_path(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, proc_path(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{ErrorKind, File, Path, io};

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _path: &Path) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_temporary_is_renamed_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let entries = || fs::read_dir(&folder).unwrap().count();
        let start = |text: &str| {
            let mut file = OutputFile::create_with(&path, |_| None).unwrap();
            file.write_all(text.as_bytes()).unwrap();
            file
        };
        start("old").commit().unwrap();
        let dropped = start("dropped");
        assert_eq!(entries(), 2);
        drop(dropped);
        assert_eq!(entries(), 1);
        let interrupted = start("interrupted");
        OutputFile::remove_unfinished();
        assert_eq!(entries(), 1);
        assert!(interrupted.commit().is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }
}
