//! A hash table that numbers LMS substrings in the order in which they first appear.

use sufflex_core::{Error, prefetch};

use super::radix::Record;
use super::spare::{Buffer, Spare};
use crate::kernel::equal_bytes;
use crate::raw::Raw;
use crate::word::Word;

const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
/// The bytes of a substring that is its own key.
const KEY_BYTES: usize = 8;

/// A key, then the length in the high half and the number in the low. Zeros are an empty slot.
type Slot = [u64; 2];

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

/// An occurrence of a substring. A length of 0 stands for one that runs into the end of its piece,
/// which equals no other.
#[derive(Clone, Copy, Default)]
pub(super) struct Substring {
    pub(super) at: usize,
    pub(super) len: usize,
    pub(super) key: u64,
}

impl Substring {
    #[inline(always)]
    pub(super) fn new(text: &Raw<'_>, at: usize, len: usize) -> Self {
        let (bytes, size) = (&text.bytes[at << text.shift..], len << text.shift);
        let key = match bytes.first_chunk() {
            Some(word) if (1..=KEY_BYTES).contains(&size) => {
                u64::from_le_bytes(*word) << (8 * (KEY_BYTES - size))
            }
            _ => long_key(&bytes[..size]),
        };
        Self { at, len, key }
    }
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

pub(super) struct Table<'a, I> {
    text: Raw<'a>,
    spare: Spare<'a>,
    slots: Buffer<'a, Slot>,
    /// The length and the first position of each substring, by number.
    firsts: Buffer<'a, Record<I>>,
    len: usize,
    /// The slots in use. Substrings that equal no other need none.
    used: usize,
    /// The work that collisions may still cost, which keeps the worst case linear.
    patience: usize,
}

impl<'a, I: Word> Table<'a, I> {
    /// Makes a table for at most `capacity` different substrings.
    pub(super) fn new(text: Raw<'a>, capacity: usize, mut spare: Spare<'a>) -> Result<Self, Error> {
        let firsts = spare.take(capacity.min(u32::MAX as usize))?;
        let slots = spare.take((text.len() / 16).clamp(2, 1 << 13).next_power_of_two())?;
        Ok(Self { text, spare, slots, firsts, len: 0, used: 0, patience: 64 + 2 * text.len() })
    }

    pub(super) fn used(&self) -> usize {
        self.used
    }

    pub(super) fn firsts(&mut self) -> &mut [Record<I>] {
        &mut self.firsts[..self.len]
    }

    /// Writes the number of each of `batch`, giving the next free one to each that is new.
    pub(super) fn number(&mut self, batch: &[Substring], numbers: &mut [I]) -> Result<(), Stop> {
        while 2 * (self.used + batch.len()) > self.slots.len() {
            self.grow()?;
        }
        let shift = 64 - self.slots.len().ilog2();
        if self.used > 1 << 14 {
            batch.iter().for_each(|next| prefetch(&self.slots, (hash(next.key) >> shift) as usize));
        }
        for (next, number) in batch.iter().zip(numbers) {
            let home = (hash(next.key) >> shift) as usize;
            let [key, tag] = self.slots[home];
            let is_short = (1..=KEY_BYTES >> self.text.shift).contains(&next.len);
            *number = if is_short && key == next.key && tag >> 32 == next.len as u64 {
                I::of(tag as u32 as usize)
            } else {
                I::of(self.search(next, home).ok_or(Stop::Crowded)?)
            };
        }
        Ok(())
    }

    #[inline(never)]
    fn search(&mut self, wanted: &Substring, mut slot: usize) -> Option<usize> {
        let len = u64::from(u32::try_from(wanted.len).ok()?);
        if len > 0 {
            while let [key, tag @ 1..=u64::MAX] = self.slots[slot] {
                if key == wanted.key && tag >> 32 == len {
                    let number = tag as u32 as usize;
                    if wanted.len << self.text.shift <= KEY_BYTES || self.is_equal(number, wanted) {
                        return Some(number);
                    }
                    self.patience = self.patience.checked_sub(wanted.len)?;
                }
                self.patience = self.patience.checked_sub(1)?;
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = [wanted.key, len << 32 | self.len as u64];
            self.used += 1;
        }
        *self.firsts.get_mut(self.len)? = [I::of(wanted.len), I::of(wanted.at)];
        self.len += 1;
        Some(self.len - 1)
    }

    fn is_equal(&self, number: usize, wanted: &Substring) -> bool {
        let bytes = |at: usize| &self.text.bytes[at << self.text.shift..];
        let size = wanted.len << self.text.shift;
        equal_bytes::<false>(bytes(self.firsts[number][1].get()), bytes(wanted.at), size) == size
    }

    fn grow(&mut self) -> Result<(), Stop> {
        let len = 2 * self.slots.len();
        if len > 1 << 14 && !self.spare.fits::<Slot>(len) {
            return Err(Stop::Crowded);
        }
        let old = std::mem::replace(&mut self.slots, self.spare.take(len)?);
        let slots = &mut *self.slots;
        for entry in old.iter().filter(|[_, tag]| *tag != 0) {
            let mut slot = (hash(entry[0]) >> (64 - len.ilog2())) as usize;
            while slots[slot][1] != 0 {
                self.patience = self.patience.checked_sub(1).ok_or(Stop::Crowded)?;
                slot = (slot + 1) & (len - 1);
            }
            slots[slot] = *entry;
        }
        Ok(())
    }
}
