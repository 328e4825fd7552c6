//! The set of break positions, with constant-time successor.

use std::ops::Range;

const WORDS_PER_BLOCK: usize = 8;
const BLOCK: usize = 64 * WORDS_PER_BLOCK;

/// A bit for each position, and for each block the first break at or after its start.
///
/// The directory is asked first, so a genome's few breaks never bring the bits into the cache.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Breaks {
    bits: Vec<u64>,
    /// One more entry than there are blocks; `usize::MAX` where no break follows.
    next: Vec<usize>,
}

impl Breaks {
    /// Takes one bit for each position, the least significant first.
    pub(crate) fn new(bits: Vec<u64>) -> Self {
        let mut next = vec![usize::MAX; bits.len().div_ceil(WORDS_PER_BLOCK) + 1];
        for (block, words) in bits.chunks(WORDS_PER_BLOCK).enumerate().rev() {
            next[block] = first_one(words).map_or(next[block + 1], |bit| block * BLOCK + bit);
        }
        Self { bits, next }
    }

    /// Returns the first break at or after `from`, or `usize::MAX`. `from` may be the text's end.
    #[inline]
    pub(crate) fn successor(&self, from: usize) -> usize {
        let first = self.next[from / BLOCK];
        if first >= from { first } else { self.scan_block(from) }
    }

    fn scan_block(&self, from: usize) -> usize {
        let (word, block) = (from / 64, from / BLOCK);
        let Some(&bits) = self.bits.get(word) else { return usize::MAX };
        if bits >> (from % 64) != 0 {
            return from + (bits >> (from % 64)).trailing_zeros() as usize;
        }
        let end = ((block + 1) * WORDS_PER_BLOCK).min(self.bits.len());
        first_one(&self.bits[word + 1..end])
            .map_or(self.next[block + 1], |bit| (word + 1) * 64 + bit)
    }

    /// Counts the breaks in `range`.
    pub(crate) fn count(&self, range: Range<usize>) -> usize {
        let ones_below = |at: usize| match at % 64 {
            0 => 0,
            bit => (self.bits[at / 64] << (64 - bit)).count_ones() as usize,
        };
        let words = &self.bits[range.start / 64..range.end / 64];
        let whole: usize = words.iter().map(|word| word.count_ones() as usize).sum();
        whole + ones_below(range.end) - ones_below(range.start)
    }
}

#[inline]
fn first_one(words: &[u64]) -> Option<usize> {
    let word = words.iter().position(|&word| word != 0)?;
    Some(word * 64 + words[word].trailing_zeros() as usize)
}
