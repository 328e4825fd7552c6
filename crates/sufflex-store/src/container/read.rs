//! A mapped container whose blocks are checksummed on first touch.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use bytemuck::Pod;
use bytes::Bytes;
use sufflex_core::{Array, Context};

use super::{ALIGNMENT, BYTE_ORDER, ENTRY, FIELDS, LABEL, REQUIRED, VERSION};
use crate::Error;
use crate::map::Map;

/// Where a section lies. It is inside the body, aligned, and a whole number of values.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    /// In bytes from the start of the file.
    pub offset: usize,
    /// The number of values.
    pub len: usize,
    /// The bytes of each value.
    pub width: usize,
}

impl Section {
    /// Returns the place in the file of the values in `range`.
    #[inline]
    pub fn place(self, range: Range<usize>) -> Range<usize> {
        self.offset + range.start * self.width..self.offset + range.end * self.width
    }
}

#[derive(Debug)]
struct Entry {
    name: String,
    section: Section,
    is_required: bool,
}

/// An open container.
#[derive(Debug)]
pub struct Mapped {
    bytes: Bytes,
    map: Map,
    body_len: usize,
    block_bits: u32,
    /// A bit for each block whose checksum has matched.
    verified: Vec<AtomicU64>,
    entries: Vec<Entry>,
}

impl Mapped {
    /// Maps a file and reads its header and directory, whatever its size.
    pub fn open(path: &Path) -> Result<Self, Error> {
        super::require_little_endian(path)?;
        let map = Map::open(path)?;
        let mut file = Self {
            bytes: Bytes::from_owner(map.clone()),
            map,
            body_len: 0,
            block_bits: 0,
            verified: Vec::new(),
            entries: Vec::new(),
        };
        let entries = file.read_header()?;
        file.entries = file.read_directory(entries)?;
        Ok(file)
    }

    /// Returns the number of directory entries.
    fn read_header(&mut self) -> Result<usize, Error> {
        let (bytes, path, found) = (&*self.bytes, self.path().to_owned(), self.bytes.len() as u64);
        if bytes.is_empty() {
            return Err(Error::NotIndex { path, cause: "it is empty" });
        }
        if !LABEL.starts_with(&bytes[..bytes.len().min(LABEL.len())]) {
            let cause = "its label is missing or damaged (a compressed index must be unpacked)";
            return Err(Error::NotIndex { path, cause });
        }
        if bytes.len() < ALIGNMENT {
            return Err(Error::Truncated { path, found, expected: ALIGNMENT as u64 });
        }
        self.ensure(u32_at(bytes, 8) == BYTE_ORDER, "the header's byte-order mark is wrong")?;
        let is_intact = crc32fast::hash(&bytes[..FIELDS]) == u32_at(bytes, FIELDS);
        self.ensure(is_intact, "the header's checksum does not match")?;
        let (version, body_len, bits) = (u32_at(bytes, 12), u64_at(bytes, 16), u32_at(bytes, 24));
        if version > VERSION {
            return Err(Error::NewerVersion { path, found: version });
        }
        let entries = u64::from(u32_at(bytes, 28));
        let has_room = ALIGNMENT as u64 + entries * ENTRY as u64 <= body_len;
        self.ensure(version > 0 && (6..=20).contains(&bits) && has_room, "the header is invalid")?;
        let blocks = body_len.div_ceil(1 << bits);
        let expected = body_len.saturating_add(4 * blocks);
        if found < expected {
            return Err(Error::Truncated { path, found, expected });
        }
        self.ensure(found == expected, "other bytes follow its end")?;
        (self.body_len, self.block_bits) = (body_len as usize, bits);
        self.verified.resize_with(blocks.div_ceil(64) as usize, AtomicU64::default);
        Ok(entries as usize)
    }

