//! The kernels for x86-64. A value of [`Avx2`] or [`Avx512`] proves that the processor has it.
#![allow(unsafe_code, reason = "calling a function with target features has no safe form")]

use std::arch::x86_64::*;
use std::mem::transmute;

use bytemuck::cast;

use super::cursors::{Cursors, FEW};
use super::packed;
use super::portable::{self, STRIDE};
use crate::word::Word;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
    }

    #[inline]
    pub(super) fn compare_neighbours<S: Word>(self, symbols: &[S; 65]) -> [u64; 2] {
        // SAFETY: `detect` found the features.
        unsafe { compare_neighbours_avx2(symbols) }
    }

    /// Returns how many entries it looked at, and how many it took.
    pub(super) fn select<const MARKED: bool>(
        self,
        entries: &mut [u32],
        live: &mut [u32],
    ) -> (usize, usize) {
        // SAFETY: `detect` found the features.
        unsafe { select_avx2::<MARKED>(entries, live) }
    }

    #[inline]
    pub(super) fn pack(self, few: [u8; FEW], block: &[u8; 64]) -> ([u16; 8], bool) {
        // SAFETY: `detect` found the features.
        unsafe { pack_avx2(few, block) }
    }

    pub(super) fn read_packed(
        self,
        few: [u8; FEW],
        units: &[u16],
        down: bool,
        from: [&[u32]; 3],
        [letters, entries]: [&mut [u32]; 2],
    ) -> bool {
        // SAFETY: `detect` found the features.
        unsafe { read_packed_avx2(few, units, down, from, letters, entries) }
    }

    pub(super) fn count(
        self,
        few: [u8; FEW],
        bytes: &[[u8; 64]],
        types: &[u64],
        counts: &mut [[u64; 2]; 256],
    ) {
        // SAFETY: `detect` found the features.
        unsafe { count_avx2(few, bytes, types, counts) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        Avx2::detect().filter(|_| is_x86_feature_detected!("avx512f")).map(Self)
    }

    pub(super) fn avx2(self) -> Avx2 {
        self.0
    }

    /// Returns how many entries it looked at, and how many it took.
    pub(super) fn select<const MARKED: bool>(
        self,
        entries: &mut [u32],
        live: &mut [u32],
    ) -> (usize, usize) {
        // SAFETY: `detect` found the features.
        unsafe { select_avx512::<MARKED>(entries, live) }
    }

    /// Returns how many entries it put.
    pub(super) fn put(
        self,
        few: [u8; FEW],
        letters: &[u32],
        entries: &[u32],
        cursors: Cursors<'_, u32>,
    ) -> usize {
        // SAFETY: `detect` found the features.
        unsafe {
            match cursors.down {
                true => put_avx512::<true>(few, letters, entries, cursors),
                false => put_avx512::<false>(few, letters, entries, cursors),
            }
        }
    }
}

#[target_feature(enable = "avx2")]
fn compare_neighbours_avx2<S: Word>(symbols: &[S; 65]) -> [u64; 2] {
    portable::compare_neighbours(symbols, |bytes| {
        let [low, high]: [__m256i; 2] = cast(*bytes);
        u64::from(_mm256_movemask_epi8(low) as u32)
            | u64::from(_mm256_movemask_epi8(high) as u32) << 32
    })
}

