//! How long work is run and watched.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;
use crate::ledger::{Ledger, Reservation};

/// How far one phase of the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as `"sorting suffixes"`.
    pub phase: &'static str,
    /// Units finished.
    pub done: u64,
    /// Units in all, or 0 if that is not known.
    pub total: u64,
}

/// Threads, progress, cancellation and a memory budget for long work.
///
/// The default has one thread and no limit. No result depends on the number of threads.
///
/// ```
/// let context = sufflex_core::Context::default().with_threads(4).with_memory_budget(1 << 30);
/// assert!(context.require_memory("a large table", 2 << 30).is_err());
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Context {
    extra_threads: usize,
    is_wide: bool,
    ledger: Option<Ledger>,
    cancelled: Option<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Context {
    /// Allows up to `threads` threads. 0 means one for each core.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.extra_threads = if threads == 0 { cores() } else { threads } - 1;
        self
    }

    /// Refuses work that would take more than `bytes` of memory. Clones share the budget.
    #[must_use]
    pub fn with_memory_budget(mut self, bytes: u64) -> Self {
        self.ledger = Some(Ledger::new(bytes));
        self
    }

    /// Stops the work with [`Error::Cancelled`] soon after `flag` is set.
    #[must_use]
    pub fn with_cancellation(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancelled = Some(flag);
        self
    }

    /// Calls `report` between blocks of work, from any of the threads.
    #[must_use]
    pub fn with_progress(mut self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(report));
        self
    }

    /// Makes work that asks [`is_wide`](Self::is_wide) take 64-bit tables for a text of any length.
    #[doc(hidden)]
    #[must_use]
    pub fn with_wide_positions(mut self) -> Self {
        self.is_wide = true;
        self
    }

    /// Tells whether tables of values up to `largest` are to have 64 bits.
    #[doc(hidden)]
    pub fn is_wide(&self, largest: usize) -> bool {
        self.is_wide || u32::try_from(largest).is_err()
    }

    /// Returns the context for work that runs while the caller itself holds `bytes`.
    #[must_use]
    pub fn holding(&self, bytes: u64) -> Self {
        Self { ledger: self.ledger.as_ref().map(|ledger| ledger.holding(bytes)), ..self.clone() }
    }

    /// Returns the number of threads allowed, at least 1.
    pub fn threads(&self) -> usize {
        self.extra_threads + 1
    }

    /// Returns the bytes of the memory budget that are neither held nor reserved, if there is one.
    pub fn memory_budget(&self) -> Option<u64> {
        self.ledger.as_ref().map(Ledger::left)
    }

    /// Takes `bytes` of the budget for `task` until the guard is dropped, or fails with
    /// [`Error::Memory`].
    pub fn reserve(&self, task: &'static str, bytes: u64) -> Result<Reservation, Error> {
        let mut reservation = self.reservation(task);
        reservation.grow(bytes).map(|()| reservation)
    }

    /// Returns a reservation of nothing yet, for buffers that grow.
    pub fn reservation(&self, task: &'static str) -> Reservation {
        Reservation::new(self.ledger.clone(), task)
    }

    /// Fails with [`Error::Memory`] if the `needed` bytes of `task` exceed what is left of the
    /// budget. It takes nothing: it refuses work before that starts.
    pub fn require_memory(&self, task: &'static str, needed: u64) -> Result<(), Error> {
        self.ledger.as_ref().map_or(Ok(()), |ledger| ledger.require(task, needed))
    }

    /// Gives the refusal of work whose buffers outgrew the budget part-way, and are now dropped, a
    /// figure that would do: that of the `whole` bytes. Any other `error` stays as it is.
    #[doc(hidden)]
    pub fn with_whole_figure(&self, error: Error, whole: impl FnOnce() -> u64) -> Error {
        match error {
            Error::Memory { task, .. } => self.require_memory(task, whole()).err().unwrap_or(error),
            _ => error,
        }
    }

    /// Reports progress, and fails with [`Error::Cancelled`] if the work should stop.
    pub fn step(&self, phase: &'static str, done: usize, total: usize) -> Result<(), Error> {
        if let Some(report) = &self.progress {
            report(Progress { phase, done: done as u64, total: total as u64 });
        }
        match &self.cancelled {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("threads", &self.threads())
            .field("memory_budget", &self.memory_budget())
            .finish_non_exhaustive()
    }
}
