//! The texts and the patterns.

use std::fs;

use sufflex_bench::{Rng, fasta};

/// Returns the stretches of A, C, G and T in a FASTA file.
pub(crate) fn pieces(name: &str) -> Vec<Vec<u8>> {
    let file = fs::read(fasta(name)).expect("cannot read the genomes");
    let mut pieces = Vec::new();
    for record in file.split(|&byte| byte == b'>') {
        let lines: Vec<_> = record.split(|&byte| byte == b'\n').skip(1).collect();
        let letters = lines.concat().to_ascii_uppercase();
        let stretches = letters.split(|letter| !b"ACGT".contains(letter));
        pieces.extend(stretches.filter(|stretch| !stretch.is_empty()).map(<[u8]>::to_vec));
    }
    pieces
}

/// Returns a million random stretches of 20 letters that hold no break.
pub(crate) fn patterns(text: &[u8]) -> Vec<[u8; 20]> {
    let mut rng = Rng::new(1);
    let stretches = std::iter::repeat_with(|| text[rng.below(text.len())..].first_chunk());
    stretches.flatten().filter(|word| !word.contains(&0)).take(1_000_000).copied().collect()
}
