//! Counting packed words by sorting them.

use std::ops::{ControlFlow, Range, RangeInclusive};

use sufflex_core::{Context, Error, Position, prefetch};

use super::words::DnaWords;
use crate::scan::{Halt, obey, outcome};

const PHASE: &str = "counting words";

/// The leading bits that name a word's bucket, and those that each of two passes then sorts by.
const BUCKET_BITS: usize = 10;
const DIGIT_BITS: usize = 11;
/// The letters are read this often at most, however small the budget is.
const MOST_BATCHES: usize = 16;

/// Visits in alphabetical order the words of `letters` whose number of sites is in `counts`, each
/// with that number.
///
/// The words are dealt into buckets by their first five letters, and each bucket is radix-sorted in
/// the cache by the next eleven. Words that still agree are compared. That takes O(n) time as a
/// rule and O(n log n) at worst, and 4 bytes a letter. Under a smaller budget the letters are read
/// again for each batch of buckets.
///
/// ```
/// # use std::ops::ControlFlow;
/// use sufflex_repeats::{DnaWords, dna_word_counts};
/// let (words, mut found) = (DnaWords::canonical(2).unwrap(), Vec::new());
/// dna_word_counts(b"AACGTTNTT", words, 2..=9, &Default::default(), |word, count| {
///     found.push(format!("{}:{count}", word.escape_ascii()));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, ["AA:3", "AC:2"]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn dna_word_counts(
    letters: &[u8],
    words: DnaWords,
    counts: RangeInclusive<usize>,
    context: &Context,
    mut visit: impl FnMut(&[u8], usize) -> ControlFlow<()>,
) -> Result<(), Error> {
    let counter = Counter {
        letters,
        words,
        counts,
        rest_bits: (2 * words.len()).saturating_sub(BUCKET_BITS),
        context,
    };
    outcome(if counter.rest_bits <= 32 {
        counter.run::<u32>(&mut visit)
    } else {
        counter.run::<u64>(&mut visit)
    })
}

struct Counter<'a> {
    letters: &'a [u8],
    words: DnaWords,
    counts: RangeInclusive<usize>,
    /// The bits of a word that its bucket does not tell.
    rest_bits: usize,
    context: &'a Context,
}

/// The bits of a word that its bucket does not tell.
trait Rest: Position + Into<u64> {
    fn of(bits: u64) -> Self;
}

impl Rest for u32 {
    fn of(bits: u64) -> Self {
        bits as Self
    }
}

impl Rest for u64 {
    fn of(bits: u64) -> Self {
        bits
    }
}

