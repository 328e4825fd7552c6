//! A string sort of LMS suffixes that goes just deep enough to name them.
//!
//! Suffixes may stay tied once their common prefix shows a descent and then an ascent: it then
//! holds their whole LMS substring, and proves the type of its last letter. No letter is read
//! more than a constant beyond that point, so the work is linear in the text.
//!
//! The groups that wait are in their final order among each other and the rest. The suffixes of
//! one share its `Prefix`, and none of them ends inside that.

use std::ops::Range;

use super::pairs::{self, REACH};
use super::radix::{PAYLOAD_BITS, Record, Sorter, sort_long_keys};
use crate::job::Job;
use crate::raw::Raw;
use crate::word::Word;

/// The greatest group that is sorted by insertion.
const SMALL: usize = 4;
/// The bits of a long key that hold letters. The others hold the record's index in its group.
const LONG_BITS: u32 = 128 - PAYLOAD_BITS;
const AHEAD: usize = 64;

/// What the suffixes of a group have in common.
#[derive(Clone, Copy, Default)]
struct Prefix {
    len: usize,
    has_descent: bool,
}

pub(super) struct Refiner<'a, I> {
    text: Raw<'a>,
    pub(super) sorter: Sorter<I>,
    /// The groups that are still to be split.
    waiting: Vec<(Range<usize>, Prefix)>,
    /// The bits that hold any letter.
    letter_bits: u32,
    /// The greatest group that is sorted by long keys, and room for those.
    medium: usize,
    long_keys: Vec<u128>,
}

impl<'a, I: Word> Refiner<'a, I> {
    /// Returns how many letters a key holds.
    fn key_letters(&self) -> usize {
        size_of::<I>() >> self.text.shift
    }

    pub(super) fn new(text: Raw<'a>, alphabet: usize, job: Job<'_>) -> Self {
        let letter_bits =
            if text.shift == 0 { 8 } else { alphabet.max(2).next_power_of_two().ilog2() };
        let medium = (2 * job.tuning.block).min(1 << PAYLOAD_BITS);
        Self {
            text,
            sorter: Sorter::new(job),
            waiting: Vec::new(),
            letter_bits,
            medium,
            long_keys: Vec::new(),
        }
    }

    /// Prefetches what the first round of comparisons reads of the suffix at `at`.
    #[inline(always)]
    pub(super) fn prefetch(&self, at: usize) {
        self.text.prefetch(at);
        self.text.prefetch(at + (REACH >> self.text.shift) - 1);
    }

    /// Sorts `records` by their positions' suffixes. Each key becomes 0 if its record is tied with
    /// the one before, and 1 otherwise.
    #[inline(never)]
    pub(super) fn refine(&mut self, records: &mut [Record<I>]) {
        let mut next = Some((0..records.len(), Prefix::default()));
        while let Some((range, prefix)) = next {
            let group = &mut records[range.clone()];
            if group.len() <= SMALL {
                self.split_by_comparing(group, range.start, prefix);
            } else if group.len() > self.medium
                || !self.split_by_long_keys(group, range.start, prefix)
            {
                self.split_by_keys(group, range.start, prefix);
            }
            next = self.waiting.pop();
        }
    }

    /// Refines each pair of records that ends at an index in `seconds`. All their flags are 1.
    pub(super) fn refine_pairs(&mut self, records: &mut [Record<I>], seconds: &mut [usize]) {
        let (open, reach) = (pairs::order(self.text, records, seconds), REACH >> self.text.shift);
        for &second in &seconds[..open] {
            let [flag, at] = records[second];
            if flag != I::ZERO || extend(&self.text, Prefix::default(), at.get(), reach).is_some() {
                self.refine(&mut records[second - 1..=second]);
            }
        }
    }

    /// Sorts `group`, which starts at `offset` among the records, by insertion.
    #[inline(never)]
    fn split_by_comparing(&mut self, group: &mut [Record<I>], offset: usize, prefix: Prefix) {
        let reach = REACH >> self.text.shift;
        let rest = |at: I| at.get() + prefix.len;
        let mut has_ties = false;
        for next in 0..group.len() {
            let (at, mut slot, mut is_tied) = (group[next][1], next, false);
            while slot > 0 {
                let order = self.text.compare(rest(group[slot - 1][1]), rest(at), reach);
                if order.is_le() {
                    is_tied = order.is_eq();
                    break;
                }
                group[slot] = group[slot - 1];
                slot -= 1;
            }
            group[slot] = [I::of(usize::from(!is_tied)), at];
            has_ties |= is_tied;
        }
        if has_ties {
            self.queue_ties(group, offset, prefix, reach);
        }
    }

