//! Packed prefixes: the first bits of each suffix in a code that keeps the order of the letters.

use sufflex_core::Error;

use super::bits::{Bits, for_each_one};
use super::buckets::Buckets;
use crate::job::Job;
use crate::kernel::{FEW, Kernel};
use crate::raw::{Raw, by_width};
use crate::word::Word;

/// The leading bits of a packed prefix that mean something.
pub(super) const PREFIX_BITS: u32 = 48;

/// The length of a word that ends the prefix: it shifts all that follows past [`PREFIX_BITS`].
const LAST: u64 = 63;

/// A codeword for each letter, in the top bits of a word whose low six bits hold its length.
pub(super) enum Code {
    /// Frequent letters get short words, so a rare one costs the others little.
    Table(Vec<u64>),
    /// Each letter is its own word, of this many bits.
    Fixed(u32),
    /// Two bits for each of four letters, which vectors pack 64 at a time. A rarer letter ends the
    /// prefix: with the word of the next lower of the four and then ones, or else with zeros.
    Few([u8; FEW], Vec<u64>),
}

impl Code {
    #[inline(never)]
    pub(super) fn new<I: Word>(buckets: &Buckets<'_, I>, text: Raw<'_>) -> Self {
        let text_len = text.len();
        if let Some(few) = buckets.few
            && buckets.entropy(text_len) > 1.6
        {
            let word = |letter: u8| {
                let below = few.partition_point(|&other| other < letter) as u64;
                match few.contains(&letter) {
                    true => below << 62 | 2,
                    false if below == 0 => LAST,
                    false => (below << 62).wrapping_sub(1),
                }
            };
            return Self::Few(few, (0..=255).map(word).collect());
        }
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
        if text.zeros_are_breaks() {
            table[0] = LAST;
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
        let kernel = job.tuning.kernel;
        for (number, &word) in lms.words().iter().enumerate().rev() {
            if number % (1 << 14) == 0 {
                job.step(span.len() - 64 * number, span.len())?;
            }
            let start = span.start + 64 * number;
            if let Some([first, second]) = self.pack_few(&text, start, kernel) {
                let words = [first, second, std::mem::replace(&mut prefixes[0], first)];
                for_each_one(word, |bit| {
                    let pair =
                        u128::from(words[bit / 32 % 2]) << 64 | u128::from(words[bit / 32 % 2 + 1]);
                    visit(start + bit, (pair << (2 * bit % 64) >> 64) as u64);
                });
                continue;
            }
            self.pack(&text, start, &mut prefixes);
            for_each_one(word, |bit| visit(start + bit, prefixes[bit % 64]));
        }
        Ok(())
    }

    /// Returns the words of the 64 letters from `start` on, if each has two bits.
    #[inline(always)]
    fn pack_few(&self, text: &Raw<'_>, start: usize, kernel: Kernel) -> Option<[u64; 2]> {
        let &Self::Few(few, _) = self else { return None };
        let (units, is_whole) = kernel.pack(few, text.bytes[start..].first_chunk()?);
        let join = |four: &[u16]| four.iter().fold(0, |word, &unit| word << 16 | u64::from(unit));
        is_whole.then(|| [join(&units[..4]), join(&units[4..])])
    }

    /// Turns the prefixes of the 64 positions after `start + 63` into those of the 64 up to it.
    #[inline(never)]
    fn pack(&self, text: &Raw<'_>, start: usize, prefixes: &mut [u64; 64]) {
        let mut prefix = prefixes[0];
        let has_word_for_breaks = text.zeros_are_breaks() && !matches!(self, Self::Fixed(_));
        if start + 64 > text.len()
            || text.has_breaks() && !has_word_for_breaks && text.has_zero(start..start + 64)
        {
            for at in (0..64).rev() {
                prefix = text.letter(start + at).map_or(0, |letter| match self {
                    Self::Table(table) | Self::Few(_, table) => {
                        prepend(table[letter as usize], prefix)
                    }
                    &Self::Fixed(bits) => prepend(fixed_word(letter, bits), prefix),
                });
                prefixes[at] = prefix;
            }
            return;
        }
        by_width!(text, symbols => match self {
            Self::Table(table) | Self::Few(_, table) => {
                // With a length that is known here, bytes need no bounds check.
                let table = if size_of_val(&symbols[0]) == 1 { &table[..256] } else { &table[..] };
                pack(&symbols[start..], prefixes, |letter| table[letter as usize]);
            }
            &Self::Fixed(bits) => {
                pack(&symbols[start..], prefixes, |letter| fixed_word(letter, bits));
            }
        });
    }
}

#[inline(always)]
fn fixed_word(letter: u64, bits: u32) -> u64 {
    letter << (64 - bits) | u64::from(bits)
}

#[inline(always)]
fn prepend(word: u64, prefix: u64) -> u64 {
    word | prefix.wrapping_shr(word as u32)
}

#[inline(always)]
fn pack<S: Word>(symbols: &[S], prefixes: &mut [u64; 64], word: impl Fn(u64) -> u64) {
    let (block, mut prefix) = (&symbols[..64], prefixes[0]);
    for (prefixes, block) in prefixes.rchunks_exact_mut(8).zip(block.rchunks_exact(8)) {
        for at in (0..8).rev() {
            prefix = prepend(word(block[at].wide()), prefix);
            prefixes[at] = prefix;
        }
    }
}
