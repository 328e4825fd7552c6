//! Sorts runs, on disk if they do not fit in memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use super::files::read_at;
use super::run::Run;
use crate::Error;
use crate::error::unwritable;

/// A merge sort whose sorted batches lie one after another in a file without a name.
pub(super) struct Sorter<'a> {
    folder: &'a Path,
    runs: Vec<Run>,
    capacity: usize,
    file: Option<File>,
    /// In runs from the start of the file.
    batches: Vec<Range<u64>>,
}

impl<'a> Sorter<'a> {
    pub(super) fn new(folder: &'a Path, memory: usize) -> Self {
        let capacity = (memory / size_of::<Run>()).max(1);
        Self { folder, runs: Vec::new(), capacity, file: None, batches: Vec::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub(super) fn push(&mut self, run: Run) -> Result<(), Error> {
        let len = self.runs.len();
        if len == self.capacity {
            self.spill().map_err(unwritable(self.folder))?;
        } else if len == self.runs.capacity() {
            self.runs.reserve_exact(len.max(64).min(self.capacity - len));
        }
        self.runs.push(run);
        Ok(())
    }

    fn spill(&mut self) -> io::Result<()> {
        let mut file = BufWriter::new(match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(self.folder)?),
        });
        self.runs.sort_unstable();
        let start = self.batches.last().map_or(0, |batch| batch.end);
        self.batches.push(start..start + self.runs.len() as u64);
        self.runs.drain(..).try_for_each(|run| file.write_all(&run.to_bytes()))?;
        file.flush()
    }

    /// Hands every run to `visit`, in order.
    pub(super) fn drain(
        mut self,
        visit: &mut dyn FnMut(Run) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let failed = unwritable(self.folder);
        if self.file.is_some() {
            self.spill().map_err(&failed)?;
        }
        let Some(file) = &self.file else {
            self.runs.sort_unstable();
            return self.runs.into_iter().try_for_each(visit);
        };
        drop(self.runs);
        let block = (self.capacity / self.batches.len()).clamp(16, 1 << 12);
        let reader = |unread| Batch { file, unread, block, ready: Vec::new() };
        let mut batches: Vec<Batch<'_>> = self.batches.into_iter().map(reader).collect();
        let mut heads = BinaryHeap::new();
        for (number, batch) in batches.iter_mut().enumerate() {
            heads.extend(batch.next().map_err(&failed)?.map(|run| Reverse((run, number))));
        }
        while let Some(Reverse((run, number))) = heads.pop() {
            visit(run)?;
            heads
                .extend(batches[number].next().map_err(&failed)?.map(|run| Reverse((run, number))));
        }
        Ok(())
    }
}

/// Reads one sorted batch a block at a time.
struct Batch<'a> {
    file: &'a File,
    unread: Range<u64>,
    block: usize,
    /// In reverse order.
    ready: Vec<[u8; 16]>,
}

impl Batch<'_> {
    fn next(&mut self) -> io::Result<Option<Run>> {
        if self.ready.is_empty() && !self.unread.is_empty() {
            let count = (self.unread.end - self.unread.start).min(self.block as u64);
            self.ready.resize(count as usize, [0; 16]);
            read_at(self.file, 16 * self.unread.start, self.ready.as_flattened_mut())?;
            self.ready.reverse();
            self.unread.start += count;
        }
        Ok(self.ready.pop().map(Run::from_bytes))
    }
}