    /// Skips what all of `group` have in common, and sorts them by as many letters after that as
    /// fill a long key. Returns false, having done nothing, if a piece may end within those.
    #[inline(never)]
    fn split_by_long_keys(
        &mut self,
        group: &mut [Record<I>],
        offset: usize,
        prefix: Prefix,
    ) -> bool {
        let (text, bits) = (self.text, self.letter_bits);
        let (first, len) = (group[0][1].get() + prefix.len, (LONG_BITS / bits).min(14) as usize);
        let mut common = REACH >> text.shift;
        if prefix.len > 0 {
            group.iter().for_each(|[_, at]| self.prefetch(at.get() + prefix.len));
        }
        for [_, at] in &group[1..] {
            common = text.common_prefix(first, at.get() + prefix.len, common);
            if common == 0 {
                break;
            }
        }
        if common == REACH >> text.shift {
            group.iter_mut().for_each(|record| record[0] = I::ZERO);
            group[0][0] = I::of(1);
            self.queue_ties(group, offset, prefix, common);
            return true;
        }
        let depth = prefix.len + common;
        if (common + len) << text.shift > REACH {
            group.iter().for_each(|[_, at]| text.prefetch(at.get() + depth + len - 1));
        }
        self.long_keys.resize(self.long_keys.len().max(group.len()), 0);
        let keys = &mut self.long_keys[..group.len()];
        if !write_long_keys(&text, group, depth..depth + len, bits, keys) {
            return false;
        }
        let letters = |key: &u128| key >> PAYLOAD_BITS;
        sort_long_keys(keys);
        // The positions wait in the records' keys while they are put in order.
        group.iter_mut().for_each(|record| record[0] = record[1]);
        for (rank, &key) in keys.iter().enumerate() {
            group[rank][1] = group[usize::from(key as u16)][0];
        }
        group[0][0] = I::of(1);
        for (record, pair) in group[1..].iter_mut().zip(keys.windows(2)) {
            record[0] = I::of(usize::from(letters(&pair[0]) != letters(&pair[1])));
        }
        self.queue_ties(group, offset, prefix, common + len);
        true
    }

    /// Lists the runs of tied records that need to go deeper, now that they share `more` letters.
    #[inline(never)]
    fn queue_ties(&mut self, group: &[Record<I>], mut start: usize, prefix: Prefix, more: usize) {
        for tied in group.chunk_by(|_, next| next[0] == I::ZERO) {
            if tied.len() > 1
                && let Some(longer) = extend(&self.text, prefix, tied[0][1].get(), more)
            {
                self.waiting.push((start..start + tied.len(), longer));
            }
            start += tied.len();
        }
    }

    /// Radix sorts `group` by as many letters as fill a record's key.
    #[inline(never)]
    fn split_by_keys(&mut self, group: &mut [Record<I>], offset: usize, prefix: Prefix) {
        self.write_keys(group, prefix.len);
        let last_letter = u64::MAX >> (64 - (8 << self.text.shift));
        self.sorter.sort(group);
        let mut end = offset;
        for mut equal in group.chunk_by_mut(|a, b| a[0] == b[0]) {
            end += equal.len();
            if equal.len() > 1 && equal[0][0].wide() & last_letter == 0 {
                let ended = self.sort_ended(equal, prefix.len);
                equal = &mut equal[ended..];
            }
            let Some(([key, at], others)) = equal.split_first_mut() else { continue };
            *key = I::of(1);
            if others.is_empty() {
                continue;
            }
            others.iter_mut().for_each(|record| record[0] = I::ZERO);
            match extend(&self.text, prefix, at.get(), self.key_letters()) {
                // These are split at once, while they are in the cache.
                Some(longer) if equal.len() <= SMALL => {
                    self.split_by_comparing(equal, end - equal.len(), longer);
                }
                Some(longer)
                    if equal.len() <= self.medium
                        && self.split_by_long_keys(equal, end - equal.len(), longer) => {}
                Some(longer) => self.waiting.push((end - equal.len()..end, longer)),
                None => {}
            }
        }
    }