#[target_feature(enable = "avx2")]
fn pack_avx2(few: [u8; FEW], block: &[u8; 64]) -> ([u16; 8], bool) {
    let mut known = _mm256_set1_epi8(-1);
    // Each lane of 32 bits gets its four codes in its low byte.
    let mut fours = |half: __m256i| {
        let equal = |code: usize| _mm256_cmpeq_epi8(half, _mm256_set1_epi8(few[code] as i8));
        let (odd, high) =
            (_mm256_or_si256(equal(1), equal(3)), _mm256_or_si256(equal(2), equal(3)));
        known = _mm256_and_si256(known, _mm256_or_si256(_mm256_or_si256(odd, high), equal(0)));
        let codes = _mm256_abs_epi8(_mm256_add_epi8(odd, _mm256_add_epi8(high, high)));
        let pairs = _mm256_maddubs_epi16(codes, _mm256_set1_epi32(0x0104_1040));
        _mm256_madd_epi16(pairs, _mm256_set1_epi16(1))
    };
    let [low, high]: [__m256i; 2] = cast(*block);
    let fours = _mm256_packus_epi32(fours(low), fours(high));
    let fours = _mm256_permute4x64_epi64::<0b11_01_10_00>(fours);
    let units = _mm256_madd_epi16(fours, _mm256_set1_epi32(0x0001_0100));
    let [low, high]: [__m128i; 2] = cast(units);
    (cast(_mm_packus_epi32(low, high)), _mm256_movemask_epi8(known) == -1)
}

#[target_feature(enable = "avx2")]
fn read_packed_avx2(
    few: [u8; FEW],
    units: &[u16],
    down: bool,
    from: [&[u32]; 3],
    letters: &mut [u32],
    entries: &mut [u32],
) -> bool {
    packed::read(few, units, down, from, [letters, entries])
}

#[target_feature(enable = "avx2,popcnt")]
fn count_avx2(few: [u8; FEW], bytes: &[[u8; 64]], types: &[u64], counts: &mut [[u64; 2]; 256]) {
    let mut sums = [[0; 2]; FEW];
    for (block, &word) in bytes.iter().zip(types) {
        let ([low, high], mut others): ([__m256i; 2], u64) = (cast(*block), u64::MAX);
        for (sum, letter) in sums.iter_mut().zip(few) {
            let letter = _mm256_set1_epi8(letter as i8);
            let equal =
                |half| u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(half, letter)) as u32);
            let mask = equal(low) | equal(high) << 32;
            sum[0] += u64::from((mask & !word).count_ones());
            sum[1] += u64::from((mask & word).count_ones());
            others &= !mask;
        }
        while others != 0 {
            let at = others.trailing_zeros() as usize;
            counts[usize::from(block[at])][(word >> at & 1) as usize] += 1;
            others &= others - 1;
        }
    }
    for (sum, letter) in sums.into_iter().zip(few.map(usize::from)) {
        counts[letter] = [counts[letter][0] + sum[0], counts[letter][1] + sum[1]];
    }
}

/// For each mask of eight lanes, the numbers of its set lanes, one to a byte.
static SET_LANES: [u64; 256] = {
    let (mut table, mut mask) = ([0; 256], 1usize);
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

#[target_feature(enable = "avx2,popcnt")]
fn select_avx2<const MARKED: bool>(entries: &mut [u32], live: &mut [u32]) -> (usize, usize) {
    let (vectors, mut count) = (entries.as_chunks_mut::<8>().0, 0);
    for vector in &mut *vectors {
        let values: __m256i = cast(*vector);
        let plain = _mm256_and_si256(values, _mm256_set1_epi32(i32::MAX));
        let signs = if MARKED {
            *vector = cast(plain);
            values
        } else {
            _mm256_cmpgt_epi32(values, _mm256_setzero_si256())
        };
        let mask = _mm256_movemask_ps(_mm256_castsi256_ps(signs)) as u8;
        let lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(SET_LANES[usize::from(mask)] as i64));
        let taken: [u32; 8] = cast(_mm256_permutevar8x32_epi32(plain, lanes));
        live[count..count + 8].copy_from_slice(&taken);
        count += mask.count_ones() as usize;
    }
    (vectors.len() * 8, count)
}

