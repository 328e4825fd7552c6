//! Writing the container with several sections growing at once.

use std::path::Path;

use bytemuck::Pod;
use sufflex_core::Context;

use super::checksums::Checksums;
use super::write::{CHUNK, Part, WRITING, header_and_directory, padding};
use crate::{Error, OutputFile};

/// The disk is given a section in stretches of so many bytes.
const STRETCH: usize = 1 << 23;

/// Writes the file that [`write`](crate::write) would, to an output that
/// [can seek](OutputFile::can_seek), while the values of its [later](Part::later) parts are found.
///
/// The last of those parts may get any number of values, and each other as many as it claims.
#[derive(Debug)]
pub struct Filler<'a> {
    output: &'a mut OutputFile,
    path: &'a Path,
    parts: Vec<Part<'a>>,
    /// What has been written of each part.
    written: Vec<Checksums>,
}

impl<'a> Filler<'a> {
    /// Starts a file of `parts` in `output`, which messages call `path`.
    pub fn new(
        output: &'a mut OutputFile,
        path: &'a Path,
        parts: &[Part<'a>],
    ) -> Result<Self, Error> {
        super::require_little_endian(path)?;
        let offsets = header_and_directory(parts).1.into_iter().take(parts.len());
        let written = offsets.map(Checksums::starting_at).collect();
        Ok(Self { output, path, parts: parts.to_vec(), written })
    }

    /// Adds `values` to the later part that has this `name`.
    pub fn append<T: Pod>(&mut self, name: &str, values: &[T]) -> Result<(), Error> {
        let part = self.parts.iter().position(|part| part.name == name).expect("there is the part");
        self.put(part, bytemuck::cast_slice(values))
    }

    fn put(&mut self, part: usize, bytes: &[u8]) -> Result<(), Error> {
        let written = &mut self.written[part];
        for chunk in bytes.chunks(CHUNK) {
            let start = written.range().end;
            self.output.write_at(start, chunk).map_err(Error::at(self.path))?;
            written.add(chunk);
            let [from, to] = [start, start + chunk.len()].map(|at| at - at % STRETCH);
            if from < to {
                self.output.start_sync(from.max(written.range().start)..to);
            }
        }
        Ok(())
    }

    /// Writes the other parts, the header and the checksums.
    pub fn finish(mut self, context: &Context) -> Result<(), Error> {
        if let Some(last) = self.parts.iter().rposition(|part| part.bytes.is_none()) {
            self.parts[last].len = self.written[last].range().len();
        }
        let (head, offsets) = header_and_directory(&self.parts);
        let head = [&head[..], padding(head.len())].concat();
        self.output.write_at(0, &head).map_err(Error::at(self.path))?;
        let (mut body, body_len) = (Checksums::starting_at(0), offsets[self.parts.len()]);
        body.add(&head);
        for (number, &offset) in offsets[..self.parts.len()].iter().enumerate() {
            let Part { bytes, len, .. } = self.parts[number];
            if bytes.is_some() {
                self.written[number] = Checksums::starting_at(offset);
            }
            for chunk in bytes.unwrap_or_default().chunks(CHUNK).chain([padding(len)]) {
                context.step(WRITING, self.written[number].range().end, body_len)?;
                self.put(number, chunk)?;
            }
            body.join(&self.written[number]);
        }
        self.output.write_at(body_len, body.bytes()).map_err(Error::at(self.path))
    }
}
