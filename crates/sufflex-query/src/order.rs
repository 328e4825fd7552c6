//! Putting rows in order, on disk if they do not fit in memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::{ControlFlow, Range};

use bytemuck::Pod;
use sufflex_core::Context;

use crate::{Error, Sink};

/// The most memory that rows take before they go to disk.
const MOST_BYTES: u64 = 1 << 29;
const PHASE: &str = "sorting the rows";

/// Whether an answer's rows are sorted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// In the order that the question documents. All rows are found before the first is given,
    /// and wait in the folder for temporary files if they do not fit in memory.
    #[default]
    Sorted,
    /// Only the first so many that are found, and those sorted.
    SortedUpTo(usize),
    /// As they are found, so that a sink that breaks saves the rest of the work.
    Unsorted,
}

impl Order {
    /// Passes the rows that `list` finds to `sink`, in this order.
    ///
    /// Waiting rows take at most a quarter of the budget of `context`.
    pub(crate) fn deliver<T: Pod + Ord>(
        self,
        context: &Context,
        list: impl FnOnce(Sink<'_, T>) -> Result<(), Error>,
        sink: Sink<'_, T>,
    ) -> Result<(), Error> {
        let mut wanted = match self {
            Self::Unsorted => return list(sink),
            Self::SortedUpTo(0) => return Ok(()),
            Self::SortedUpTo(limit) => limit,
            Self::Sorted => usize::MAX,
        };
        let bytes = context.memory_budget().map_or(MOST_BYTES, |all| (all / 4).min(MOST_BYTES));
        let capacity = (bytes as usize / size_of::<T>()).max(64);
        let mut sorter = Sorter { rows: Vec::new(), capacity, file: None, runs: Vec::new() };
        let mut failure = None;
        list(&mut |row| {
            failure = sorter.push(row).err();
            wanted -= 1;
            if failure.is_some() || wanted == 0 { STOP } else { GO }
        })?;
        failure.map_or_else(|| sorter.finish(context, sink), |error| Err(spill_error(error)))
    }
}

const GO: ControlFlow<()> = ControlFlow::Continue(());
const STOP: ControlFlow<()> = ControlFlow::Break(());

fn spill_error(error: io::Error) -> Error {
    Error::Spill { folder: std::env::temp_dir(), error }
}

/// A merge sort whose runs lie one after another in a file without a name.
struct Sorter<T> {
    rows: Vec<T>,
    capacity: usize,
    file: Option<File>,
    /// In rows from the start of the file.
    runs: Vec<Range<u64>>,
}

impl<T: Pod + Ord> Sorter<T> {
    fn push(&mut self, row: T) -> io::Result<()> {
        if self.rows.len() == self.capacity {
            self.spill()?;
        } else if self.rows.len() == self.rows.capacity() {
            let len = self.rows.len();
            self.rows.reserve_exact(len.max(64).min(self.capacity - len));
        }
        self.rows.push(row);
        Ok(())
    }

    fn spill(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        self.rows.sort_unstable();
        file.write_all(bytemuck::cast_slice(&self.rows))?;
        let start = self.runs.last().map_or(0, |run| run.end);
        self.runs.push(start..start + self.rows.len() as u64);
        self.rows.clear();
        Ok(())
    }

    fn finish(mut self, context: &Context, sink: Sink<'_, T>) -> Result<(), Error> {
        context.step(PHASE, 0, 0)?;
        if self.file.is_some() {
            self.spill().map_err(spill_error)?;
        }
        let Some(file) = self.file else {
            self.rows.sort_unstable();
            let _ = self.rows.into_iter().try_for_each(sink);
            return Ok(());
        };
        drop(self.rows);
        let total = self.runs.last().map_or(0, |run| run.end as usize);
        let block = (self.capacity / self.runs.len()).clamp(16, 1 << 14);
        let reader = |unread| Run { file: &file, unread, block, ready: Vec::new() };
        let mut runs: Vec<Run<'_, T>> = self.runs.into_iter().map(reader).collect();
        let mut heads = BinaryHeap::new();
        for (number, run) in runs.iter_mut().enumerate() {
            heads.extend(run.next().map_err(spill_error)?.map(|row| Reverse((row, number))));
        }
        for done in 0.. {
            let Some(Reverse((row, number))) = heads.pop() else { break };
            if done % (1 << 20) == 0 {
                context.step(PHASE, done, total)?;
            }
            if sink(row).is_break() {
                break;
            }
            let next = runs[number].next().map_err(spill_error)?;
            heads.extend(next.map(|row| Reverse((row, number))));
        }
        Ok(())
    }
}

/// Reads one sorted run a block at a time.
struct Run<'a, T> {
    file: &'a File,
    unread: Range<u64>,
    block: usize,
    /// In reverse order.
    ready: Vec<T>,
}

impl<T: Pod> Run<'_, T> {
    fn next(&mut self) -> io::Result<Option<T>> {
        if self.ready.is_empty() && !self.unread.is_empty() {
            let count = (self.unread.end - self.unread.start).min(self.block as u64);
            self.ready.resize(count as usize, T::zeroed());
            self.file.seek(SeekFrom::Start(self.unread.start * size_of::<T>() as u64))?;
            self.file.read_exact(bytemuck::cast_slice_mut(&mut self.ready))?;
            self.ready.reverse();
            self.unread.start += count;
        }
        Ok(self.ready.pop())
    }
}

#[cfg(test)]
mod tests {
    use sufflex_testkit::Rng;

    use super::*;

    #[test]
    fn rows_are_sorted_under_any_budget() {
        let mut rng = Rng::new(1);
        for (count, budget) in
            [(0, 0), (64, 0), (65, 0), (5000, 0), (5000, 40_000), (5000, 1 << 30)]
        {
            let mut rows: Vec<[u64; 2]> =
                (0..count).map(|_| [rng.bits() % 50, rng.bits()]).collect();
            let (context, mut sorted) = (Context::default().with_memory_budget(budget), Vec::new());
            let list = |sink: Sink<'_, _>| {
                assert!(rows.iter().copied().try_for_each(sink).is_continue());
                Ok(())
            };
            let mut keep = |row| {
                sorted.push(row);
                GO
            };
            Order::Sorted.deliver(&context, list, &mut keep).unwrap();
            rows.sort_unstable();
            assert_eq!(sorted, rows);
        }
    }
}
