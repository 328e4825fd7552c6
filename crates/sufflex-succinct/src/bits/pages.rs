//! Huge pages. On small ones, most queries of a large vector also miss the cache of page addresses.

/// Returns an empty vector with room for `len` values, on huge pages if the system gives them. Only
/// whole pages inside the room are asked for, so a vector that is filled takes no more memory.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library cannot ask for huge pages")]
pub(super) fn with_capacity<T>(len: usize) -> Vec<T> {
    const HUGE_PAGE: usize = 2 << 20;
    let mut values = Vec::<T>::with_capacity(len);
    let start = values.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let bytes = (len * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        // SAFETY: the range lies in the vector's allocation, and the advice changes neither an
        // address nor a byte. A refusal only leaves the pages small.
        unsafe { libc::madvise(start.add(skipped).cast(), bytes, libc::MADV_HUGEPAGE) };
    }
    values
}

#[cfg(not(target_os = "linux"))]
pub(super) fn with_capacity<T>(len: usize) -> Vec<T> {
    Vec::with_capacity(len)
}
