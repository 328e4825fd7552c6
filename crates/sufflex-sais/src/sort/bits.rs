//! Sets of positions, as a bit for each.

use std::ops::Range;

/// The members of a set that lie in a stretch of whole words.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    /// The words from the start of the stretch to the end of the set.
    words: &'a [u64],
    /// The number of the stretch's first word, and how many it has.
    first: usize,
    len: usize,
    count: usize,
}

impl<'a> Bits<'a> {
    pub(super) fn new(words: &'a [u64]) -> Self {
        Self { words, first: 0, len: words.len(), count: count_ones(words) }
    }

    pub(super) fn count(self) -> usize {
        self.count
    }

    pub(super) fn words(self) -> &'a [u64] {
        &self.words[..self.len]
    }

    /// Returns the positions that the stretch covers.
    pub(super) fn span(self) -> Range<usize> {
        64 * self.first..64 * (self.first + self.len)
    }

    /// Returns the set's first member after the stretch.
    pub(super) fn successor(self) -> Option<usize> {
        let word = self.len + self.words[self.len..].iter().position(|&word| word != 0)?;
        Some(64 * (self.first + word) + self.words[word].trailing_zeros() as usize)
    }

    /// Cuts the stretch into at most `parts` of about one length.
    #[inline(never)]
    pub(super) fn split(self, parts: usize) -> Vec<Self> {
        if parts == 1 {
            return vec![self];
        }
        let size = self.len.div_ceil(parts).max(1);
        let part = |start: usize| {
            let (words, len) = (&self.words[start..], size.min(self.len - start));
            Self { words, first: self.first + start, len, count: count_ones(&words[..len]) }
        };
        (0..self.len).step_by(size).map(part).collect()
    }

    /// Like [`split`](Self::split), and gives each part as many of `items` as it has members.
    pub(super) fn split_with<T>(self, parts: usize, mut items: &mut [T]) -> Vec<(Self, &mut [T])> {
        let mut share = |part: Self| items.split_off_mut(..part.count).expect("an item for each");
        self.split(parts).into_iter().map(|part| (part, share(part))).collect()
    }

    /// Visits the members in ascending order, about as many at a time as can be prefetched.
    #[inline(always)]
    pub(super) fn for_each_batch(self, mut visit: impl FnMut(&[usize])) {
        let (mut batch, mut len) = ([0; 128], 0);
        for (number, &word) in (self.first..).zip(self.words()) {
            for_each_one(word, |bit| {
                batch[len % 128] = 64 * number + bit;
                len += 1;
            });
            if len >= 64 {
                visit(&batch[..std::mem::take(&mut len)]);
            }
        }
        visit(&batch[..len]);
    }

    /// Visits the members in ascending order.
    #[inline(always)]
    pub(super) fn for_each(self, mut visit: impl FnMut(usize)) {
        for (number, &word) in (self.first..).zip(self.words()) {
            for_each_one(word, |bit| visit(64 * number + bit));
        }
    }
}

#[inline(never)]
fn count_ones(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub(super) fn for_each_one(mut word: u64, mut visit: impl FnMut(usize)) {
    while word != 0 {
        visit(word.trailing_zeros() as usize);
        word &= word - 1;
    }
}

#[inline(always)]
pub(super) fn contains(words: &[u64], at: usize) -> bool {
    words[at / 64] >> (at % 64) & 1 == 1
}

#[inline(always)]
pub(super) fn insert(words: &mut [u64], at: usize) {
    words[at / 64] |= 1 << (at % 64);
}
