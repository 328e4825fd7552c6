//! Folding many patterns and finding their ranks together.

use std::ops::Range;

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, complement};

use super::{Method, Searcher};
use crate::Error;

/// The most patterns that are folded and searched together.
pub(crate) const BATCH: usize = 1 << 20;

/// Where each of some patterns lies in a suffix array.
pub(crate) struct Found {
    pub(crate) direct: Vec<Range<usize>>,
    /// The ranks of the reverse complements. Empty unless the method is [`Method::Mirrored`].
    pub(crate) mirrored: Vec<Range<usize>>,
}

/// Searches for `patterns` as `alphabet` folds them. An empty or an ambiguous one has no rank.
pub(crate) fn search_batch(
    searcher: &dyn Searcher,
    method: Method,
    alphabet: Alphabet,
    patterns: &[&[u8]],
    context: &Context,
) -> Result<Found, Error> {
    let total: usize = patterns.iter().map(|pattern| pattern.len()).sum();
    context.require_memory("the patterns", (total + 84 * patterns.len()) as u64)?;
    let mut letters = patterns.concat();
    let is_clean = alphabet.fold_in_place(&mut letters);
    let mut words = cut(&letters, patterns.iter());
    if !is_clean {
        let mut copy = Vec::new();
        for word in &mut words {
            (**word).clone_into(&mut copy);
            *word = if alphabet.fold_in_place(&mut copy) { word } else { &[] };
        }
    }
    let direct = ranks(searcher, &words, context)?;
    if method != Method::Mirrored {
        return Ok(Found { direct, mirrored: Vec::new() });
    }
    // Reversing all the letters at once reverses the order of the patterns too. An ambiguous
    // letter becomes a zero, which in DNA is always a break and so matches nothing.
    drop(words);
    letters.reverse();
    letters.iter_mut().for_each(|base| *base = complement(*base));
    let mut mirrored = ranks(searcher, &cut(&letters, patterns.iter().rev()), context)?;
    mirrored.reverse();
    Ok(Found { direct, mirrored })
}

fn ranks(
    searcher: &dyn Searcher,
    words: &[&[u8]],
    context: &Context,
) -> Result<Vec<Range<usize>>, Error> {
    let mut ranks = searcher.batch(words, context)?;
    ranks.iter_mut().zip(words).filter(|(_, word)| word.is_empty()).for_each(|(r, _)| *r = 0..0);
    Ok(ranks)
}

/// Cuts `letters` into words as long as `patterns`.
fn cut<'a, 'p>(
    mut letters: &'a [u8],
    patterns: impl Iterator<Item = &'p &'p [u8]>,
) -> Vec<&'a [u8]> {
    patterns.map(|pattern| letters.split_off(..pattern.len()).unwrap_or_default()).collect()
}
