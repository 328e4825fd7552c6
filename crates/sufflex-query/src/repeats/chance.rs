//! A length at which chance matches are unlikely.

use std::collections::BTreeMap;

use sufflex_core::{Symbol, complement};
use sufflex_corpus::{Corpus, Strands};
use sufflex_index::Index;

use crate::Error;

/// How many matches may be expected by chance.
const EXPECTED: f64 = 0.01;

/// Returns the least length at which shuffled records would be expected to hold fewer than 0.01
/// repeated pairs.
///
/// With p pairs of positions, and a chance q that two letters are equal, that is the least L with
/// p · qᴸ ≤ 0.01. q is taken as ½ at most. Takes O(n) time and needs no suffix array.
pub fn unlikely_len<S: Symbol>(index: &Index<S>, strands: Strands) -> Result<usize, Error> {
    let counts = letter_counts(index.corpus()?, strands);
    Ok(len_between(&counts, &counts, 0.5))
}

/// Counts each letter on `strands`.
pub(crate) fn letter_counts<S: Symbol>(corpus: &Corpus<S>, strands: Strands) -> BTreeMap<S, usize> {
    let (text, mut counts) = (corpus.text(), BTreeMap::new());
    let mut small = vec![0; S::MAX.to_usize().min(1 << 18) + 1];
    for &symbol in text.symbols() {
        match small.get_mut(symbol.to_usize()) {
            Some(count) => *count += 1,
            None => *counts.entry(symbol).or_default() += 1,
        }
    }
    small[0] -= text.break_count();
    let is_mirrored = corpus.summary().strands(strands) == Strands::Both;
    for (letter, count) in small.into_iter().enumerate().filter(|&(_, count)| count > 0) {
        let letter = S::from_usize(letter);
        for letter in [letter].into_iter().chain(is_mirrored.then(|| complement(letter))) {
            *counts.entry(letter).or_default() += count;
        }
    }
    counts
}

/// Returns the length for texts with these counts of letters, if `share` of all pairs of their
/// positions can match.
pub(crate) fn len_between<S: Ord>(
    a: &BTreeMap<S, usize>,
    b: &BTreeMap<S, usize>,
    share: f64,
) -> usize {
    let pairs = a.values().sum::<usize>() as f64 * b.values().sum::<usize>() as f64;
    let equal: f64 =
        a.iter().filter_map(|(letter, &a)| Some(a as f64 * *b.get(letter)? as f64)).sum();
    if equal == 0.0 {
        return 1;
    }
    ((EXPECTED / (share * pairs)).ln() / (equal / pairs).min(0.5).ln()).ceil().max(1.0) as usize
}
