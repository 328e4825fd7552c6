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

/// A codeword for each letter, in the top bits of a word whose low six bits hold its length.
pub(super) enum Code {
    /// Frequent letters get short words, so a rare one costs the others little.
    Table(Vec<u64>),
    /// Each letter is its own word, of this many bits.
    Fixed(u32),
    /// Two bits for each of four letters, which vectors pack 64 at a time. A rarer letter ends the
    /// prefix: with the word of the next lower of the four and then ones, or else with zeros.
    Few([u8; FEW]),
}

impl Code {
    #[inline(never)]
    pub(super) fn new<I: Word>(buckets: &Buckets<'_, I>, text_len: usize) -> Self {
        if let Some(few) = buckets.few
            && buckets.entropy(text_len) > 1.6
        {
            return Self::Few(few);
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
        let &Self::Few(few) = self else { return None };
        let (units, is_whole) = kernel.pack(few, text.bytes[start..].first_chunk()?);
        let join = |four: &[u16]| four.iter().fold(0, |word, &unit| word << 16 | u64::from(unit));
        is_whole.then(|| [join(&units[..4]), join(&units[4..])])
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
            &Self::Few(few) => pack_rare(text, few, start, prefixes),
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
fn pack_rare(text: &Raw<'_>, few: [u8; FEW], start: usize, prefixes: &mut [u64; 64]) {
    // Inside a run of a rare letter, as of N in a genome, all prefixes are the same.
    let is_rare_run =
        |block: &[u8; 64]| *block == [block[0]; 64] && block[0] > 0 && !few.contains(&block[0]);
    let prepend = |prefix: u64, letter: u64| {
        let below: u64 = few.iter().map(|&other| u64::from(u64::from(other) < letter)).sum();
        let is_few = few.iter().fold(false, |any, &other| any | (u64::from(other) == letter));
        let rare = if below == 0 { 0 } else { (below << 62).wrapping_sub(1) };
        if is_few { below << 62 | prefix >> 2 } else { rare }
    };
    match text.bytes.get(start..).and_then(<[u8]>::first_chunk) {
        Some(block) if is_rare_run(block) => prefixes.fill(prepend(0, block[0].into())),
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
