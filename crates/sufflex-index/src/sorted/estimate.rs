//! The memory that the arrays will take, known before any suffix is sorted.

use std::collections::HashSet;

use sufflex_core::{Context, Error, Symbol, Text, complement};

pub(super) const TASK: &str = "building the index";
/// The least LCP value that does not fit the compact array's byte.
pub(super) const LARGE: usize = 255;

/// Returns the size of a compact LCP array without large values.
pub(super) fn lcp_bytes(len: usize) -> u64 {
    len as u64 + len as u64 / 8
}

/// Returns the size of `count` large values. Their array grows by an eighth at a time.
pub(super) fn large_bytes(count: usize) -> u64 {
    count as u64 * 9 / 2
}

/// Returns the working space of sorting, and of finding the LCP values.
pub(super) fn scratch_bytes(len: usize, width: usize) -> u64 {
    let buffers = (len / 32).min(1 << 22) + len.min(33 << 10);
    (len / 16 + buffers) as u64 * width as u64
}

/// What is about to be built, for a text of `len` positions.
pub(crate) struct Plan {
    pub(crate) len: usize,
    pub(crate) is_wide: bool,
    /// The bytes that are built beside the arrays.
    pub(crate) beside: u64,
    pub(crate) with_suffixes: bool,
}

impl Plan {
    /// Returns the peak of memory without the LCP array.
    pub(crate) fn bytes(&self) -> u64 {
        let width = if self.is_wide { 8 } else { 4 };
        let suffixes = u64::from(self.with_suffixes) * self.len as u64 * width as u64;
        self.beside + suffixes + scratch_bytes(self.len, width)
    }

    /// Fails unless the LCP array fits too, with a figure that does. The text is `forward`, and if
    /// it `is_mirrored` its reverse complement. It is read only where its repeats could decide.
    pub(crate) fn admit_with_lcp<S: Symbol>(
        &self,
        forward: Text<'_, S>,
        is_mirrored: bool,
        context: &Context,
    ) -> Result<(), Error> {
        let least = self.bytes() + lcp_bytes(self.len);
        context.require_memory(TASK, least + large_bytes(self.len)).or_else(|_| {
            let large = most_large_values(forward, is_mirrored, context)?;
            context.require_memory(TASK, least + large_bytes(large))
        })
    }
}

/// Bounds the number of large LCP values, to about a hundredth of the text, in O(n) time.
///
/// All but one of the occurrences of a word of [`LARGE`] letters have a large value. So the number
/// is that of such occurrences, less that of the distinct words, which a sample of hashes tells.
fn most_large_values<S: Symbol>(
    forward: Text<'_, S>,
    is_mirrored: bool,
    context: &Context,
) -> Result<usize, Error> {
    const BLOCK: usize = 1 << 24;
    let (mut sample, mut occurrences) = (Sample { hashes: HashSet::new(), shift: 0 }, 0);
    for piece in forward.pieces().filter(|piece| piece.len() >= LARGE) {
        for start in (piece.start..=piece.end - LARGE).step_by(BLOCK) {
            context.step("estimating the memory", start, forward.len())?;
            let letters = &forward.symbols()[start..piece.end.min(start + BLOCK + LARGE - 1)];
            sample.add(letters.iter().copied());
            if is_mirrored {
                sample.add(letters.iter().rev().map(|&base| complement(base)));
            }
        }
        occurrences += (piece.len() + 1 - LARGE) << usize::from(is_mirrored);
    }
    // Five standard deviations, unless the sample is everything.
    let doubt = if sample.shift == 0 { 0 } else { 5 * sample.hashes.len().isqrt() };
    Ok(occurrences.saturating_sub(sample.hashes.len().saturating_sub(doubt) << sample.shift))
}

/// The distinct hashes whose first `shift` bits are zero.
struct Sample {
    hashes: HashSet<u64>,
    shift: u32,
}

impl Sample {
    const MOST: usize = 200_000;
    /// A prime, since a hash modulo 2⁶⁴ cannot tell the factors of the Thue–Morse word apart.
    const MODULUS: u64 = (1 << 61) - 1;
    const BASE: u64 = 0x0b7e_1516_28ae_d2a7;

    /// Returns `a` times `b` plus `c`, reduced to below 2⁶².
    #[inline]
    fn mul_add(a: u64, b: u64, c: u64) -> u64 {
        let sum = u128::from(a) * u128::from(b) + u128::from(c);
        let sum = (sum as u64 & Self::MODULUS) + (sum >> 61) as u64;
        (sum & Self::MODULUS) + (sum >> 61)
    }

    /// Adds the words of [`LARGE`] letters.
    fn add<S: Symbol>(&mut self, letters: impl Iterator<Item = S> + Clone) {
        let weight = (0..LARGE).fold(1, |weight, _| Self::mul_add(weight, Self::BASE, 0));
        let undo = Self::MODULUS - weight % Self::MODULUS;
        let mut entering = letters.map(|letter| letter.to_usize() as u64);
        let leaving = [0].into_iter().chain(entering.clone());
        let start = entering.by_ref().take(LARGE - 1);
        let mut hash = start.fold(0, |hash, letter| Self::mul_add(hash, Self::BASE, letter));
        for (new, old) in entering.zip(leaving) {
            hash = Self::mul_add(hash, Self::BASE, Self::mul_add(old, undo, new));
            let mixed = (hash % Self::MODULUS).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            if mixed.leading_zeros() >= self.shift
                && self.hashes.insert(mixed)
                && self.hashes.len() > Self::MOST
            {
                self.shift += 1;
                self.hashes.retain(|hash| hash.leading_zeros() >= self.shift);
            }
        }
    }
}
