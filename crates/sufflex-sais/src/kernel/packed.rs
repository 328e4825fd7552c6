//! Two bits a letter, for a text that consists of [`FEW`] letters but for rare ones.

use super::cursors::FEW;
use super::prefetch::prefetch_far;

/// Stands for eight letters of which one is rare or a break. Eight others that pack to this value
/// are only read the slower way.
pub(crate) const ESCAPE: u16 = 0x63b4;
/// The letter that [`read`] gives where the text itself must be asked.
pub(crate) const UNKNOWN: u32 = u32::MAX;

/// Packs 64 letters as their indexes in `few`, which ascend, the first letter in the top bits.
/// Also tells whether all of them are among `few`.
#[inline(always)]
pub(super) fn pack(few: [u8; FEW], block: &[u8; 64]) -> ([u16; 8], bool) {
    let (mut codes, mut rare) = ([0; 64], 0);
    for (code, &byte) in codes.iter_mut().zip(block) {
        let [a, b, c, d] = few.map(|letter| u8::from(byte == letter).wrapping_neg());
        *code = b & 1 | c & 2 | d & 3;
        rare |= !(a | b | c | d);
    }
    let mut units = [0; 8];
    for (unit, eight) in units.iter_mut().zip(codes.as_chunks().0) {
        // The product holds each code at its place in the top byte of a half, and no sum carries.
        let word = u64::from_le_bytes(*eight);
        let [first, second] =
            [word as u32, (word >> 32) as u32].map(|four| four.wrapping_mul(0x4010_0401));
        *unit = (first >> 24 << 8 | second >> 24) as u16;
    }
    (units, rare == 0)
}

/// For each suffix of `live`, writes the letter and the marked entry of the one before it, or else
/// [`UNKNOWN`] and the suffix itself. Tells whether any is unknown. The others are prefetched.
///
/// `units` is the packed text after one [`ESCAPE`], and with another after it.
#[inline(always)]
pub(super) fn read(
    few: [u8; FEW],
    units: &[u16],
    down: bool,
    [live, sooner, later]: [&[u32]; 3],
    [letters, entries]: [&mut [u32]; 2],
) -> bool {
    // The two letters before `at` lie in the unit of `at - 2`, or reach into the next.
    let unit = |at: u32| (at as usize + 6) / 8;
    let len = live.len();
    let (sooner, later) = (&sooner[..len], &later[..len]);
    let (letters, entries) = (&mut letters[..len], &mut entries[..len]);
    let (firsts, seconds) = (&units[..units.len() - 1], &units[1..]);
    for index in 0..len {
        prefetch_far(units, unit(later[index]));
        sufflex_core::prefetch(seconds, unit(sooner[index]));
        let unit = unit(live[index]);
        letters[index] = u32::from(firsts[unit]) | u32::from(seconds[unit]) << 16;
    }
    // This loop is left to the compiler's vectoriser.
    let (few, mut any) = (u32::from_le_bytes(few), 0);
    for index in 0..len {
        let (at, both) = (live[index], letters[index]);
        let is_unknown = (both & 0xffff == ESCAPE.into()) | (both >> 16 == ESCAPE.into());
        let pair = both.rotate_left(16) << (2 * (at.wrapping_add(6) % 8));
        let (before, code) = (pair >> 30, pair >> 28 & 3);
        let entry = at.wrapping_sub(1) | u32::from(before < code + u32::from(down)) << 31;
        letters[index] = if is_unknown { UNKNOWN } else { few >> (8 * code) & 0xff };
        entries[index] = if is_unknown { at } else { entry };
        any |= u32::from(is_unknown);
    }
    any != 0
}
