//! Independent jobs on scoped threads.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::Context;

impl Context {
    /// Applies `work` to every job on up to [`threads`](Self::threads) threads, and returns the
    /// results in the jobs' order.
    ///
    /// Threads are started for each call, so a job should take a millisecond or more. If the
    /// system refuses a thread, the others do its share.
    #[doc(hidden)]
    pub fn map<J: Send, R: Send>(
        &self,
        jobs: impl IntoIterator<Item = J>,
        work: impl Fn(J) -> R + Sync,
    ) -> Vec<R> {
        let jobs: Vec<J> = jobs.into_iter().collect();
        let mut results: Vec<Option<R>> = jobs.iter().map(|_| None).collect();
        let threads = self.threads().min(jobs.len());
        let queue = Mutex::new(jobs.into_iter().zip(&mut results));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        run_on(threads, &|| {
            while let Some((job, result)) = next() {
                *result = Some(work(job));
            }
        });
        drop(queue);
        results.into_iter().flatten().collect()
    }
}

/// Runs `drain` on this thread and on up to `threads - 1` others.
fn run_on(threads: usize, drain: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        for _ in 1..threads {
            if thread::Builder::new().spawn_scoped(scope, drain).is_err() {
                break;
            }
        }
        drain();
    });
}