    fn read_directory(&self, entries: usize) -> Result<Vec<Entry>, Error> {
        let end = ALIGNMENT + entries * ENTRY;
        self.touch(0..end)?;
        let read = |entry: &[u8]| {
            let name = entry[..8].split(|&byte| byte == 0).next().unwrap_or_default();
            let name = name.escape_ascii().to_string();
            let (offset, size, width) = (u64_at(entry, 8), u64_at(entry, 16), u32_at(entry, 24));
            let is_inside = offset.checked_add(size).is_some_and(|end| end <= self.body_len as u64);
            let (offset, size, width) = (offset as usize, size as usize, width as usize);
            let is_whole = offset % ALIGNMENT == 0 && width > 0 && size % width == 0;
            self.ensure(is_inside && is_whole, format_args!("section '{name}' is misplaced"))?;
            let section = Section { offset, len: size / width, width };
            Ok(Entry { name, section, is_required: u32_at(entry, 28) & REQUIRED != 0 })
        };
        self.bytes[ALIGNMENT..end].chunks(ENTRY).map(read).collect()
    }

    /// Fails if a section that may not be skipped is not among `known`.
    pub fn require_known(&self, known: &[&str]) -> Result<(), Error> {
        let is_unknown = |entry: &&Entry| entry.is_required && !known.contains(&&*entry.name);
        match self.entries.iter().find(is_unknown) {
            Some(entry) => Err(self.too_new(format_args!("section '{}'", entry.name))),
            None => Ok(()),
        }
    }

    /// Tells whether there is a section `name`.
    pub fn has(&self, name: &str) -> bool {
        self.entries.iter().any(|entry| entry.name == name)
    }

    /// Tells the system to read only the pages that are touched, as suits a few searches.
    /// [`array`](Self::array) and [`touch_all`](Self::touch_all) still read ahead.
    pub fn advise_random(&self) {
        self.map.advise(0..self.bytes.len(), true);
    }

    /// Undoes [`advise_random`](Self::advise_random), for work that will touch most pages.
    pub fn advise_read_ahead(&self) {
        self.map.advise(0..self.bytes.len(), false);
    }

    /// Finds a section whose values must have one of `widths`.
    pub fn section(&self, name: &str, widths: &[usize]) -> Result<Section, Error> {
        let entry = self.entries.iter().find(|entry| entry.name == name);
        let entry =
            entry.ok_or_else(|| self.damaged(format_args!("it has no section '{name}'")))?;
        match entry.section.width {
            width if widths.contains(&width) => Ok(entry.section),
            width => Err(self.too_new(format_args!("{width}-byte values in section '{name}'"))),
        }
    }

    /// Verifies and returns the values of `section` in `range`, which must lie inside it.
    pub fn values<T: Pod>(&self, section: Section, range: Range<usize>) -> Result<&[T], Error> {
        self.touch(section.place(range.clone()))?;
        Ok(&self.unverified(section)[range])
    }

    /// Verifies and returns all the values of the section `name`.
    pub fn whole<T: Pod>(&self, name: &str) -> Result<&[T], Error> {
        let section = self.section(name, &[size_of::<T>()])?;
        self.values(section, 0..section.len)
    }

    /// Returns the values of `section`, for a caller that [touches](Self::touch) what it reads.
    pub fn unverified<T: Pod>(&self, section: Section) -> &[T] {
        // A map starts on a page, and the directory was checked for alignment.
        bytemuck::cast_slice(&self.bytes[section.place(0..section.len)])
    }

    /// Verifies a whole section and shares it.
    pub fn array<T: Pod>(&self, section: Section, context: &Context) -> Result<Array<T>, Error> {
        let place = section.place(0..section.len);
        self.touch_on_threads(place.clone(), context)?;
        Ok(Array::from_owner(self.bytes.slice(place))?)
    }

    /// Verifies every block, and with them every checksum.
    pub fn touch_all(&self, context: &Context) -> Result<(), Error> {
        self.touch_on_threads(0..self.body_len, context)
    }