#[target_feature(enable = "avx512f,popcnt")]
fn select_avx512<const MARKED: bool>(entries: &mut [u32], live: &mut [u32]) -> (usize, usize) {
    // SAFETY: both types are 64 bytes, of which any are valid.
    let lanes = |vector| unsafe { transmute::<__m512i, [u32; 16]>(vector) };
    let (vectors, mut count) = (entries.as_chunks_mut::<16>().0, 0);
    for vector in &mut *vectors {
        // SAFETY: both types are 64 bytes, of which any are valid.
        let values = unsafe { transmute::<[u32; 16], __m512i>(*vector) };
        let plain = _mm512_and_si512(values, _mm512_set1_epi32(i32::MAX));
        let mask = if MARKED {
            *vector = lanes(plain);
            _mm512_cmplt_epi32_mask(values, _mm512_setzero_si512())
        } else {
            _mm512_cmpgt_epi32_mask(values, _mm512_setzero_si512())
        };
        let taken = lanes(_mm512_maskz_compress_epi32(mask, plain));
        live[count..count + 16].copy_from_slice(&taken);
        count += mask.count_ones() as usize;
    }
    (vectors.len() * 16, count)
}

/// Sixteen entries at a time, those of each of the `few` letters are packed and stored together.
#[target_feature(enable = "avx512f,popcnt")]
fn put_avx512<const DOWN: bool>(
    few: [u8; FEW],
    letters: &[u32],
    entries: &[u32],
    mut cursors: Cursors<'_, u32>,
) -> usize {
    let reversed = _mm512_set_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    let load = |lanes: &[u32; 16]| {
        // SAFETY: both types are 64 bytes, of which any are valid.
        let vector = unsafe { transmute::<[u32; 16], __m512i>(*lanes) };
        if DOWN { _mm512_permutexvar_epi32(reversed, vector) } else { vector }
    };
    // A letter outside the alphabet never occurs, and so needs no cursor.
    let mut edges = few.map(|letter| cursors.edges.get(usize::from(letter)).map_or(0, |e| e.get()));
    let mut done = 0;
    for (letters, entries) in letters.as_chunks().0.iter().zip(entries.as_chunks().0) {
        let (keys, values, mut others) = (load(letters), load(entries), u16::MAX);
        for (edge, letter) in edges.iter_mut().zip(few) {
            let mask = _mm512_cmpeq_epi32_mask(keys, _mm512_set1_epi32(letter.into()));
            let count = mask.count_ones() as usize;
            let start = if DOWN { *edge - count } else { *edge };
            let slots = cursors.slots[start..start + count].as_mut_ptr();
            let packed = _mm512_maskz_compress_epi32(mask, values);
            // SAFETY: only the first `count` lanes are stored, and `slots` has as many.
            unsafe { _mm512_mask_storeu_epi32(slots.cast(), ((1u32 << count) - 1) as u16, packed) };
            sufflex_core::prefetch(
                cursors.slots,
                if DOWN { start.wrapping_sub(64) } else { start + 64 },
            );
            (*edge, others) = (if DOWN { start } else { start + count }, others & !mask);
        }
        while others != 0 {
            std::hint::cold_path();
            let at = if DOWN { others.leading_zeros() } else { others.trailing_zeros() } as usize;
            cursors.put(letters[at].get(), entries[at]);
            others ^= if DOWN { 0x8000 >> at } else { 1 << at };
        }
        done += 16;
    }
    for (edge, letter) in edges.into_iter().zip(few) {
        if let Some(cursor) = cursors.edges.get_mut(usize::from(letter)) {
            *cursor = edge as u32;
        }
    }
    done
}

/// Counts the equal leading bytes. With `UNTIL_ZERO` a zero equals nothing.
#[inline(always)]
pub(crate) fn equal_in_stride<const UNTIL_ZERO: bool>(a: &[u8; STRIDE], b: &[u8; STRIDE]) -> usize {
    let (a, b): ([__m128i; 2], [__m128i; 2]) = (cast(*a), cast(*b));
    // SAFETY: every x86-64 has SSE2.
    let half = |x, y| unsafe {
        let mut equal = _mm_cmpeq_epi8(x, y);
        if UNTIL_ZERO {
            equal = _mm_andnot_si128(_mm_cmpeq_epi8(x, _mm_setzero_si128()), equal);
        }
        _mm_movemask_epi8(equal) as u64
    };
    (half(a[0], b[0]) | half(a[1], b[1]) << 16).trailing_ones() as usize
}
