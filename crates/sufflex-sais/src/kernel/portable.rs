//! The kernels for any processor.

use crate::word::Word;

/// The bytes that one step of a comparison reads.
pub(crate) const STRIDE: usize = 32;

/// The comparisons are left to the compiler's vectoriser; `top_bits` packs their results.
#[inline(always)]
pub(super) fn compare_neighbours<S: Word>(
    symbols: &[S; 65],
    top_bits: impl Fn(&[u8; 64]) -> u64,
) -> [u64; 2] {
    let (mut less, mut equal) = ([0; 64], [0; 64]);
    for at in 0..64 {
        less[at] = u8::from(symbols[at] < symbols[at + 1]).wrapping_neg();
        equal[at] = u8::from(symbols[at] == symbols[at + 1]).wrapping_neg();
    }
    [top_bits(&less), top_bits(&equal)]
}

/// Returns the top bit of each byte.
#[inline(always)]
pub(crate) fn top_bits(bytes: &[u8; 64]) -> u64 {
    bytes.as_chunks().0.iter().rev().fold(0, |bits, word| {
        let tops = u64::from_le_bytes(*word) & 0x8080_8080_8080_8080;
        bits << 8 | tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
    })
}

#[inline]
pub(super) fn select<I: Word, const MARKED: bool>(entries: &mut [I], live: &mut [I]) -> usize {
    let (mark, mut count) = (1 << (I::BITS - 1), 0);
    for entry in entries {
        let value = entry.wide();
        live[count] = I::from_wide(value & !mark);
        if MARKED {
            *entry = live[count];
        }
        count += usize::from(if MARKED { value >= mark } else { (1..mark).contains(&value) });
    }
    count
}

/// Neighbours go to different tables, so that a count seldom waits for the store before it.
pub(super) fn count(bytes: &[[u8; 64]], types: &[u64], counts: &mut [[u64; 2]; 256]) {
    let mut tables = [[[0u64; 2]; 256]; 4];
    for (block, mut word) in bytes.iter().zip(types.iter().copied()) {
        for eight in block.as_chunks::<8>().0 {
            for (at, &byte) in eight.iter().enumerate() {
                tables[at % 4][usize::from(byte)][(word >> at & 1) as usize] += 1;
            }
            word >>= 8;
        }
    }
    for table in &tables {
        let sums = counts.as_flattened_mut().iter_mut();
        sums.zip(table.as_flattened()).for_each(|(sum, count)| *sum += count);
    }
}

/// Counts the equal leading bytes. With `UNTIL_ZERO` a zero equals nothing.
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(crate) fn equal_in_stride<const UNTIL_ZERO: bool>(a: &[u8; STRIDE], b: &[u8; STRIDE]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    for (word, (x, y)) in a.as_chunks().0.iter().zip(b.as_chunks().0).enumerate() {
        let (x, y) = (u64::from_le_bytes(*x), u64::from_le_bytes(*y));
        let zeros = if UNTIL_ZERO { x.wrapping_sub(ONES) & !x & (ONES << 7) } else { 0 };
        let stops = (x ^ y) | zeros;
        if stops != 0 {
            return word * 8 + stops.trailing_zeros() as usize / 8;
        }
    }
    STRIDE
}
