//! A hash table that numbers LMS substrings in the order in which they first appear.

use sufflex_core::{Error, prefetch};

use super::radix::Record;
use super::spare::{Buffer, Spare};
use crate::kernel::{equal_bytes, prefetch_far};
use crate::raw::Raw;
use crate::word::Word;

const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
/// The bytes of a substring that is its own key.
const KEY_BYTES: usize = 11;
/// The most substrings that are numbered together.
pub(super) const BATCH: usize = 256;

/// A key in the low 96 bits, and its number in the high 32. Zeros are an empty slot.
///
/// A short substring's key is its bytes, padded with zeros, and their number in the twelfth byte.
/// A long one's is a hash of 64 bits, and [`LONG`].
type Slot = [u64; 2];
const LONG: u64 = 0xff << 24;

/// For each size, the bits of a key that hold the bytes.
static MASKS: [Slot; KEY_BYTES + 1] = {
    let (mut masks, mut size) = ([[0; 2]; KEY_BYTES + 1], 0);
    while size <= KEY_BYTES {
        let mask = (1u128 << (8 * size)) - 1;
        masks[size] = [mask as u64, (mask >> 64) as u64];
        size += 1;
    }
    masks
};

/// Why the table was given up.
pub(super) enum Stop {
    /// There are too many different substrings, or their keys collide too often.
    Crowded,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The length and the position of an occurrence of a substring. A length of 0 stands for one that
/// runs into the end of its piece, which equals no other.
pub(super) type Substring = Record<u64>;

#[inline(always)]
fn key(bytes: &[u8], start: usize, size: usize) -> (u64, u64) {
    match (bytes.get(start..start + 16).and_then(<[u8]>::first_chunk), MASKS.get(size)) {
        (Some(chunk), Some(masks)) => short_key(chunk, masks, size),
        _ => other_key(&bytes[start..start + size]),
    }
}

#[inline(always)]
fn short_key(chunk: &[u8; 16], masks: &Slot, size: usize) -> (u64, u64) {
    let both = u128::from_le_bytes(*chunk);
    (both as u64 & masks[0], (both >> 64) as u64 & masks[1] | (size as u64) << 24)
}

#[cold]
#[inline(never)]
fn other_key(bytes: &[u8]) -> (u64, u64) {
    let Some(masks) = MASKS.get(bytes.len()) else { return (long_key(bytes), LONG) };
    let mut padded = [0; 16];
    padded[..bytes.len()].copy_from_slice(bytes);
    short_key(&padded, masks, bytes.len())
}

/// Returns the first slot to try in a table of `2^(64 - shift)`.
#[inline(always)]
fn home([low, high]: Slot, shift: u32) -> usize {
    (hash(low ^ u64::from(high as u32).wrapping_mul(MIX)) >> shift) as usize
}

#[inline(never)]
pub(super) fn long_key(bytes: &[u8]) -> u64 {
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().fold(0, |key, &byte| key >> 8 | u64::from(byte) << 56);
    };
    let words = bytes[..bytes.len() - 1].as_chunks().0.iter().chain([last]);
    words
        .fold(0, |key: u64, word| key.wrapping_mul(MIX).rotate_left(29) ^ u64::from_le_bytes(*word))
}

#[inline(always)]
pub(super) fn hash(key: u64) -> u64 {
    (key ^ key >> 29).wrapping_mul(MIX)
}

/// For each substring of a batch, its key and its first slot; and those that were not found there.
struct Scratch {
    keys: [Slot; BATCH],
    homes: [usize; BATCH],
    misses: [u8; BATCH],
}

/// Aligned so that the tables of two threads share no cache line.
#[repr(align(128))]
pub(super) struct Table<'a> {
    text: Raw<'a>,
    spare: Spare<'a>,
    slots: Buffer<'a, Slot>,
    /// The length and the first position of each substring, by number.
    firsts: Buffer<'a, Substring>,
    len: usize,
    /// The slots in use. Substrings that equal no other need none.
    used: usize,
    /// The work that collisions may still cost, which keeps the worst case linear.
    patience: usize,
    scratch: Box<Scratch>,
}

impl<'a> Table<'a> {
    /// Makes a table for at most `capacity` different substrings.
    #[inline(never)]
    pub(super) fn new(text: Raw<'a>, capacity: usize, mut spare: Spare<'a>) -> Result<Self, Error> {
        let firsts = spare.take(capacity.min(u32::MAX as usize))?;
        let slots = spare.take((text.len() / 16).clamp(2, 1 << 13).next_power_of_two())?;
        let scratch =
            Box::new(Scratch { keys: [[0; 2]; BATCH], homes: [0; BATCH], misses: [0; BATCH] });
        Ok(Self {
            text,
            spare,
            slots,
            firsts,
            scratch,
            len: 0,
            used: 0,
            patience: 64 + 2 * text.len(),
        })
    }

