//! A text as bit planes, so that 64 letters of any alphabet are compared at once.

use std::ops::Range;

use sufflex_core::{Context, Error, Reservation, Symbol, Text, complement, prefetch};

const PHASE: &str = "packing the text";

/// Some texts one after another, and then perhaps their reverse complement.
pub(super) struct Planes {
    /// For every 64 positions: a word that marks where k letters start, then one for each bit of
    /// the letters' codes. There is one more such group before the text, and two after it.
    words: Vec<u64>,
    stride: usize,
    /// The stretches between breaks that have at least k letters.
    pub(super) pieces: Vec<Range<usize>>,
    _room: Reservation,
}

impl Planes {
    pub(super) fn new<S: Symbol>(
        texts: [Text<'_, S>; 2],
        both_strands: bool,
        k: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        context.step(PHASE, 0, 0)?;
        let (mut room, mut pieces, mut len) = (context.reservation(PHASE), Vec::new(), 0);
        for text in texts {
            for piece in text.pieces().filter(|piece| piece.len() >= k) {
                room.push(&mut pieces, len + piece.start..len + piece.end)?;
            }
            len += text.len();
        }
        let forward = pieces.len();
        if both_strands {
            len *= 2;
            for piece in (0..forward).rev() {
                let image = len - pieces[piece].end..len - pieces[piece].start;
                room.push(&mut pieces, image)?;
            }
        }
        let (codes, bits) = codes(texts[0], both_strands);
        let code = |symbol: S| match size_of::<S>() {
            1 => u32::from(codes[symbol.to_usize()]),
            _ => symbol.to_usize() as u32,
        };
        let words = room.filled((len / 64 + 4) * (bits + 1), 0)?;
        let mut planes = Self { words, stride: bits + 1, pieces: Vec::new(), _room: room };
        let mut at = 0;
        for text in texts {
            planes.write(at, text.symbols().iter().map(|&symbol| code(symbol)));
            at += text.len();
        }
        for text in texts.iter().rev().filter(|_| both_strands) {
            planes.write(at, text.symbols().iter().rev().map(|&symbol| code(complement(symbol))));
            at += text.len();
        }
        for piece in &pieces {
            let (mut at, end) = (piece.start, piece.end - k + 1);
            while at < end {
                let count = (64 - at % 64).min(end - at);
                planes.words[(at / 64 + 1) * planes.stride] |= ones(count) << (at % 64);
                at += count;
            }
        }
        Ok(Self { pieces, ..planes })
    }

    fn write(&mut self, mut at: usize, mut codes: impl ExactSizeIterator<Item = u32>) {
        while codes.len() > 0 {
            let (count, mut block) = (codes.len().min(64 - at % 64), [0; 64]);
            block[at % 64..][..count]
                .iter_mut()
                .zip(&mut codes)
                .for_each(|(slot, code)| *slot = code);
            let words = &mut self.words[(at / 64 + 1) * self.stride..][1..self.stride];
            for (bit, word) in words.iter_mut().enumerate() {
                let mut bytes = [0; 64];
                bytes
                    .iter_mut()
                    .zip(&block)
                    .for_each(|(byte, code)| *byte = (code >> bit & 1) as u8);
                for (byte, &eight) in bytes.as_chunks().0.iter().enumerate() {
                    let gathered =
                        u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
                    *word |= gathered << (8 * byte);
                }
            }
            at += count;
        }
    }

    /// Returns the number of planes of the codes, at least 2.
    #[inline]
    pub(super) fn bits(&self) -> usize {
        self.stride - 1
    }

    /// Tells whether k letters start at `at`.
    #[inline]
    pub(super) fn is_start(&self, at: usize) -> bool {
        self.words[(at / 64 + 1) * self.stride] >> (at % 64) & 1 == 1
    }

    /// Returns one bit of the codes of 64 positions. `at` may have wrapped to as far as −64.
    #[inline]
    pub(super) fn read(&self, bit: usize, at: usize) -> u64 {
        let word = at.wrapping_add(64) / 64 * self.stride + 1 + bit;
        let both = u128::from(self.words[word]) | u128::from(self.words[word + self.stride]) << 64;
        (both >> (at % 64)) as u64
    }

    /// Marks the positions at which the 64 letters from `a` on and those from `b` on differ.
    #[inline]
    pub(super) fn differences(&self, a: usize, b: usize) -> u64 {
        (0..self.bits()).fold(0, |marks, bit| marks | self.read(bit, a) ^ self.read(bit, b))
    }

    #[inline]
    pub(super) fn prefetch(&self, at: usize) {
        prefetch(&self.words, at / 64 * self.stride + self.stride / 2);
        prefetch(&self.words, (at / 64 + 3) * self.stride - 1);
    }
}

/// Returns a number of so many ones, up to 64.
#[inline]
pub(super) fn ones(count: usize) -> u64 {
    u64::MAX.unbounded_shr(64 - count as u32)
}

/// Numbers the bytes of `text` densely. Returns the numbers, and the bits that any code takes.
fn codes<S: Symbol>(text: Text<'_, S>, both_strands: bool) -> ([u8; 256], usize) {
    let (mut codes, mut occurs, mut greatest) = ([0; 256], [false; 256], 0);
    if size_of::<S>() == 1 {
        for piece in text.pieces() {
            text.symbols()[piece].iter().for_each(|symbol| occurs[symbol.to_usize()] = true);
        }
        let is_used = |&byte: &u8| {
            occurs[usize::from(byte)] || (both_strands && occurs[usize::from(complement(byte))])
        };
        for (code, byte) in (0..=u8::MAX).filter(is_used).enumerate() {
            (codes[usize::from(byte)], greatest) = (code as u8, code);
        }
    } else {
        greatest = text.symbols().iter().max().map_or(0, |symbol| symbol.to_usize());
        greatest |= if both_strands { usize::from(b'T') } else { 0 };
    }
    (codes, greatest.max(3).ilog2() as usize + 1)
}
