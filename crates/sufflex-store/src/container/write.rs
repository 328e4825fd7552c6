//! Writing the container from start to end, without seeking.

use std::io::Write;
use std::path::Path;

use bytemuck::Pod;
use sufflex_core::Context;

use super::checksums::{BLOCK_BITS, Checksums};
use super::{ALIGNMENT, BYTE_ORDER, ENTRY, LABEL, REQUIRED, VERSION};
use crate::Error;

pub(super) const WRITING: &str = "writing the index";
/// The bytes that are written at a time, so that their checksums are taken in the cache.
pub(super) const CHUNK: usize = 1 << 19;

/// A section to be written.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub(super) name: &'static str,
    width: usize,
    /// `None` if they come later.
    pub(super) bytes: Option<&'a [u8]>,
    /// In bytes.
    pub(super) len: usize,
    flags: u32,
}

impl<'a> Part<'a> {
    /// Starts a section that a reader must know. The name has at most 8 bytes.
    pub fn new<T: Pod>(name: &'static str, values: &'a [T]) -> Self {
        Self { bytes: Some(bytemuck::cast_slice(values)), ..Self::later::<T>(name, values.len()) }
    }

    /// Is [`new`](Self::new) for `len` values that a [`Filler`](crate::Filler) will be given.
    pub fn later<T: Pod>(name: &'static str, len: usize) -> Self {
        let width = size_of::<T>();
        Self { name, width, bytes: None, len: len * width, flags: REQUIRED }
    }

    /// Lets a reader that does not know the section skip it.
    pub fn optional(self) -> Self {
        Self { flags: 0, ..self }
    }
}

/// Writes a whole file to `output`, which messages call `path`.
pub fn write(
    output: &mut dyn Write,
    path: &Path,
    parts: &[Part<'_>],
    context: &Context,
) -> Result<(), Error> {
    super::require_little_endian(path)?;
    let failed = Error::at(path);
    let (head, offsets) = header_and_directory(parts);
    let mut body = Checksums::starting_at(0);
    let sections = parts.iter().map(|part| part.bytes.expect("only a filler takes later parts"));
    for bytes in [&head[..]].into_iter().chain(sections) {
        for chunk in bytes.chunks(CHUNK).chain([padding(bytes.len())]) {
            context.step(WRITING, body.range().end, offsets[parts.len()])?;
            output.write_all(chunk).map_err(failed)?;
            body.add(chunk);
        }
    }
    output.write_all(body.bytes()).map_err(failed)
}

/// Returns the zeros that follow a section of `len` bytes.
pub(super) fn padding(len: usize) -> &'static [u8] {
    &[0; ALIGNMENT][..len.next_multiple_of(ALIGNMENT) - len]
}

/// Also returns where each section starts, and then the length of the body: everything before the
/// checksums.
pub(super) fn header_and_directory(parts: &[Part<'_>]) -> (Vec<u8>, Vec<usize>) {
    let mut directory = Vec::new();
    let mut offset = (ALIGNMENT + ENTRY * parts.len()).next_multiple_of(ALIGNMENT);
    let mut offsets = vec![offset];
    for part in parts {
        let mut name = [0; 8];
        name[..part.name.len()].copy_from_slice(part.name.as_bytes());
        directory.extend(name);
        directory.extend([offset as u64, part.len as u64].map(u64::to_le_bytes).concat());
        directory.extend([part.width as u32, part.flags].map(u32::to_le_bytes).concat());
        offset += part.len.next_multiple_of(ALIGNMENT);
        offsets.push(offset);
    }
    let mut head = LABEL.to_vec();
    head.extend([BYTE_ORDER, VERSION].map(u32::to_le_bytes).concat());
    head.extend((offset as u64).to_le_bytes());
    head.extend([BLOCK_BITS, parts.len() as u32].map(u32::to_le_bytes).concat());
    head.extend(crc32fast::hash(&head).to_le_bytes());
    head.resize(ALIGNMENT, 0);
    head.extend(directory);
    (head, offsets)
}