    pub(super) fn used(&self) -> usize {
        self.used
    }

    pub(super) fn firsts(&mut self) -> &mut [Substring] {
        &mut self.firsts[..self.len]
    }

    /// Writes the number of each of `batch`, which has at most [`BATCH`]. A new one gets the next.
    pub(super) fn number(&mut self, batch: &[Substring], numbers: &mut [u32]) -> Result<(), Stop> {
        while 8 * (self.used + batch.len()) > 5 * self.slots.len() {
            self.grow()?;
        }
        let (slots, shift) = (&*self.slots, 64 - self.slots.len().ilog2());
        let (bytes, width) = (self.text.bytes, self.text.shift);
        let Scratch { keys, homes, misses } = &mut *self.scratch;
        for (([len, at], wanted), slot) in batch.iter().zip(&mut *keys).zip(&mut *homes) {
            let (low, high) = key(bytes, at.get() << width, len.get() << width);
            (*wanted, *slot) = ([low, high], home([low, high], shift));
            prefetch_far(slots, *slot);
        }
        // Most are short, and found in their first slot. The others are listed without a branch.
        let mut missed = 0;
        for (index, number) in numbers[..batch.len().min(BATCH)].iter_mut().enumerate() {
            let ([low, high], [found, tag]) = (keys[index], slots[homes[index]]);
            *number = (tag >> 32) as u32;
            misses[missed % BATCH] = index as u8;
            let is_short = (high >> 24).wrapping_sub(1) < KEY_BYTES as u64;
            missed += usize::from((low != found) | (high as u32 != tag as u32) | !is_short);
        }
        // A long one is compared with its first occurrence, which is two cache misses away.
        let likely = misses[..missed].iter().map(|&index| numbers[usize::from(index)].get());
        likely.clone().for_each(|number| prefetch(&self.firsts, number));
        likely
            .flat_map(|number| self.firsts.get(number))
            .for_each(|[_, at]| self.text.prefetch(at.get()));
        for miss in 0..missed {
            let index = usize::from(self.scratch.misses[miss]);
            let (key, home) = (self.scratch.keys[index], self.scratch.homes[index]);
            numbers[index] = u32::of(self.search(batch[index], key, home).ok_or(Stop::Crowded)?);
        }
        Ok(())
    }

    fn search(&mut self, wanted: Substring, key: Slot, home: usize) -> Option<usize> {
        let mut slot = home;
        if wanted[0] != 0 {
            while let [found, tag @ 1..=u64::MAX] = self.slots[slot] {
                if [found, u64::from(tag as u32)] == key {
                    let number = (tag >> 32) as usize;
                    if key[1] != LONG || self.is_equal(self.firsts[number], wanted) {
                        // So the frequent ones come to be in their first slots.
                        self.slots.swap(home, slot);
                        return Some(number);
                    }
                    self.patience = self.patience.checked_sub(wanted[0].get())?;
                }
                self.patience = self.patience.checked_sub(1)?;
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = [key[0], key[1] | (self.len as u64) << 32];
            self.used += 1;
        }
        *self.firsts.get_mut(self.len)? = wanted;
        self.len += 1;
        Some(self.len - 1)
    }

    fn is_equal(&self, [len, a]: Substring, [other_len, b]: Substring) -> bool {
        let bytes = |at: u64| &self.text.bytes[at.get() << self.text.shift..];
        let size = len.get() << self.text.shift;
        len == other_len && equal_bytes::<false>(bytes(a), bytes(b), size) == size
    }

    #[inline(never)]
    fn grow(&mut self) -> Result<(), Stop> {
        let len = 2 * self.slots.len();
        if len > 1 << 14 && !self.spare.fits::<Slot>(len) {
            return Err(Stop::Crowded);
        }
        let old = std::mem::replace(&mut self.slots, self.spare.take(len)?);
        let slots = &mut *self.slots;
        for entry in old.iter().filter(|[_, tag]| *tag != 0) {
            let mut slot = home(*entry, 64 - len.ilog2());
            while slots[slot][1] != 0 {
                self.patience = self.patience.checked_sub(1).ok_or(Stop::Crowded)?;
                slot = (slot + 1) & (len - 1);
            }
            slots[slot] = *entry;
        }
        Ok(())
    }
}
