//! Huge pages. Sorting jumps all over its arrays, and on small pages most jumps in a large array
//! also miss the cache of page addresses.

use bytemuck::Pod;
use sufflex_core::Error;

use crate::job::Job;

const HUGE_PAGE: usize = 2 << 20;
/// A shorter text gains less from huge pages than the move to them costs.
const LARGE_TEXT: usize = 64 * HUGE_PAGE;

#[derive(Clone, Copy)]
enum Advice {
    /// Use huge pages when this memory is first touched.
    WhenTouched,
    /// Move this memory to huge pages now.
    Now,
}

/// Returns `len` zeros, on huge pages if they are many and the system has such pages to give.
pub(crate) fn zeroed<T: Pod + Default>(len: usize) -> Vec<T> {
    let values = vec![T::default(); len];
    advise(whole_pages(bytemuck::cast_slice(&values)), Advice::WhenTouched);
    values
}

/// Moves a large text to huge pages, if the system can. Its address and content stay as they are.
pub(crate) fn promote<T: Pod>(text: &[T], job: Job<'_>) -> Result<(), Error> {
    let is_allowed = || {
        std::fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled")
            .is_ok_and(|setting| !setting.contains("[never]"))
    };
    if size_of_val(text) >= LARGE_TEXT && is_allowed() {
        for pages in whole_pages(bytemuck::cast_slice(text)).chunks(LARGE_TEXT / 4) {
            job.step(0, 1)?;
            advise(pages, Advice::Now);
        }
    }
    Ok(())
}

fn whole_pages(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.get(bytes.as_ptr().align_offset(HUGE_PAGE)..).unwrap_or_default();
    &bytes[..bytes.len() / HUGE_PAGE * HUGE_PAGE]
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library cannot ask for huge pages")]
fn advise(pages: &[u8], advice: Advice) {
    /// From Linux 6.1 on. The `libc` crate has it for some targets only.
    const MADV_COLLAPSE: libc::c_int = 25;
    let advice = match advice {
        Advice::WhenTouched => libc::MADV_HUGEPAGE,
        Advice::Now => MADV_COLLAPSE,
    };
    if !pages.is_empty() {
        // SAFETY: the range is whole pages of borrowed memory, and neither advice changes an
        // address or a byte. A refusal only leaves the pages small.
        unsafe { libc::madvise(pages.as_ptr().cast_mut().cast(), pages.len(), advice) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise(_: &[u8], _: Advice) {}
