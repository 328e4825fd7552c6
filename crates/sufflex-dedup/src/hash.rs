//! A rolling hash: Karp and Rabin's polynomial, modulo the prime 2⁶¹ − 1.
//!
//! Its base is fixed, so that every process agrees. A collision costs time, never a wrong cut.

const PRIME: u64 = (1 << 61) - 1;
const BASE: u64 = 0x0b50_4f33_3f9d_e649;

/// Hashes words of one length.
pub(crate) struct Rolling {
    /// For each byte, what takes it off the front of a word that has been shifted.
    leaving: [u64; 256],
    /// Tests clear bits of it, to force collisions.
    mask: u64,
}

impl Rolling {
    pub(crate) fn new(len: usize, mask: u64) -> Self {
        let bits = (0..usize::BITS).rev().map(|bit| if len >> bit & 1 == 1 { BASE } else { 1 });
        let power =
            bits.fold(1, |power, factor| times_plus(times_plus(power, power, 0), factor, 0));
        let leaving = std::array::from_fn(|byte| PRIME - times_plus(power, byte as u64, 0));
        Self { leaving, mask }
    }

    pub(crate) fn of(&self, word: &[u8]) -> u64 {
        word.iter().fold(0, |hash, &byte| times_plus(hash, BASE, byte.into()))
    }

    /// Moves the word one place to the right.
    #[inline]
    pub(crate) fn roll(&self, hash: u64, leaving: u8, entering: u8) -> u64 {
        times_plus(hash, BASE, self.leaving[usize::from(leaving)] + u64::from(entering))
    }

    /// Spreads a hash over all 64 bits, in another way for each `seed`.
    #[inline]
    pub(crate) fn spread(&self, hash: u64, seed: u64) -> u64 {
        mix(hash ^ seed) & self.mask
    }
}

#[inline]
pub(crate) fn mix(value: u64) -> u64 {
    let product = u128::from(value) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// Turns a hash into a number below `len`, by its high bits.
#[inline]
pub(crate) fn scaled(hash: u64, len: usize) -> usize {
    ((u128::from(hash) * len as u128) >> 64) as usize
}

/// Returns `a * b + c` modulo the prime, for `a` and `b` below it and `c` below 2⁶².
#[inline]
fn times_plus(a: u64, b: u64, c: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    let sum = (product as u64 & PRIME) + (product >> 61) as u64 + c;
    let folded = (sum & PRIME) + (sum >> 61);
    folded.min(folded.wrapping_sub(PRIME))
}
