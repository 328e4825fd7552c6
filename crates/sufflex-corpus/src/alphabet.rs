//! Which bytes are letters, and how they are folded.

use sufflex_core::Symbol;

use crate::keyword::keywords;

/// Which bytes can match, and which are read as the same letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// `ACGT` in either case, with `U` read as `T`. Every other byte is ambiguous.
    Dna,
    /// The 20 amino acids in either case. Every other byte is ambiguous.
    Protein,
    /// All 256 values, exactly as they are.
    Bytes,
    /// Numbers of any width, such as a tokenizer's ids, exactly as they are.
    Tokens,
}
keywords!(
    Alphabet,
    "alphabet",
    Dna = "dna",
    Protein = "protein",
    Bytes = "bytes",
    Tokens = "tokens"
);

impl Alphabet {
    /// Returns `pattern` as a corpus spells it, or `None` if it has an ambiguous letter.
    ///
    /// ```
    /// use sufflex_corpus::Alphabet;
    /// assert_eq!(Alphabet::Dna.fold(b"gaUc"), Some(b"GATC".to_vec()));
    /// assert_eq!(Alphabet::Dna.fold(b"GANC"), None);
    /// ```
    pub fn fold(self, pattern: &[u8]) -> Option<Vec<u8>> {
        let mut folded = pattern.to_vec();
        self.fold_in_place(&mut folded).then_some(folded)
    }

    /// Folds every letter of `word`, and tells whether none is ambiguous.
    pub fn fold_in_place(self, word: &mut [u8]) -> bool {
        match self {
            Self::Dna => word.iter_mut().for_each(|byte| *byte = fold_nucleotide(*byte)),
            Self::Protein => word.make_ascii_uppercase(),
            Self::Bytes | Self::Tokens => {}
        }
        self.count_ordinary(word) == word.len()
    }

    /// Is [`fold_in_place`](Self::fold_in_place) for symbols of any width.
    #[doc(hidden)]
    pub fn fold_symbols<S: Symbol>(self, word: &mut [S]) -> bool {
        size_of::<S>() > 1 || self.fold_in_place(bytemuck::cast_slice_mut(word))
    }

    /// Returns the ordinary letters in order, or `None` where every symbol is one.
    pub fn letters(self) -> Option<&'static [u8]> {
        match self {
            Self::Dna => Some(b"ACGT"),
            Self::Protein => Some(b"ACDEFGHIKLMNPQRSTVWY"),
            Self::Bytes | Self::Tokens => None,
        }
    }

    /// Counts the bytes of a folded word that are not ambiguous.
    #[inline]
    pub(crate) fn count_ordinary(self, folded: &[u8]) -> usize {
        match self {
            Self::Dna => count(folded, |byte| is_one_of(byte, b"ACGT")),
            Self::Protein => {
                count(folded, |byte| byte.is_ascii_uppercase() & !is_one_of(byte, b"BJOUXZ"))
            }
            Self::Bytes | Self::Tokens => folded.len(),
        }
    }
}

#[inline]
fn fold_nucleotide(byte: u8) -> u8 {
    let upper = byte.to_ascii_uppercase();
    upper - u8::from(upper == b'U')
}

/// Has no branch, so that loops over it become vector code.
#[inline]
pub(crate) fn is_one_of<const N: usize>(byte: u8, set: &[u8; N]) -> bool {
    set.iter().fold(false, |found, &member| found | (byte == member))
}

/// Counts in blocks whose sum fits a byte, which the compiler turns into vector code.
#[inline]
pub(crate) fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let in_block =
        |block: &[u8]| block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(u8::from(test(byte))));
    bytes.chunks(224).map(|block| usize::from(in_block(block))).sum()
}
