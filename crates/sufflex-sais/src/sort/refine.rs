//! A string sort of LMS suffixes that goes just deep enough to name them.
//!
//! Suffixes may stay tied once their common prefix shows a descent and then an ascent: it then
//! holds their whole LMS substring, and proves the type of its last letter. No letter is read
//! more than a constant beyond that point, so the work is linear in the text.

use std::ops::Range;

use sufflex_core::prefetch;

use super::radix::{Record, Sorter};
use crate::job::Job;
use crate::letters::Letters;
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

pub(super) struct Refiner<'a, S, I> {
    text: Letters<'a, S>,
    pub(super) sorter: Sorter<I>,
    waiting: Vec<(Range<usize>, Prefix)>,
}

impl<'a, S: Word, I: Word> Refiner<'a, S, I> {
    const KEY_LETTERS: usize = size_of::<I>() / size_of::<S>();

    pub(super) fn new(text: Letters<'a, S>, job: Job<'_>) -> Self {
        Self { text, sorter: Sorter::new(job), waiting: Vec::new() }
    }

    /// Prefetches what the first round of comparisons reads of the suffix at `at`.
    #[inline(always)]
    pub(super) fn prefetch(&self, at: I) {
        prefetch(self.text.symbols, at.get());
        prefetch(self.text.symbols, at.get() + REACH / size_of::<S>() - 1);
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
        let reach = REACH / size_of::<S>();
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
                    && let Some(longer) = self.extend(prefix, tied[0][1].get(), reach)
                {
                    self.waiting.push((start..start + tied.len(), longer));
                }
                start += tied.len();
            }
        }
    }

    fn split_by_keys(&mut self, group: &mut [Record<I>], offset: usize, prefix: Prefix) {
        for next in 0..group.len() {
            if let Some([_, later]) = group.get(next + AHEAD) {
                prefetch(self.text.symbols, later.get() + prefix.len);
            }
            group[next][0] = self.key(group[next][1].get() + prefix.len);
        }
        self.sorter.sort(group);
        let mut end = offset;
        for mut equal in group.chunk_by_mut(|a, b| a[0] == b[0]) {
            end += equal.len();
            if equal.len() > 1 && S::from_wide(equal[0][0].wide()) == S::ZERO {
                let ended = self.sort_ended(equal, prefix.len);
                equal = &mut equal[ended..];
            }
            let Some(([key, at], others)) = equal.split_first_mut() else { continue };
            *key = I::of(1);
            if others.is_empty() {
                continue;
            }
            others.iter_mut().for_each(|record| record[0] = I::ZERO);
            match self.extend(prefix, at.get(), Self::KEY_LETTERS) {
                Some(longer) if equal.len() <= SMALL => {
                    self.split_by_comparing(equal, end - equal.len(), longer);
                }
                Some(longer) => self.waiting.push((end - equal.len()..end, longer)),
                None => {}
            }
        }
    }

    /// Packs the letters from `at` on, with zeros past the end of their piece.
    #[inline(always)]
    fn key(&self, at: usize) -> I {
        let push = |key: u64, letter: S| key.unbounded_shl(S::BITS) | letter.wide();
        I::from_wide(match self.text.symbols.get(at..at + Self::KEY_LETTERS) {
            Some(letters) if !self.text.has_breaks() || letters.iter().all(|&c| c != S::ZERO) => {
                letters.iter().copied().fold(0, push)
            }
            _ => {
                let letters = self.text.first_letters(at, Self::KEY_LETTERS);
                letters.chain(std::iter::repeat(S::ZERO)).take(Self::KEY_LETTERS).fold(0, push)
            }
        })
    }

    /// Among records whose keys are equal and may be padded, sorts those whose piece ends inside
    /// the key to the front, each in a group of its own. Returns their number.
    #[inline(never)]
    fn sort_ended(&mut self, equal: &mut [Record<I>], depth: usize) -> usize {
        for [key, at] in &mut *equal {
            *key = I::of(self.text.first_letters(at.get() + depth, Self::KEY_LETTERS).count());
        }
        self.sorter.sort(equal);
        let ended = equal.partition_point(|[len, _]| len.get() < Self::KEY_LETTERS);
        for same_len in equal[..ended].chunk_by_mut(|a, b| a[0] == b[0]) {
            same_len.iter_mut().for_each(|record| record[0] = record[1]);
            self.sorter.sort(same_len);
            same_len.iter_mut().for_each(|record| record[0] = I::of(1));
        }
        ended
    }

    /// Adds `more` letters of the suffix at `at` to `prefix`. `None` says that ties may now stay.
    #[inline(always)]
    fn extend(&self, prefix: Prefix, at: usize, more: usize) -> Option<Prefix> {
        let (len, mut has_descent) = (prefix.len + more, prefix.has_descent);
        for pair in self.text.symbols[at + prefix.len.saturating_sub(1)..at + len].windows(2) {
            if has_descent & (pair[0] < pair[1]) {
                return None;
            }
            has_descent |= pair[0] > pair[1];
        }
        Some(Prefix { len, has_descent })
    }
}
