//! Words of DNA as numbers, with two bits for each letter.

/// The letters of a block.
const SLOTS: usize = 2048;

const LETTERS: &[u8; 4] = b"ACGT";
const OTHER: u8 = 4;
const CODES: [u8; 256] = {
    let (mut codes, mut code) = ([OTHER; 256], 0);
    while code < LETTERS.len() {
        codes[LETTERS[code] as usize] = code as u8;
        code += 1;
    }
    codes
};

/// The words of one length over `ACGT`, and which of them count as the same. No word reaches over
/// any other byte, such as the 0 of a break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DnaWords {
    len: usize,
    is_canonical: bool,
}

impl DnaWords {
    /// The greatest length.
    pub const MAX_LEN: usize = 32;

    /// Takes the words of `len` letters as they are written. `None` unless that is from 1 to
    /// [`MAX_LEN`](Self::MAX_LEN).
    pub fn forward(len: usize) -> Option<Self> {
        (1..=Self::MAX_LEN).contains(&len).then_some(Self { len, is_canonical: false })
    }

    /// Takes each word of `len` letters as the lesser of itself and its reverse complement.
    pub fn canonical(len: usize) -> Option<Self> {
        Self::forward(len).map(|words| Self { is_canonical: true, ..words })
    }

    pub(super) fn len(self) -> usize {
        self.len
    }

    /// Writes the words of `letters` to `words`, and where each starts to `starts`. Returns
    /// the number of words.
    #[inline]
    fn read(self, letters: &[u8], words: &mut [u64; SLOTS], starts: &mut [u16; SLOTS]) -> usize {
        let (mask, top) = (u64::MAX >> (64 - 2 * self.len), 2 * self.len - 2);
        let ignored = if self.is_canonical { 0 } else { u64::MAX };
        let complements = [3, 2, 1, 0].map(|code: u64| code << top);
        let (mut word, mut image, mut run, mut count) = (0u64, 0, 0, 0);
        for (at, &letter) in letters.iter().enumerate() {
            let code = CODES[usize::from(letter)];
            run = if code == OTHER { 0 } else { run + 1 };
            word = word << 2 | u64::from(code & 3);
            image = image >> 2 | complements[usize::from(code & 3)];
            words[count % SLOTS] = (word & mask).min(image | ignored);
            starts[count % SLOTS] = (at + 1).wrapping_sub(self.len) as u16;
            count += usize::from(run >= self.len);
        }
        count
    }

    /// Visits the words of `letters` block by block: the block's start, its words, and their starts
    /// in it.
    #[inline]
    pub(super) fn for_each_block<E>(
        self,
        letters: &[u8],
        mut visit: impl FnMut(usize, &mut [u64], &[u16]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut words, mut starts) = ([0; SLOTS], [0; SLOTS]);
        (0..letters.len()).step_by(SLOTS - (self.len - 1)).try_for_each(|first| {
            let count = self.read(
                &letters[first..letters.len().min(first + SLOTS)],
                &mut words,
                &mut starts,
            );
            visit(first, &mut words[..count], &starts[..count])
        })
    }

    pub(super) fn spell(self, word: u64, letters: &mut [u8; Self::MAX_LEN]) -> &[u8] {
        let letters = &mut letters[..self.len];
        for (back, letter) in letters.iter_mut().rev().enumerate() {
            *letter = LETTERS[(word >> (2 * back)) as usize & 3];
        }
        letters
    }
}
