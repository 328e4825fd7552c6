//! A string sort of LMS suffixes that goes just deep enough to name them.
//!
//! Suffixes may stay tied once their common prefix shows a descent and then an ascent: it then
//! holds their whole LMS substring, and proves the type of its last letter. No letter is read
//! more than a constant beyond that point, so the work is linear in the text.

use std::ops::Range;

use super::radix::{Record, Sorter};
use crate::job::Job;
use crate::raw::{Raw, by_width};
use crate::word::Word;

/// The greatest group that is sorted by insertion.
const SMALL: usize = 8;
/// The bytes that one round of comparisons reads. Each tie that they break shortens the recursion.
const REACH: usize = 64;
const AHEAD: usize = 16;

/// What the suffixes of a group have in common.
#[derive(Clone, Copy, Default)]
struct Prefix {
    len: usize,
    has_descent: bool,
}

pub(super) struct Refiner<'a, I> {
    text: Raw<'a>,
    pub(super) sorter: Sorter<I>,
    waiting: Vec<(Range<usize>, Prefix)>,
}

impl<'a, I: Word> Refiner<'a, I> {
    /// Returns how many letters a key holds.
    fn key_letters(&self) -> usize {
        size_of::<I>() >> self.text.shift
    }

    pub(super) fn new(text: Raw<'a>, job: Job<'_>) -> Self {
        Self { text, sorter: Sorter::new(job), waiting: Vec::new() }
    }

    /// Prefetches what the first round of comparisons reads of the suffix at `at`.
    #[inline(always)]
    pub(super) fn prefetch(&self, at: I) {
        self.text.prefetch(at.get());
        self.text.prefetch(at.get() + (REACH >> self.text.shift) - 1);
    }

    /// Sorts `records` by their positions' suffixes. Each key becomes 0 if its record is tied with
    /// the one before, and 1 otherwise.
    pub(super) fn refine(&mut self, records: &mut [Record<I>]) {
        let mut next = Some((0..records.len(), Prefix::default()));
        while let Some((range, prefix)) = next {
            if range.len() <= SMALL {
                self.split_by_comparing(&mut records[range.clone()], range.start, prefix);
            } else {
                self.split_by_keys(&mut records[range.clone()], range.start, prefix);
            }
            next = self.waiting.pop();
        }
    }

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
            let mut start = offset;
            for tied in group.chunk_by(|_, next| next[0] == I::ZERO) {
                if tied.len() > 1
                    && let Some(longer) = extend(&self.text, prefix, tied[0][1].get(), reach)
                {
                    self.waiting.push((start..start + tied.len(), longer));
                }
                start += tied.len();
            }
        }
    }

    fn split_by_keys(&mut self, group: &mut [Record<I>], offset: usize, prefix: Prefix) {
        by_width!(self.text, I, symbols => self.write_keys(symbols, group, prefix.len));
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
                Some(longer) if equal.len() <= SMALL => {
                    self.split_by_comparing(equal, end - equal.len(), longer);
                }
                Some(longer) => self.waiting.push((end - equal.len()..end, longer)),
                None => {}
            }
        }
    }

    /// Makes each key the letters from `depth` on, with zeros past the end of their piece.
    #[inline(always)]
    fn write_keys<S: Word>(&self, symbols: &[S], group: &mut [Record<I>], depth: usize) {
        let push = |key: u64, letter: &S| key.unbounded_shl(S::BITS) | letter.wide();
        for next in 0..group.len() {
            if let Some([_, later]) = group.get(next + AHEAD) {
                self.text.prefetch(later.get() + depth);
            }
            let at = group[next][1].get() + depth;
            group[next][0] = match symbols.get(at..at + size_of::<I>() / size_of::<S>()) {
                Some(key) if !self.text.has_breaks() || key.iter().all(|&c| c != S::ZERO) => {
                    I::from_wide(key.iter().fold(0, push))
                }
                _ => self.padded_key(at).0,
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

/// Adds `more` letters of the suffix at `at` to `prefix`. `None` says that ties may now stay.
#[inline(never)]
fn extend(text: &Raw<'_>, prefix: Prefix, at: usize, more: usize) -> Option<Prefix> {
    let (len, mut has_descent) = (prefix.len + more, prefix.has_descent);
    by_width!(text, symbols => {
        for pair in symbols[at + prefix.len.saturating_sub(1)..at + len].windows(2) {
            if has_descent & (pair[0] < pair[1]) {
                return None;
            }
            has_descent |= pair[0] > pair[1];
        }
    });
    Some(Prefix { len, has_descent })
}