impl Counter<'_> {
    fn run<R: Rest>(
        &self,
        visit: &mut dyn FnMut(&[u8], usize) -> ControlFlow<()>,
    ) -> Result<(), Halt> {
        let mut sizes = [0usize; 1 << BUCKET_BITS];
        self.for_each_block(|words| words.iter().for_each(|&word| sizes[self.bucket(word)] += 1))?;
        let (total, largest) =
            (sizes.iter().sum::<usize>(), sizes.iter().copied().max().unwrap_or(0));
        // The rest is for the caller's own buffers.
        let allowed = self
            .context
            .memory_budget()
            .map_or(u64::MAX, |left| left / 8 * 7 / size_of::<R>() as u64);
        let wanted = (total / (size_of::<R>() / 4) + largest).min(total);
        let batch = (allowed.saturating_sub(largest as u64).min(wanted as u64) as usize)
            .max(total / MOST_BATCHES + largest)
            .min(total);
        let _room =
            self.context.reserve(PHASE, (batch + largest) as u64 * size_of::<R>() as u64)?;
        let (mut rests, mut spare) = (vec![R::ZERO; batch], vec![R::ZERO; largest]);
        let (mut first, mut letters) = (0, [0; DnaWords::MAX_LEN]);
        while first < sizes.len() {
            let (mut ends, mut filled, mut end) = ([0; 1 << BUCKET_BITS], 0, first);
            while end < sizes.len() && filled + sizes[end] <= batch {
                (ends[end], filled, end) = (filled, filled + sizes[end], end + 1);
            }
            self.deal(first..end, &mut ends, &mut rests)?;
            for bucket in (first..end).filter(|&bucket| sizes[bucket] > 0) {
                self.context.step(PHASE, bucket, sizes.len())?;
                let rests = &mut rests[ends[bucket] - sizes[bucket]..ends[bucket]];
                self.count(rests, &mut spare[..sizes[bucket]], &mut |rest, count| {
                    obey(visit(
                        self.words
                            .spell((bucket as u64) << self.rest_bits | rest.into(), &mut letters),
                        count,
                    ))
                })?;
            }
            first = end;
        }
        Ok(())
    }

    #[inline]
    fn bucket(&self, word: u64) -> usize {
        (word >> self.rest_bits) as usize % (1 << BUCKET_BITS)
    }

    fn for_each_block(&self, mut visit: impl FnMut(&mut [u64])) -> Result<(), Error> {
        self.words.for_each_block(self.letters, |first, words, _| {
            visit(words);
            self.context.step("reading words", first, self.letters.len())
        })
    }

    /// Puts each word of `buckets` at its bucket's `next` slot.
    fn deal<R: Rest>(
        &self,
        buckets: Range<usize>,
        next: &mut [usize; 1 << BUCKET_BITS],
        rests: &mut [R],
    ) -> Result<(), Error> {
        let mask = (1 << self.rest_bits) - 1;
        self.for_each_block(|words| {
            let mut kept = words.len();
            if buckets.len() < next.len() {
                kept = 0;
                for at in 0..words.len() {
                    words[kept] = words[at];
                    kept += usize::from(
                        self.bucket(words[at]).wrapping_sub(buckets.start) < buckets.len(),
                    );
                }
            }
            for &word in &words[..kept] {
                let slot = &mut next[self.bucket(word)];
                rests[*slot] = R::of(word & mask);
                *slot += 1;
                prefetch(rests, *slot + 16);
            }
        })
    }

    /// Visits in order the wanted words of one bucket.
    fn count<R: Rest>(
        &self,
        rests: &mut [R],
        spare: &mut [R],
        visit: &mut dyn FnMut(R, usize) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let shift = if rests.len() < 1 << DIGIT_BITS {
            self.rest_bits
        } else {
            self.rest_bits.saturating_sub(2 * DIGIT_BITS)
        };
        if shift < self.rest_bits {
            let digit = |rest: R, pass: usize| {
                (rest.into() >> (shift + pass * DIGIT_BITS)) as usize % (1 << DIGIT_BITS)
            };
            let mut next = [[0usize; 1 << DIGIT_BITS]; 2];
            for &rest in rests.iter() {
                next[0][digit(rest, 0)] += 1;
                next[1][digit(rest, 1)] += 1;
            }
            for next in &mut next {
                next.iter_mut().fold(0, |sum, slot| sum + std::mem::replace(slot, sum));
            }
            let mut sort = |from: &[R], to: &mut [R], pass: usize| {
                for &rest in from {
                    let slot = &mut next[pass][digit(rest, pass)];
                    to[*slot] = rest;
                    *slot += 1;
                }
            };
            sort(rests, spare, 0);
            sort(spare, rests, 1);
        }
        // Only words that agree with one far enough ahead can be frequent enough.
        let (prefix, ahead, mut first) =
            (|rest: R| rest.into() >> shift, self.counts.start().saturating_sub(1), 0);
        while let Some(later) = rests.get(ahead.saturating_add(first)..)
            && let Some(skipped) =
                rests[first..].iter().zip(later).position(|(&a, &b)| prefix(a) == prefix(b))
        {
            first += skipped;
            let len = rests[first..]
                .iter()
                .take_while(|&&rest| prefix(rest) == prefix(rests[first]))
                .count();
            let alike = &mut rests[first..first + len];
            alike.sort_unstable();
            for equal in
                alike.chunk_by(|a, b| a == b).filter(|equal| self.counts.contains(&equal.len()))
            {
                visit(equal[0], equal.len())?;
            }
            first += len;
        }
        Ok(())
    }
}
