//! DNA at two bits a letter, with its samples, so that a rank costs one cache miss in all.

use sufflex_core::{Error, prefetch};

use super::phi::SHIFT;
use crate::job::Job;
use crate::word::Word;

/// The ranks that are handled together.
pub(super) const BATCH: usize = 1024;
/// A step is so short that the memory must be asked this many steps early.
const AHEAD: usize = 128;

/// The positions from one sample to the next, and those of a line.
const CELL: usize = 1 << SHIFT;
const SPAN: usize = 4 * CELL;
/// The letters that one read of eight bytes is sure to hold.
const WORD: u32 = 29;

/// A cache line: the letters of its four cells and of the next, the samples of those five as 32
/// bits each, and a byte that is 1 if the line is *foreign*, which means that one of those
/// positions holds none of `ACGT`. A break holds zero, so it is among them.
type Line = [u8; 64];
const SAMPLES: usize = 5 * size_of::<u64>();
const FOREIGN: usize = SAMPLES + 5 * size_of::<u32>();

pub(super) struct Lines {
    bytes: Vec<u8>,
    /// Where the first line starts, at a multiple of 64 in memory.
    first: usize,
}

impl Lines {
    pub(super) fn size_in_bytes(len: usize) -> usize {
        (len.div_ceil(SPAN) + 1) * size_of::<Line>()
    }

    /// Tells whether few lines of `text` would be foreign, judging by some of them.
    pub(super) fn suit(text: &[u8]) -> bool {
        let probes = text.chunks(SPAN + CELL).step_by(1 + text.len() / (256 * SPAN));
        4 * probes.clone().filter(|letters| !is_dna(letters)).count() <= probes.count()
    }

    /// Returns `None` if a value could pass 32 bits.
    pub(super) fn new<I: Word>(
        text: &[u8],
        samples: &[I],
        job: Job<'_>,
    ) -> Result<Option<Self>, Error> {
        let most = u64::from(u32::MAX) - CELL as u64;
        if text.len() as u64 > most && samples.iter().any(|sample| sample.wide() > most) {
            return Ok(None);
        }
        let mut bytes = crate::pages::zeroed::<u8>(Self::size_in_bytes(text.len()));
        let first = bytes.as_ptr().addr().wrapping_neg() % size_of::<Line>();
        let lines = &mut bytes[first..].as_chunks_mut().0[..text.len().div_ceil(SPAN)];
        job.for_chunks(lines, &|start, lines: &mut [Line]| {
            pack(&text[start * SPAN..], lines);
            for (number, line) in (start..).zip(lines) {
                // A sample past the end stays 0, which still bounds the values before it.
                let slots = line[SAMPLES..FOREIGN].as_chunks_mut().0;
                for (slot, sample) in slots.iter_mut().zip(&samples[4 * number..]) {
                    *slot = (sample.wide() as u32).to_le_bytes();
                }
            }
        })?;
        Ok(Some(Self { bytes, first }))
    }

    /// Writes a lower bound for each pair of neighbours in `suffixes` to `values`, which are at
    /// most a batch. Lists in `open` those that may not be exact, and returns their number.
    ///
    /// Each loop does one thing and has no branch on the data, since no guess would be right.
    pub(super) fn bound<I: Word>(
        &self,
        suffixes: &[I],
        values: &mut [I],
        open: &mut [u16; BATCH],
    ) -> usize {
        let (lines, len): (&[Line], _) = (self.bytes[self.first..].as_chunks().0, values.len());
        // A word has its letters in its high bits, and in bit 0 whether they cannot be trusted.
        let (mut words, mut around) = ([0u64; BATCH + 1], [[0u32; 2]; BATCH + 1]);
        let reads = words[..=len].iter_mut().zip(&mut around).zip(suffixes);
        for (index, ((word, around), at)) in reads.enumerate() {
            if let Some(later) = suffixes.get(index + AHEAD) {
                prefetch(lines, later.get() / SPAN);
            }
            let (line, offset) = (&lines[at.get() / SPAN], at.get() % SPAN);
            let letters = u64::from_le_bytes(eight(line, offset / 4)) >> (offset % 4 * 2);
            *word = letters << (64 - 2 * WORD) | u64::from(line[FOREIGN]);
            let both = u64::from_le_bytes(eight(line, SAMPLES + offset / CELL * 4));
            *around = [both as u32, (both >> 32) as u32];
        }
        let mut shorts = [0u32; BATCH];
        for (short, pair) in shorts.iter_mut().zip(words[..=len].windows(2)) {
            let differences = (pair[0] ^ pair[1]) >> (64 - 2 * WORD) | 1 << (2 * WORD);
            *short = (differences.trailing_zeros() / 2) | ((pair[0] | pair[1]) as u32 & 1) << 8;
        }
        let mut is_open = [false; BATCH];
        let (suffixes, around, shorts) = (&suffixes[1..=len], &around[1..=len], &shorts[..len]);
        for (index, (value, is_open)) in values.iter_mut().zip(&mut is_open).enumerate() {
            let (offset, [before, after]) = ((suffixes[index].get() % CELL) as u32, around[index]);
            let short = shorts[index];
            let least = before.saturating_sub(offset).max(if short > WORD { 0 } else { short });
            *value = I::from_wide(least.into());
            *is_open = (short >= WORD) & (least != after.wrapping_add(CELL as u32 - offset));
        }
        let mut count = 0;
        for (index, &is_open) in is_open[..len].iter().enumerate() {
            open[count % BATCH] = index as u16;
            count += usize::from(is_open);
        }
        count
    }
}

#[inline(always)]
fn eight(line: &Line, at: usize) -> [u8; 8] {
    *line[at..].first_chunk().expect("the line goes on")
}

#[inline(always)]
fn is_dna(letters: &[u8]) -> bool {
    // `A` and `C` differ in one bit. Comparisons would be folded into a switch, not vector code.
    let distance = |byte: u8| ((byte | 2) ^ b'C').min(byte ^ b'G').min(byte ^ b'T');
    letters.iter().fold(0, |any, &byte| any | distance(byte)) == 0
}

/// Writes the letters of `lines`, which start where `text` does, and marks the foreign ones.
fn pack(text: &[u8], lines: &mut [Line]) {
    for (number, line) in lines.iter_mut().enumerate() {
        let Some(letters) = text[number * SPAN..].first_chunk::<{ SPAN + CELL }>() else {
            line[FOREIGN] = 1;
            continue;
        };
        line[FOREIGN] = (!is_dna(letters)).into();
        for (byte, &four) in line.iter_mut().zip(letters.as_chunks().0) {
            // Bits 1 and 2 tell the four letters apart. Their order does not matter here.
            let codes = u32::from_le_bytes(four) >> 1 & 0x0303_0303;
            let codes = codes | codes >> 6;
            *byte = (codes | codes >> 12) as u8;
        }
    }
}
