//! The rival of the window structures: one pass over the range, tuned for plain `ACGT`.

/// The longest words that are marked. Their table fits the first level of cache.
const LEN: usize = 7;

/// Returns the length of a shortest word that `dna` lacks, which must be at most [`LEN`].
pub(crate) fn shortest_absent_len(dna: &[u8]) -> usize {
    assert!(dna.len() >= LEN);
    let rank = |letter: u8| u64::from(letter >> 1 & 3);
    // Eight letters are packed at a time, so that the words do not wait for each other.
    let pack = |letters: &[u8; 8]| {
        let ranks = u64::from_be_bytes(*letters) >> 1 & 0x0303_0303_0303_0303;
        let pairs = (ranks | ranks >> 6) & 0x000f_000f_000f_000f;
        let fours = (pairs | pairs >> 12) & 0x0000_00ff_0000_00ff;
        (fours | fours >> 24) & 0xffff
    };
    let (mut seen, mut heads) = ([false; 1 << (2 * LEN)], [0; LEN]);
    let mut code = 0;
    for len in 1..LEN {
        code = code << 2 | rank(dna[len - 1]);
        heads[len] = code as usize;
    }
    let mut mark = |code: u64| seen[code as usize % (1 << (2 * LEN))] = true;
    let (eights, rest) = dna[LEN - 1..].as_chunks::<8>();
    for letters in eights {
        code = code << 16 | pack(letters);
        (0..8).for_each(|back| mark(code >> (2 * back)));
    }
    for &letter in rest {
        code = code << 2 | rank(letter);
        mark(code);
    }
    // The shorter words are the suffixes of the longer ones, and the first word of the range.
    for len in (1..=LEN).rev() {
        let words = &mut seen[..1 << (2 * len)];
        if words.iter().fold(true, |all, &word| all & word) {
            assert!(len < LEN, "the range holds every word of {LEN} letters");
            return len + 1;
        }
        let (suffixes, others) = words.split_at_mut(1 << (2 * (len - 1)));
        for chunk in others.chunks_exact(suffixes.len()) {
            suffixes.iter_mut().zip(chunk).for_each(|(suffix, &word)| *suffix |= word);
        }
        suffixes[heads[len - 1]] = true;
    }
    1
}
