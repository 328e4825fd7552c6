//! Packed prefixes: the first bits of each suffix in a code that keeps the order of the letters.

use sufflex_core::Error;

use super::bits::{Bits, for_each_one};
use super::buckets::Buckets;
use crate::job::Job;
use crate::raw::{Raw, by_width};
use crate::word::Word;

/// The leading bits of a packed prefix that mean something.
pub(super) const PREFIX_BITS: u32 = 48;

/// A codeword for each letter, in the top bits of a word whose low six bits hold its length.
pub(super) enum Code {
    /// Frequent letters get short words, so a rare one costs the others little.
    Table(Vec<u64>),
    /// Each letter is its own word, of this many bits.
    Fixed(u32),
}

impl Code {
    pub(super) fn new<I: Word>(buckets: &Buckets<'_, I>, text_len: usize) -> Self {
        if buckets.len() > 1 << 16 {
            return Self::Fixed((buckets.len() - 1).ilog2() + 1);
        }
        // The floor under each weight bounds the length of the words.
        let (floor, mut total) = (text_len >> 20, 0);
        let mut sums = Vec::new();
        for (letter, (start, [_, end])) in buckets.starts().zip(&*buckets.ends).enumerate() {
            if end.get() > start {
                let weight = end.get() - start + floor;
                sums.push((letter, total..total + weight));
                total += weight;
            }
        }
        let mut table = vec![1; buckets.len().max(256)];
        let mut waiting = vec![(&sums[..], 0, 0)];
        while let Some((letters, word, len)) = waiting.pop() {
            let [(_, first), .., (_, last)] = letters else {
                letters.iter().for_each(|(letter, _)| table[*letter] = word | len.max(1));
                continue;
            };
            let half =
                letters.partition_point(|(_, sum)| sum.start + sum.end < first.start + last.end);
            let (low, high) = letters.split_at(half.clamp(1, letters.len() - 1));
            waiting.extend([(low, word, len + 1), (high, word | 1 << (63 - len), len + 1)]);
        }
        Self::Table(table)
    }

    /// Visits each member of `lms` with its packed prefix, from the last word to the first.
    ///
    /// A suffix is padded with zeros, so a lesser suffix never has a greater prefix.
    #[inline(always)]
    pub(super) fn for_each_prefix(
        &self,
        text: Raw<'_>,
        lms: Bits<'_>,
        job: Job<'_>,
        mut visit: impl FnMut(usize, u64),
    ) -> Result<(), Error> {
        let (mut prefixes, span) = ([0; 64], lms.span());
        // No word is empty, so the 64 letters after the stretch decide all that is carried in.
        self.pack(&text, span.end, &mut prefixes);
        for (number, &word) in lms.words().iter().enumerate().rev() {
            if number % (1 << 14) == 0 {
                job.step(span.len() - 64 * number, span.len())?;
            }
            let start = span.start + 64 * number;
            self.pack(&text, start, &mut prefixes);
            for_each_one(word, |bit| visit(start + bit, prefixes[bit % 64]));
        }
        Ok(())
    }

    /// Turns the prefixes of the 64 positions after `start + 63` into those of the 64 up to it.
    #[inline(never)]
    fn pack(&self, text: &Raw<'_>, start: usize, prefixes: &mut [u64; 64]) {
        by_width!(text, symbols => match self {
            Self::Table(table) => {
                // With a length that is known here, bytes need no bounds check.
                let table = if size_of_val(&symbols[0]) == 1 { &table[..256] } else { &table[..] };
                pack(text, symbols, start, prefixes, |letter| table[letter as usize]);
            }
            &Self::Fixed(bits) => {
                pack(text, symbols, start, prefixes, |letter| letter << (64 - bits) | u64::from(bits));
            }
        });
    }
}

#[inline(always)]
fn pack<S: Word>(
    text: &Raw<'_>,
    symbols: &[S],
    start: usize,
    prefixes: &mut [u64; 64],
    codeword: impl Fn(u64) -> u64,
) {
    let symbols = symbols.get(start..).unwrap_or_default();
    let prepend = |prefix: u64, letter| {
        let word = codeword(letter);
        word | prefix.wrapping_shr(word as u32)
    };
    let mut prefix = prefixes[0];
    match symbols.first_chunk::<64>() {
        Some(block) if !text.has_breaks() || !text.has_zero(start..start + 64) => {
            for (prefixes, block) in prefixes.rchunks_exact_mut(8).zip(block.rchunks_exact(8)) {
                for at in (0..8).rev() {
                    prefix = prepend(prefix, block[at].wide());
                    prefixes[at] = prefix;
                }
            }
        }
        _ => pack_with_breaks(text, start, prefixes, &prepend),
    }
}

#[inline(never)]
fn pack_with_breaks(
    text: &Raw<'_>,
    start: usize,
    prefixes: &mut [u64; 64],
    prepend: &dyn Fn(u64, u64) -> u64,
) {
    let mut prefix = prefixes[0];
    for at in (0..64).rev() {
        prefix = text.letter(start + at).map_or(0, |letter| prepend(prefix, letter));
        prefixes[at] = prefix;
    }
}
