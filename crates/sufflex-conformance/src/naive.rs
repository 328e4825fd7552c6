//! Definitions, written to be read rather than to be fast.

use sufflex_core::{Symbol, Text};

/// Returns the length of the common prefix of the suffixes at `a` and `b`.
pub fn lce<S: Symbol>(text: Text<'_, S>, a: usize, b: usize) -> usize {
    text.suffix(a).iter().zip(text.suffix(b)).take_while(|(x, y)| x == y).count()
}

/// Sorts the positions by their suffixes, and equal suffixes by position.
pub fn suffix_array<S: Symbol>(text: Text<'_, S>) -> Vec<u32> {
    let mut suffixes: Vec<u32> = (0..text.len() as u32).collect();
    suffixes.sort_by_key(|&start| text.suffix(start as usize));
    suffixes
}

/// Compares each suffix of `suffixes` with the one before it.
pub fn lcp_array<S: Symbol>(text: Text<'_, S>, suffixes: &[u32]) -> Vec<u32> {
    let common = |rank: usize| lce(text, suffixes[rank - 1] as usize, suffixes[rank] as usize);
    (0..suffixes.len()).map(|rank| if rank == 0 { 0 } else { common(rank) as u32 }).collect()
}

/// Lists the starts of `pattern`, which must not be empty, in order.
pub fn occurrences<S: Symbol>(text: Text<'_, S>, pattern: &[S]) -> Vec<usize> {
    (0..text.len()).filter(|&at| text.suffix(at).starts_with(pattern)).collect()
}

/// Returns the reverse complement of upper-case DNA. Other bytes are only moved.
pub fn reverse_complement(dna: &[u8]) -> Vec<u8> {
    let complement = |&base| b"ACGT".iter().position(|&b| b == base).map_or(base, |at| b"TGCA"[at]);
    dna.iter().rev().map(complement).collect()
}
