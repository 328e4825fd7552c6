//! One scan on several threads: they read at the same time, and take and put in turn.
//!
//! Each block gets a ticket when it is taken, and is put when all lesser tickets have been. So the
//! writes are those of one thread, in its order. A cursor lags while blocks are on their way, which
//! only makes fewer slots count as ready.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;
use std::{hint, thread};

use sufflex_core::Error;

use super::block::Block;
use super::scan::Scan;
use crate::word::Word;

/// The count of blocks put that tells every thread to leave.
const STOPPED: usize = usize::MAX;

struct Relay<T> {
    /// The scan, and the number of blocks taken from it.
    shared: Mutex<(T, usize)>,
    /// The number of blocks put. It changes only under the lock, but for a stop.
    put: AtomicUsize,
}

#[inline(never)]
pub(super) fn run<I: Word>(scan: Scan<'_, I>, threads: usize) -> Result<(), Error> {
    let (job, reader) = (scan.job, scan.reader);
    let relay = Relay { shared: Mutex::new((scan, 0)), put: AtomicUsize::new(0) };
    let work = |_| {
        let _guard = StopOnPanic(&relay.put);
        let mut block = Block::new(4 * job.tuning.block);
        let mut turn = relay.wait_for(0);
        while let Some(mut shared) = turn {
            let (scan, taken) = &mut *shared;
            if scan.left() == 0 {
                break;
            }
            scan.report().inspect_err(|_| relay.put.store(STOPPED, Ordering::Relaxed))?;
            let (ticket, put) = (*taken, relay.put.load(Ordering::Relaxed));
            turn = if scan.take(&mut block) {
                *taken += 1;
                drop(shared);
                block.read(&reader, 0..block.taken);
                let mut turn = relay.wait_for(ticket);
                if let Some(shared) = &mut turn {
                    shared.0.put(&block);
                    relay.put.fetch_max(ticket + 1, Ordering::Relaxed);
                }
                turn
            } else if put == ticket {
                scan.crawl();
                Some(shared)
            } else {
                drop(shared);
                relay.wait_for(put.saturating_add(1))
            };
        }
        Ok(())
    };
    job.each(0..threads, work)
}

impl<T> Relay<T> {
    /// Locks the scan once `blocks` have been put. Returns `None` if the scan was stopped.
    ///
    /// A turn comes within microseconds unless the machine is busy, so sleep is the last resort.
    #[inline(never)]
    fn wait_for(&self, blocks: usize) -> Option<MutexGuard<'_, (T, usize)>> {
        let mut tries = 0u64;
        loop {
            match self.put.load(Ordering::Relaxed) {
                STOPPED => return None,
                put if put < blocks => {}
                _ => match self.shared.try_lock() {
                    Ok(shared) => return Some(shared),
                    Err(TryLockError::Poisoned(_)) => return None,
                    Err(TryLockError::WouldBlock) => {}
                },
            }
            tries += 1;
            match tries {
                ..1000 => (0..4).for_each(|_| hint::spin_loop()),
                1000..1020 => thread::yield_now(),
                _ => thread::sleep(Duration::from_micros(50)),
            }
        }
    }
}

/// Keeps the other threads from waiting for a block that will never come.
struct StopOnPanic<'a>(&'a AtomicUsize);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.store(STOPPED, Ordering::Relaxed);
        }
    }
}
