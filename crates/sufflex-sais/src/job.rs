//! What every phase is given: the caller's context, its share of the progress, and the tuning.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use sufflex_core::{Context, Error};

use crate::kernel::Kernel;

pub(crate) const SORTING: &str = "sorting suffixes";
pub(crate) const COMPARING: &str = "comparing neighbours";

/// The two ways to name LMS substrings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    Dictionary,
    Prefixes,
}

/// Choices that change the speed and never the result. Tests set them to reach every path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub(crate) kernel: Kernel,
    /// `None` lets the text decide.
    pub(crate) naming: Option<Naming>,
    /// Whether an entry's top bit may be borrowed where positions leave it free.
    pub(crate) marks: bool,
    /// A text of at most this length is sorted by comparisons.
    pub(crate) short_len: usize,
    /// The entries that are handled together, to overlap their cache misses.
    pub(crate) block: usize,
    /// The least number of entries that is worth a thread.
    pub(crate) grain: usize,
    /// A text of at least this length may be read from a copy at two bits a letter.
    pub(crate) packed_len: usize,
    /// The rare letters that such a copy may have beyond its usual share.
    pub(crate) escapes: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        let kernel = Kernel::available().next().unwrap_or(Kernel::Portable);
        Self {
            kernel,
            naming: None,
            marks: true,
            short_len: 24,
            block: 1 << 12,
            grain: 1 << 17,
            packed_len: 1 << 20,
            escapes: 0,
        }
    }
}

/// Work on one part, whatever its type.
type Task<'a> = Box<dyn FnOnce() -> Result<(), Error> + 'a>;

/// A stretch of the work.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) context: &'a Context,
    pub(crate) tuning: &'a Tuning,
    phase: &'static str,
    /// The units of progress in the whole phase, and those of this stretch.
    total: usize,
    from: usize,
    len: usize,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        phase: &'static str,
        total: usize,
        tuning: &'a Tuning,
        context: &'a Context,
    ) -> Self {
        Self { context, tuning, phase, total, from: 0, len: total }
    }

    /// Returns the job that is these hundredths of this one.
    #[inline(never)]
    pub(crate) fn percent(self, share: Range<usize>) -> Self {
        let (from, to) = (self.reached(share.start, 100), self.reached(share.end, 100));
        Self { from, len: to - from, ..self }
    }

    #[inline(never)]
    fn reached(self, done: usize, of: usize) -> usize {
        self.from + (self.len as u128 * done as u128 / of.max(1) as u128) as usize
    }

    /// Reports that `done` parts in `of` are finished, and fails if the work is cancelled.
    #[inline(never)]
    pub(crate) fn step(self, done: usize, of: usize) -> Result<(), Error> {
        self.context.step(self.phase, self.reached(done, of), self.total)
    }

    /// Returns the number of threads that `entries` can keep busy.
    pub(crate) fn threads_for(self, entries: usize) -> usize {
        (entries / self.tuning.grain).clamp(1, self.context.threads())
    }

    /// Runs `work` on each of `parts`, on as many threads as are allowed, until one fails.
    pub(crate) fn each<P>(
        self,
        mut parts: impl ExactSizeIterator<Item = P> + Send,
        work: impl Fn(P) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let work = &work;
        self.drain(parts.len(), &mut || {
            let part = parts.next()?;
            Some(Box::new(move || work(part)))
        })
    }

    /// The part of [`each`](Self::each) that is compiled only once.
    #[inline(never)]
    fn drain<'t>(
        self,
        count: usize,
        tasks: &mut (dyn FnMut() -> Option<Task<'t>> + Send),
    ) -> Result<(), Error> {
        let tasks = Mutex::new(tasks);
        let next = || {
            let task = tasks.lock().unwrap_or_else(PoisonError::into_inner)();
            task.map(|task| task())
        };
        let drain = |_| {
            while let Some(result) = next() {
                result?;
            }
            Ok(())
        };
        match count.min(self.context.threads()) {
            0 | 1 => drain(0),
            threads => self.context.map(0..threads, drain).into_iter().try_for_each(|done| done),
        }
    }

    /// Runs `work` on pieces of `items` with their offsets, on several threads if they are many.
    pub(crate) fn for_chunks<T: Send>(
        self,
        items: &mut [T],
        work: &(dyn Fn(usize, &mut [T]) + Sync),
    ) -> Result<(), Error> {
        let (len, threads) = (items.len(), self.threads_for(items.len()));
        let size = len.div_ceil(threads).clamp(1, 8 * self.tuning.grain);
        self.each(items.chunks_mut(size).enumerate(), |(number, chunk)| {
            self.step(number * size, len).map(|()| work(number * size, chunk))
        })
    }
}
