//! How long work is run and watched.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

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
    memory_budget: Option<u64>,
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

    /// Refuses work whose estimated memory is more than `bytes`.
    #[must_use]
    pub fn with_memory_budget(mut self, bytes: u64) -> Self {
        self.memory_budget = Some(bytes);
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

    /// Returns the context for work that runs while the caller itself holds `bytes`.
    #[must_use]
    pub fn holding(&self, bytes: u64) -> Self {
        let memory_budget = self.memory_budget.map(|budget| budget.saturating_sub(bytes));
        Self { memory_budget, ..self.clone() }
    }

    /// Returns the number of threads allowed, at least 1.
    pub fn threads(&self) -> usize {
        self.extra_threads + 1
    }

    /// Returns the memory budget in bytes, if there is one.
    pub fn memory_budget(&self) -> Option<u64> {
        self.memory_budget
    }

    /// Fails with [`Error::Memory`] if the `needed` bytes of `task` exceed the budget.
    pub fn require_memory(&self, task: &'static str, needed: u64) -> Result<(), Error> {
        match self.memory_budget {
            Some(budget) if needed > budget => Err(Error::Memory { task, needed, budget }),
            _ => Ok(()),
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
            .field("memory_budget", &self.memory_budget)
            .finish_non_exhaustive()
    }
}