    /// Makes each key the letters from `depth` on, with zeros past the end of their piece.
    #[inline(never)]
    fn write_keys(&self, group: &mut [Record<I>], depth: usize) {
        let (text, len) = (&self.text, self.key_letters());
        group.iter().take(AHEAD).for_each(|[_, at]| self.text.prefetch(at.get() + depth));
        for next in 0..group.len() {
            if let Some([_, later]) = group.get(next + AHEAD) {
                self.text.prefetch(later.get() + depth);
            }
            let at = group[next][1].get() + depth;
            group[next][0] =
                if at + len > text.len() || text.has_breaks() && text.has_zero(at..at + len) {
                    self.padded_key(at).0
                } else if text.shift == 0 {
                    I::from_wide(
                        text.bytes[at..at + size_of::<I>()]
                            .iter()
                            .fold(0, |key, &byte| key << 8 | u64::from(byte)),
                    )
                } else {
                    let push = |key: u64, at| key.unbounded_shl(8 << text.shift) | text.symbol(at);
                    I::from_wide((at..at + len).fold(0, push))
                };
        }
    }

    /// Returns the key of the letters from `at` on, and how many of them are in their piece.
    #[inline(never)]
    fn padded_key(&self, at: usize) -> (I, usize) {
        let (mut key, mut len) = (0, 0);
        while len < self.key_letters()
            && let Some(letter) = self.text.letter(at + len)
        {
            len += 1;
            key |= letter << (I::BITS as usize - ((8 * len) << self.text.shift));
        }
        (I::from_wide(key), len)
    }

    /// Among records whose keys are equal and may be padded, sorts those whose piece ends inside
    /// the key to the front, each in a group of its own. Returns their number.
    #[inline(never)]
    fn sort_ended(&mut self, equal: &mut [Record<I>], depth: usize) -> usize {
        for [key, at] in &mut *equal {
            *key = I::of(self.padded_key(at.get() + depth).1);
        }
        self.sorter.sort(equal);
        let ended = equal.partition_point(|[len, _]| len.get() < self.key_letters());
        for same_len in equal[..ended].chunk_by_mut(|a, b| a[0] == b[0]) {
            same_len.iter_mut().for_each(|record| record[0] = record[1]);
            self.sorter.sort(same_len);
            same_len.iter_mut().for_each(|record| record[0] = I::of(1));
        }
        ended
    }
}

/// Packs the letters at `depths` of each suffix, unless one of them may be past the end of a piece.
#[inline(never)]
fn write_long_keys<I: Word>(
    text: &Raw<'_>,
    group: &[Record<I>],
    depths: Range<usize>,
    bits: u32,
    keys: &mut [u128],
) -> bool {
    for (index, ([_, at], key)) in group.iter().zip(keys).enumerate() {
        let range = at.get() + depths.start..at.get() + depths.end;
        if range.end > text.len() || text.has_breaks() && text.has_zero(range.clone()) {
            return false;
        }
        let packed = if text.shift == 0 {
            let mut bytes = [0; 16];
            bytes[2..].copy_from_slice(&text.bytes[range]);
            u128::from_be_bytes(bytes)
        } else {
            range.fold(0, |key, at| key << (bits % 64) | u128::from(text.symbol(at)))
        };
        *key = packed << PAYLOAD_BITS | index as u128;
    }
    true
}

/// Adds `more` letters of the suffix at `at` to `prefix`. `None` says that ties may now stay.
#[inline(never)]
fn extend(text: &Raw<'_>, prefix: Prefix, at: usize, more: usize) -> Option<Prefix> {
    let (len, mut has_descent) = (prefix.len + more, prefix.has_descent);
    let start = at + prefix.len.saturating_sub(1);
    let mut before = text.symbol(start);
    for at in start + 1..at + len {
        let letter = text.symbol(at);
        if has_descent & (before < letter) {
            return None;
        }
        (has_descent, before) = (has_descent | (before > letter), letter);
    }
    Some(Prefix { len, has_descent })
}
