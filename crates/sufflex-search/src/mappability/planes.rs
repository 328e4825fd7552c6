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
        &Codes { bytes: codes, bits, .. }: &Codes,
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

    /// Returns the `len` letters of DNA at `at`, up to 64, and their reverse complement, each with
    /// one plane in either half.
    #[inline]
    pub(super) fn dna_word(&self, at: usize, len: usize) -> [u128; 2] {
        let word = [self.read(0, at) & ones(len), self.read(1, at) & ones(len)];
        [word, word.map(|plane| (!plane).reverse_bits() >> (64 - len))].map(side_by_side)
    }

    /// Gives `visit` each of `starts` with its [`dna_word`](Self::dna_word).
    #[inline]
    pub(super) fn for_each_dna_word(
        &self,
        starts: Range<usize>,
        len: usize,
        mut visit: impl FnMut(usize, [u128; 2]),
    ) {
        let (mask, last) = (ones(len), 1u64 << (len - 1));
        for first in starts.clone().step_by(64) {
            let halves = |word: u128| [word as u64, (word >> 64) as u64];
            let [mut word, mut image] = self.dna_word(first, len).map(halves);
            let mut coming = [self.read(0, first + len), self.read(1, first + len)];
            for at in first..starts.end.min(first + 64) {
                visit(at, [side_by_side(word), side_by_side(image)]);
                for bit in 0..2 {
                    word[bit] = word[bit] >> 1 | (coming[bit] & 1).wrapping_neg() & last;
                    image[bit] = (image[bit] << 1 | !coming[bit] & 1) & mask;
                    coming[bit] >>= 1;
                }
            }
        }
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

#[inline]
fn side_by_side([low, high]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// The numbers that stand for a text's letters. Symbols that are wider than a byte are their own.
pub(super) struct Codes {
    bytes: [u8; 256],
    /// The bits that any code takes.
    bits: usize,
    /// Whether they are 0 to 3 for `ACGT`, so that a complement has both bits turned.
    pub(super) are_dna: bool,
}

impl Codes {
    /// Numbers the bytes of `text` densely.
    pub(super) fn new<S: Symbol>(text: Text<'_, S>, both_strands: bool) -> Self {
        let (mut bytes, mut occurs, mut greatest, mut are_dna) = ([0; 256], [false; 256], 0, false);
        if size_of::<S>() == 1 {
            for piece in text.pieces() {
                text.symbols()[piece].iter().for_each(|symbol| occurs[symbol.to_usize()] = true);
            }
            let occurs = |byte: u8| occurs[usize::from(byte)];
            are_dna = (0..=u8::MAX).all(|byte| !occurs(byte) || b"ACGT".contains(&byte));
            let is_used = |&byte: &u8| match are_dna {
                true => b"ACGT".contains(&byte),
                false => occurs(byte) || (both_strands && occurs(complement(byte))),
            };
            for (code, byte) in (0..=u8::MAX).filter(is_used).enumerate() {
                (bytes[usize::from(byte)], greatest) = (code as u8, code);
            }
        } else {
            greatest = text.symbols().iter().max().map_or(0, |symbol| symbol.to_usize());
            greatest |= if both_strands { usize::from(b'T') } else { 0 };
        }
        Self { bytes, bits: greatest.max(3).ilog2() as usize + 1, are_dna }
    }
}