    fn touch_on_threads(&self, place: Range<usize>, context: &Context) -> Result<(), Error> {
        const JOB: usize = 1 << 23;
        self.map.advise(place.clone(), false);
        let done = AtomicUsize::new(0);
        let results = context.map(place.clone().step_by(JOB), |start| {
            context.step("verifying checksums", done.fetch_add(JOB, Relaxed), place.len())?;
            self.touch(start..place.end.min(start.saturating_add(JOB)))
        });
        results.into_iter().collect()
    }

    /// Tells at little cost that `place`, which is inside the body and not empty, needs no
    /// [`touch`](Self::touch). May say no when it does not.
    #[inline]
    pub fn is_verified(&self, place: &Range<usize>) -> bool {
        let block = place.start >> self.block_bits;
        block == (place.end - 1) >> self.block_bits && self.is_block_verified(block)
    }

    #[inline]
    fn is_block_verified(&self, block: usize) -> bool {
        self.verified[block / 64].load(Relaxed) >> (block % 64) & 1 != 0
    }

    /// Verifies the blocks of `place`, which is inside the body, unless that has been done.
    pub fn touch(&self, place: Range<usize>) -> Result<(), Error> {
        if place.is_empty() {
            return Ok(());
        }
        let blocks = place.start >> self.block_bits..=(place.end - 1) >> self.block_bits;
        for block in blocks.filter(|&block| !self.is_block_verified(block)) {
            let start = block << self.block_bits;
            let place = start..start + (self.body_len - start).min(1 << self.block_bits);
            let checksum = u32_at(&self.bytes, self.body_len + 4 * block);
            if crc32fast::hash(&self.bytes[place.clone()]) != checksum {
                return Err(self.mismatch(place));
            }
            self.verified[block / 64].fetch_or(1 << (block % 64), Relaxed);
        }
        Ok(())
    }

    fn mismatch(&self, block: Range<usize>) -> Error {
        let overlaps = |entry: &&Entry| {
            let place = entry.section.place(0..entry.section.len);
            place.start.max(block.start) < place.end.min(block.end)
        };
        let names: Vec<_> = self.entries.iter().filter(overlaps).map(|e| &*e.name).collect();
        let part = match names.len() {
            _ if self.entries.is_empty() => "the block of the directory".to_owned(),
            0 => "padding".to_owned(),
            _ => format!("section '{}'", names.join("' or '")),
        };
        let (first, last) = (block.start, block.end - 1);
        self.damaged(format_args!("the checksum of bytes {first}-{last} does not match, in {part}"))
    }

    /// Fails as [`damaged`](Self::damaged) unless something `holds`.
    pub fn ensure(&self, holds: bool, cause: impl Display) -> Result<(), Error> {
        if holds { Ok(()) } else { Err(self.damaged(cause)) }
    }

    /// Returns the error for a file whose parts contradict each other.
    pub fn damaged(&self, cause: impl Display) -> Error {
        let damaged = Error::Damaged { path: self.path().to_owned(), cause: cause.to_string() };
        self.confirm_unchanged().err().unwrap_or(damaged)
    }

    /// Fails if the file has been written to since it was opened. If it succeeds, all that was read
    /// before the call is right.
    pub fn confirm_unchanged(&self) -> Result<(), Error> {
        self.map.0.confirm_unchanged()
    }

    /// Returns the error for a file that holds `what`, which this release does not know.
    pub fn too_new(&self, what: impl Display) -> Error {
        let feature = format!("a later release of sufflex, which knows {what}");
        Error::Unsupported { path: self.path().to_owned(), feature }
    }

    /// Returns the path that was opened.
    pub fn path(&self) -> &Path {
        &self.map.0.path
    }
}

fn u32_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le(bytemuck::pod_read_unaligned(&bytes[at..at + 4]))
}

fn u64_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le(bytemuck::pod_read_unaligned(&bytes[at..at + 8]))
}
