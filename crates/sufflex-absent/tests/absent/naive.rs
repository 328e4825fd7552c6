//! The definitions, and texts to try them on.

use std::collections::HashSet;

use sufflex_core::{Collection, Symbol, Text};

pub(crate) fn occurs<S: Symbol>(text: Text<'_, S>, word: &[S]) -> bool {
    (0..=text.len()).any(|at| text.suffix(at).starts_with(word))
}

/// Lists the minimal absent words by length, then alphabetically. `letters` must be sorted.
pub(crate) fn minimal<S: Symbol>(text: Text<'_, S>, letters: &[S]) -> Vec<Vec<S>> {
    let (mut absent, mut present) = (Vec::new(), vec![Vec::new()]);
    while !present.is_empty() {
        let len = present[0].len() + 1;
        let factors: HashSet<_> =
            (0..text.len()).flat_map(|at| text.suffix(at).get(..len)).collect();
        let shorter: HashSet<_> = present.iter().map(|word| &word[..]).collect();
        let longer = present.iter().flat_map(|w| letters.iter().map(|&l| [&w[..], &[l]].concat()));
        let (found, lacking): (Vec<_>, Vec<_>) =
            longer.partition(|word| factors.contains(&word[..]));
        absent.extend(lacking.into_iter().filter(|word| shorter.contains(&word[1..])));
        present = found;
    }
    absent
}

/// Returns the least length at which fewer words occur than can be spelt.
pub(crate) fn shortest_len<S: Symbol>(text: Text<'_, S>, letters: &[S]) -> usize {
    let is_incomplete = |&len: &usize| {
        let words = (0..text.len()).flat_map(|at| text.suffix(at).get(..len));
        let mut words: Vec<_> = words.filter(|w| w.iter().all(|l| letters.contains(l))).collect();
        words.sort_unstable();
        words.dedup();
        words.len() < letters.len().pow(len as u32)
    };
    (1..).find(is_incomplete).unwrap()
}

/// Reads `#` as a break, and spreads `abcd` over the whole range of `S`, from zero on.
pub(crate) fn widened<S: Symbol>(word: &[u8]) -> Collection<S> {
    let pieces: Vec<Vec<S>> = word.split(|&letter| letter == b'#').map(widen).collect();
    Collection::from_pieces(pieces.iter().map(|piece| &piece[..]))
}

pub(crate) fn widen<S: Symbol>(word: &[u8]) -> Vec<S> {
    let step = S::MAX.to_usize() / 3;
    word.iter().map(|letter| S::from_usize(usize::from(letter - b'a') * step)).collect()
}

/// Returns a shortest word that holds every word of length `order` over `0..sigma`.
pub(crate) fn de_bruijn(sigma: usize, order: usize) -> Vec<u8> {
    let (mut word, mut code) = (vec![0; order - 1], 0);
    let mut unused = vec![sigma as u8; sigma.pow(order as u32 - 1)];
    while let Some(letter) = unused[code].checked_sub(1) {
        unused[code] = letter;
        word.push(letter);
        code = (code * sigma + usize::from(letter)) % unused.len();
    }
    word
}
