//! Large zeroed arrays.

use bytemuck::Pod;

/// Returns `len` zeros, on huge pages if they are many and the system has such pages to give.
///
/// Sorting jumps all over its array, so it misses the cache of page addresses far less on those.
pub(crate) fn zeroed<T: Pod + Default>(len: usize) -> Vec<T> {
    let mut values = vec![T::default(); len];
    advise_huge_pages(bytemuck::cast_slice_mut(&mut values));
    values
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library cannot ask for huge pages")]
fn advise_huge_pages(bytes: &mut [u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    let skipped = bytes.as_ptr().align_offset(HUGE_PAGE).min(bytes.len());
    let pages = &mut bytes[skipped..];
    let len = pages.len() / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range is whole pages of memory that is borrowed here, and this advice
        // changes no content. A refusal only leaves the pages small.
        unsafe { libc::madvise(pages.as_mut_ptr().cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages(_: &mut [u8]) {}
