//! A length at which chance matches are unlikely.

use sufflex_corpus::{Alphabet, Corpus, Strands};
use sufflex_index::Index;

use crate::Error;

/// How many matches may be expected by chance.
const EXPECTED: f64 = 0.01;

/// Returns the least length at which shuffled records would be expected to hold fewer than 0.01
/// repeated pairs.
///
/// With p pairs of positions, and a chance q that two letters are equal, that is the least L with
/// p · qᴸ ≤ 0.01. q is taken as ½ at most. Takes O(n) time and needs no suffix array.
pub fn unlikely_len(index: &Index, strands: Strands) -> Result<usize, Error> {
    let counts = letter_counts(index.corpus()?, strands);
    Ok(len_between(&counts, &counts, 0.5))
}

/// Counts each letter on `strands`.
pub(crate) fn letter_counts(corpus: &Corpus, strands: Strands) -> [usize; 256] {
    let (text, mut counts) = (corpus.text(), [0; 256]);
    text.symbols().iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
    counts[0] -= text.break_count();
    if strands == Strands::Both && corpus.alphabet() == Alphabet::Dna {
        for [a, b] in [b"AT", b"CG"].map(|pair| pair.map(usize::from)) {
            counts[a] += counts[b];
            counts[b] = counts[a];
        }
    }
    counts
}

/// Returns the length for texts with these counts of letters, if `share` of all pairs of their
/// positions can match.
pub(crate) fn len_between(a: &[usize; 256], b: &[usize; 256], share: f64) -> usize {
    let pairs = a.iter().sum::<usize>() as f64 * b.iter().sum::<usize>() as f64;
    let equal: f64 = a.iter().zip(b).map(|(&a, &b)| a as f64 * b as f64).sum();
    if equal == 0.0 {
        return 1;
    }
    ((EXPECTED / (share * pairs)).ln() / (equal / pairs).min(0.5).ln()).ceil().max(1.0) as usize
}
