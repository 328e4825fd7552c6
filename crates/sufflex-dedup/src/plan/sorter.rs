//! Sorts runs in the working folder, whose name its errors carry.

use std::ops::ControlFlow;
use std::path::Path;

use sufflex_index::DiskSorter;

use super::run::Run;
use crate::Error;
use crate::error::unwritable;

pub(super) struct Sorter<'a> {
    folder: &'a Path,
    runs: DiskSorter<'a, u128>,
}

impl<'a> Sorter<'a> {
    pub(super) fn new(folder: &'a Path, memory: usize) -> Self {
        Self { folder, runs: DiskSorter::new(folder, memory) }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub(super) fn push(&mut self, run: Run) -> Result<(), Error> {
        self.runs.push(run.0).map_err(unwritable(self.folder))
    }

    /// Hands every run to `visit`, in order.
    pub(super) fn drain(
        self,
        visit: &mut dyn FnMut(Run) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let visit = |run| visit(Run(run)).map_or_else(ControlFlow::Break, ControlFlow::Continue);
        self.runs.drain(visit).map_err(unwritable(self.folder))?.break_value().map_or(Ok(()), Err)
    }
}
