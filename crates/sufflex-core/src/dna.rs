//! The other strand of DNA.

use crate::Symbol;

/// Swaps `A` with `T` and `C` with `G`, and keeps any other symbol.
///
/// It has no branch, so that loops over it become vector code.
///
/// ```
/// assert_eq!(&b"GATNc".map(sufflex_core::complement), b"CTANc");
/// ```
#[inline]
pub fn complement<S: Symbol>(symbol: S) -> S {
    let is = |base: u8| symbol == S::from_usize(base.into());
    let swap = |a: u8, b: u8| if is(a) | is(b) { a ^ b } else { 0 };
    S::from_usize(symbol.to_usize() ^ usize::from(swap(b'A', b'T') | swap(b'C', b'G')))
}
