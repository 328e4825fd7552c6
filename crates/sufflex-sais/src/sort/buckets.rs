//! Where the suffixes that start with each letter lie: first the L ones, then the S ones.

use sufflex_core::{Error, prefetch};

use super::bits::Bits;
use super::spare::{Buffer, Spare};
use crate::job::{Job, SORTING};
use crate::kernel::{FEW, Kernel};
use crate::raw::{Raw, by_width};
use crate::word::Word;

/// With more letters than this, a table by letter does not stay in the nearer caches.
pub(super) const CACHED_LETTERS: usize = 1 << 12;

pub(super) struct Buckets<'a, I> {
    /// The number of breaks, whose suffixes come before the first bucket.
    pub(super) breaks: usize,
    /// For each letter, where its L suffixes end and where its S suffixes end.
    pub(super) ends: Buffer<'a, [I; 2]>,
    /// The letters that nearly all of a text of bytes consists of, if they are that few. They
    /// ascend, and in a text with breaks none is zero.
    pub(super) few: Option<[u8; FEW]>,
}

impl<'a, I: Word> Buckets<'a, I> {
    #[inline(never)]
    pub(super) fn count(
        text: Raw<'_>,
        alphabet: usize,
        types: &[u64],
        breaks: usize,
        spare: &mut Spare<'a>,
        job: Job<'_>,
    ) -> Result<Self, Error> {
        let mut ends = spare.take::<[I; 2]>(alphabet)?;
        let counts = ends.as_flattened_mut();
        // A short text would not earn back the sample.
        let few = (text.len() >= job.tuning.block).then(|| few_letters(text)).flatten();
        let kernel = job.tuning.kernel;
        let threads = job.threads_for(text.len()).min(1 + text.len() / 64 / alphabet);
        // Where the budget has no room for the threads' tables, one thread counts.
        let room = job.context.reserve(SORTING, 2 * threads as u64 * size_of_val(counts) as u64);
        if threads == 1 || room.is_err() {
            count_types(text, 0, types, few, kernel, counts);
        } else {
            let words = types.len().div_ceil(threads);
            let mut tables = vec![I::ZERO; threads * counts.len()];
            let parts = types.chunks(words).enumerate();
            job.each(parts.zip(tables.chunks_mut(counts.len())), |((part, types), table)| {
                // A table of its own keeps each thread off the others' cache lines.
                let mut own = table.to_vec();
                count_types(text, 64 * words * part, types, few, kernel, &mut own);
                table.copy_from_slice(&own);
                Ok(())
            })?;
            for table in tables.chunks(counts.len()) {
                counts.iter_mut().zip(table).for_each(|(sum, count)| _ = sum.bump(count.get()));
            }
        }
        counts[1] = I::of(counts[1].get() - breaks);
        let mut end = breaks;
        for count in counts {
            end += count.get();
            *count = I::of(end);
        }
        job.step(1, 1)?;
        Ok(Self { breaks, ends, few })
    }

    /// Returns the size of the alphabet.
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Returns the bits that a letter carries, taken by itself.
    #[inline(never)]
    pub(super) fn entropy(&self, text_len: usize) -> f32 {
        let sizes = self.starts().zip(&*self.ends).map(|(start, [_, end])| end.get() - start);
        let shares = sizes.filter(|&size| size > 0).map(|size| size as f32 / text_len as f32);
        shares.map(|share| -share * share.log2()).sum()
    }

    /// Lists where each bucket starts.
    pub(super) fn starts(&self) -> impl Iterator<Item = usize> {
        std::iter::once(self.breaks).chain(self.ends.iter().map(|[_, end]| end.get()))
    }

    /// Moves the sorted LMS suffixes from the start of `suffixes` to the ends of their buckets,
    /// zeroes the other slots of S suffixes, and writes the breaks. `counts` is clear on entry.
    #[inline(never)]
    pub(super) fn place_lms(
        &self,
        text: Raw<'_>,
        lms: Bits<'_>,
        suffixes: &mut [I],
        counts: &mut [I],
    ) {
        // The first `left` slots hold the suffixes of the letters still to come. Each moves up or
        // stays, so none is overwritten before its turn.
        let mut left = lms.count();
        let by_search = self.len() < left / 512;
        if !by_search {
            by_width!(text, I, symbols => lms.for_each(|at| _ = counts[symbols[at].get()].bump(1)));
        }
        for (letter, [split, end]) in self.ends.iter().enumerate().rev() {
            let (split, end) = (split.get(), end.get());
            if split == end {
                continue;
            }
            let first = if by_search {
                suffixes[..left].partition_point(|at| text.symbol(at.get()) < letter as u64)
            } else {
                left - counts[letter].get()
            };
            let start = end - (left - first);
            suffixes.copy_within(first..left, start);
            suffixes[split..start].fill(I::ZERO);
            left = first;
        }
        let mut rank = 0;
        text.for_each_break(&mut |at| {
            suffixes[rank] = I::of(at);
            rank += 1;
        });
    }
}

/// Returns the most frequent letters in a sample of a text of bytes, if they are most of it.
#[inline(never)]
pub(super) fn few_letters(text: Raw<'_>) -> Option<[u8; FEW]> {
    if text.shift > 0 {
        return None;
    }
    // Each count is one too high, so that a letter that is taken can be told from an absent one.
    let (mut counts, step) = ([1; 256], (text.len() / 1024) | 1);
    text.bytes.iter().step_by(step).for_each(|&byte| counts[usize::from(byte)] += 1);
    if text.has_breaks() {
        counts[0] = 0;
    }
    let mut covered = 0;
    let mut few = [(); FEW].map(|()| {
        let letter =
            (0..256).fold(0, |best, next| if counts[next] > counts[best] { next } else { best });
        covered += std::mem::take(&mut counts[letter]) - 1;
        letter as u8
    });
    few.sort_unstable();
    (8 * covered >= 7 * text.len().div_ceil(step)).then_some(few)
}

/// Adds to `counts[2 * letter]` for each L suffix, and to the next entry for each S suffix, of
/// those from `start` on that `types` covers.
#[inline(never)]
fn count_types<I: Word>(
    text: Raw<'_>,
    start: usize,
    types: &[u64],
    few: Option<[u8; FEW]>,
    kernel: Kernel,
    counts: &mut [I],
) {
    let mut done = 0;
    // Clearing and adding the tables costs as much as a few hundred letters.
    if text.shift == 0 && types.len() > 8 {
        let (blocks, mut table) = (text.bytes[start..].as_chunks().0, [[0; 2]; 256]);
        kernel.count(few, blocks, types, &mut table);
        for (sum, &count) in counts.iter_mut().zip(table.as_flattened()) {
            sum.bump(count as usize);
        }
        done = blocks.len().min(types.len());
    }
    let (start, types) = (start + 64 * done, &types[done..]);
    by_width!(text, I, symbols => count_each(&symbols[start..], types, counts));
}

#[inline(never)]
fn count_each<S: Word, I: Word>(symbols: &[S], types: &[u64], counts: &mut [I]) {
    let is_large = counts.len() > 32 * CACHED_LETTERS;
    for (number, (block, &word)) in symbols.chunks(64).zip(types).enumerate() {
        if is_large {
            let later = symbols.iter().skip(64 * number + 64).take(64);
            later.for_each(|symbol| prefetch(counts, 2 * symbol.get()));
        }
        let mut word = word;
        for symbol in block {
            counts[2 * symbol.get() + (word & 1) as usize].bump(1);
            word >>= 1;
        }
    }
}
