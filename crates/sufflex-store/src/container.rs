//! The container: a header, a directory, named sections and a checksum for each block.
//!
//! `docs/index-format.md` is the specification. `sufflex-index` knows what the sections mean.

mod checksums;
mod fill;
mod read;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::Error;

pub use fill::Filler;
pub use read::{Mapped, Section};
pub use write::{Part, write};

/// The format's version.
pub const VERSION: u32 = 1;
const LABEL: &[u8; 8] = b"\x89SUFFLEX";
const BYTE_ORDER: u32 = 0x0102_0304;
/// The header's length, and what every section's offset is a multiple of.
const ALIGNMENT: usize = 64;
/// The length of the header's fields, which its own checksum follows.
const FIELDS: usize = 32;
const ENTRY: usize = 32;
/// An entry's flag that forbids a reader to skip the section.
const REQUIRED: u32 = 1;

/// Tells whether `path` should be opened as an index: whether it is a regular file that starts
/// with the label, or has the extension `.sfx`, also under that of a compressor.
///
/// It reads nothing from a pipe or a device.
pub fn is_index(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    let name = path.as_os_str().to_string_lossy().to_ascii_lowercase();
    let plain = [".gz", ".zst", ".xz", ".bz2"].iter().find_map(|end| name.strip_suffix(end));
    let mut label = [0; LABEL.len()];
    plain.unwrap_or(&name).ends_with(".sfx")
        || path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut label)).is_ok()
            && label == *LABEL
}

/// Arrays are mapped as they lie in the file, which is little-endian.
fn require_little_endian(path: &Path) -> Result<(), Error> {
    if cfg!(target_endian = "little") {
        return Ok(());
    }
    Err(Error::Unsupported { path: path.to_owned(), feature: "a little-endian machine".to_owned() })
}
