//! A hint for memory that is needed a hundred steps from now.

/// Like [`sufflex_core::prefetch`], but on x86-64 only into the second cache, which can wait for
/// several times as many lines as the first.
#[inline(always)]
#[allow(unsafe_code, reason = "prefetching has no safe form, and hides most cache misses")]
pub(crate) fn prefetch_far<T>(slice: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch neither faults nor changes memory.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(slice.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    sufflex_core::prefetch(slice, index);
}
