//! Huge pages. Sorting jumps all over its arrays, and on small pages most jumps in a large array
//! also miss the cache of page addresses.
//!
//! A huge page is as a rule ten times cheaper to get than its 512 small ones. But a virtual machine
//! may have handed its free huge pages back to the host, and then one costs five times as much as
//! they do. So each is timed, and small pages stand in for as long as they are cheaper.

use std::time::Duration;

use bytemuck::Pod;
use sufflex_core::Error;

use crate::job::Job;

const HUGE_PAGE: usize = 2 << 20;
/// A shorter text gains less from huge pages than the move to them costs.
const LARGE_TEXT: usize = 8 * HUGE_PAGE;
/// A text of this size gains even from huge pages that are slow to get.
const VAST_TEXT: usize = 128 * HUGE_PAGE;
/// A huge page that takes longer than this may cost more than it saves.
const SLOW: Duration = Duration::from_micros(1500);
/// The pages between two reports.
const STRETCH: usize = 32;

#[derive(Clone, Copy)]
enum Advice {
    /// Use huge pages when this memory is first touched.
    Huge,
    /// Use small ones.
    Small,
    /// Give this memory its pages now.
    Touch,
    /// Move this memory to huge pages now.
    Move,
}

/// Returns `len` zeros, on huge pages if they are many and those pay.
pub(crate) fn zeroed<T: Pod + Default>(len: usize) -> Vec<T> {
    let values = vec![T::default(); len];
    let pages = whole_pages(bytemuck::cast_slice(&values));
    advise(pages, Advice::Huge);
    touch(pages, &mut Pace::default());
    values
}

/// Like [`zeroed`], on the job's threads, and can be cancelled.
pub(crate) fn zeroed_in<T: Pod + Default>(len: usize, job: Job<'_>) -> Result<Vec<T>, Error> {
    let values = vec![T::default(); len];
    touch_in(whole_pages(bytemuck::cast_slice(&values)), job)?;
    Ok(values)
}

fn touch_in(pages: &[u8], job: Job<'_>) -> Result<(), Error> {
    advise(pages, Advice::Huge);
    let share = (pages.len() / HUGE_PAGE).div_ceil(job.context.threads()).max(4);
    job.each(pages.chunks(share * HUGE_PAGE), |part| {
        let mut pace = Pace::default();
        part.chunks(STRETCH * HUGE_PAGE)
            .try_for_each(|pages| job.step(0, 1).map(|()| touch(pages, &mut pace)))
    })
}

fn touch(pages: &[u8], pace: &mut Pace) {
    for page in pages.chunks(HUGE_PAGE) {
        if pace.wants_small() {
            advise(page, Advice::Small);
        }
        pace.record(advise(page, Advice::Touch));
    }
}

/// Chooses the size of the next pages from what the last ones cost.
///
/// A slow huge page starts a *trial*: a run of small pages, which ends as soon as they are not
/// twice as cheap, and then the rest of the run is huge. Each run is four times as long as the one
/// before, so only a logarithmic number of pages has the dearer size.
#[derive(Default)]
pub(crate) struct Pace {
    /// The length of the last run, and what is left of it.
    run: usize,
    left: usize,
    /// What the huge page before the run cost, while small pages are cheaper.
    to_beat: Option<Duration>,
}

impl Pace {
    pub(crate) fn wants_small(&self) -> bool {
        self.left > 0 && self.to_beat.is_some()
    }

    /// Takes the cost of a huge page's worth of memory, of the size that was wanted.
    pub(crate) fn record(&mut self, cost: Duration) {
        if self.left > 0 {
            self.left -= 1;
            self.to_beat = self.to_beat.filter(|&huge| 2 * cost < huge);
        } else if cost > SLOW {
            self.run = (4 * self.run).max(8);
            (self.left, self.to_beat) = (self.run, Some(cost));
        } else {
            self.run /= 2;
        }
    }
}

/// Moves a large text to huge pages, if the system can. Its address and content stay as they are.
pub(crate) fn promote<T: Pod>(text: &[T], job: Job<'_>) -> Result<(), Error> {
    promote_bytes(bytemuck::cast_slice(text), job)
}

fn promote_bytes(text: &[u8], job: Job<'_>) -> Result<(), Error> {
    let is_allowed = || {
        std::fs::read("/sys/kernel/mm/transparent_hugepage/enabled")
            .is_ok_and(|setting| !setting.ends_with(b"[never]\n"))
    };
    if text.len() >= LARGE_TEXT && is_allowed() {
        let mut slow = 0;
        for (number, page) in whole_pages(text).chunks(HUGE_PAGE).enumerate() {
            if number % STRETCH == 0 {
                job.step(0, 1)?;
            }
            slow += usize::from(advise(page, Advice::Move) > 2 * SLOW);
            if slow > number / 4 && text.len() < VAST_TEXT {
                break;
            }
        }
    }
    Ok(())
}

fn whole_pages(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.get(bytes.as_ptr().align_offset(HUGE_PAGE)..).unwrap_or_default();
    &bytes[..bytes.len() / HUGE_PAGE * HUGE_PAGE]
}

/// Returns the processor time that it took, which other work on the machine does not lengthen.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library cannot ask for huge pages")]
fn advise(pages: &[u8], advice: Advice) -> Duration {
    // From Linux 5.14 and 6.1 on. The `libc` crate has them for some targets only.
    const MADV_POPULATE_WRITE: libc::c_int = 23;
    const MADV_COLLAPSE: libc::c_int = 25;
    let advice = match advice {
        Advice::Huge => libc::MADV_HUGEPAGE,
        Advice::Small => libc::MADV_NOHUGEPAGE,
        Advice::Touch => MADV_POPULATE_WRITE,
        Advice::Move => MADV_COLLAPSE,
    };
    if pages.is_empty() {
        return Duration::ZERO;
    }
    // SAFETY: zeros are a valid `timespec`, and the call writes only to that.
    let now = || unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time);
        Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    };
    let start = now();
    // SAFETY: the range is whole pages of borrowed memory, and no advice changes an address or a
    // byte. A refusal only leaves the pages small, or untouched.
    unsafe { libc::madvise(pages.as_ptr().cast_mut().cast(), pages.len(), advice) };
    now().saturating_sub(start)
}

#[cfg(not(target_os = "linux"))]
fn advise(_: &[u8], _: Advice) -> Duration {
    Duration::ZERO
}
