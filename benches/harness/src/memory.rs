//! Memory gauges: a counting allocator, and the kernel's count of resident pages.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

/// Counts a block that went from `old` to `new` bytes, unless the allocation failed.
fn counted(block: *mut u8, old: usize, new: usize) -> *mut u8 {
    if !block.is_null() {
        let change = new.wrapping_sub(old);
        let in_use = IN_USE.fetch_add(change, Relaxed).wrapping_add(change);
        if in_use > PEAK.load(Relaxed) {
            PEAK.fetch_max(in_use, Relaxed);
        }
    }
    block
}

// SAFETY: every call goes to the system allocator with the caller's arguments.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the callee's.
        counted(unsafe { System.alloc(layout) }, 0, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the callee's.
        counted(unsafe { System.alloc_zeroed(layout) }, 0, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's contract is the callee's.
        counted(unsafe { System.realloc(block, layout, size) }, layout.size(), size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's contract is the callee's.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Returns the bytes that Rust's allocator has handed out and not had back.
pub fn heap_in_use() -> usize {
    IN_USE.load(Relaxed)
}

/// The memory in use when a piece of work began.
pub(crate) struct Gauge {
    heap: usize,
    resident: usize,
}

impl Gauge {
    /// Gives free pages back to the kernel, so that the work gets fresh ones, and resets the peaks.
    pub(crate) fn start() -> Self {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: the call has no precondition.
        unsafe {
            libc::malloc_trim(0);
        }
        // Without this file there is no resident figure either, and it reads as 0.
        let _ = fs::write("/proc/self/clear_refs", "5");
        let gauge = Self { resident: status("VmRSS:"), heap: heap_in_use() };
        PEAK.store(gauge.heap, Relaxed);
        gauge
    }

    /// Returns the growth of the heap at its peak and now, and the peak growth of resident memory.
    pub(crate) fn finish(self) -> [usize; 3] {
        let [peak, kept] = [PEAK.load(Relaxed), heap_in_use()].map(|n| n.saturating_sub(self.heap));
        [peak, kept, status("VmHWM:").saturating_sub(self.resident)]
    }
}

fn status(key: &str) -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let value = status.split_whitespace().skip_while(|&word| word != key).nth(1);
    value.and_then(|kilobytes| kilobytes.parse().ok()).unwrap_or(0) * 1024
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_gauge_sees_the_peak_and_what_is_kept() {
        let gauge = super::Gauge::start();
        drop(std::hint::black_box(vec![1u8; 30_000_000]));
        let _kept = std::hint::black_box(vec![1u8; 10_000_000]);
        let [peak, kept, _] = gauge.finish();
        let megabytes = |bytes| (bytes + 500_000) / 1_000_000;
        assert_eq!((megabytes(peak), megabytes(kept)), (30, 10));
    }
}
