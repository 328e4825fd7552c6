//! A hint to the cache.

/// Asks the processor to start loading `slice[index]`. Any index is harmless.
///
/// It does nothing on processors other than x86-64 and AArch64.
#[doc(hidden)]
#[inline(always)]
#[allow(unsafe_code, reason = "prefetching has no safe form, and hides most cache misses")]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch neither faults nor changes memory.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: `prfm` neither faults nor changes memory or flags.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address,
            options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}
