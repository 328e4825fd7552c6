//! One side of a race, and what one run of it costs.

use std::fmt;
use std::hint::black_box;
use std::time::Instant;

use crate::memory::Gauge;
use crate::process::usage;

/// What a contender cost: the least time of its rounds, and the most memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    /// Wall time, or CPU time under `--cpu`.
    pub seconds: f64,
    /// The same in the median of the rounds. Of two in the middle it is the greater.
    pub median: f64,
    /// CPU time of all threads, user and system.
    pub cpu_seconds: f64,
    /// Peak bytes that a call took from Rust's allocator, its result included and its input not.
    pub heap: usize,
    /// Bytes of `heap` that were still held when the call returned: the size of its result.
    pub kept: usize,
    /// Peak resident bytes of a process, or their growth in a call (which sees C and memory maps).
    pub rss: usize,
}

/// Work that can be run and measured again and again. See [`call`] and [`process`](crate::process()).
pub struct Contender<'a>(pub(crate) Box<dyn FnMut() -> Sample + 'a>);

impl fmt::Debug for Contender<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contender").finish_non_exhaustive()
    }
}

/// Measures `work` with fresh memory. Its result is dropped after the clock stops.
pub fn call<'a, T>(mut work: impl FnMut() -> T + 'a) -> Contender<'a> {
    call_with(|| (), move |()| work())
}

/// Measures `work` on a value that `prepare` makes before the clock starts.
pub fn call_with<'a, P, T>(
    mut prepare: impl FnMut() -> P + 'a,
    mut work: impl FnMut(P) -> T + 'a,
) -> Contender<'a> {
    Contender(Box::new(move || {
        let input = black_box(prepare());
        let gauge = Gauge::start();
        let (cpu_start, start) = (usage(libc::RUSAGE_SELF).cpu_seconds, Instant::now());
        let _result = black_box(work(input));
        let seconds = start.elapsed().as_secs_f64();
        let cpu_seconds = usage(libc::RUSAGE_SELF).cpu_seconds - cpu_start;
        let [heap, kept, rss] = gauge.finish();
        Sample { seconds, median: seconds, cpu_seconds, heap, kept, rss }
    }))
}
