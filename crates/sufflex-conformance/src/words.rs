//! Words to test on.

use sufflex_core::Collection;

use crate::Rng;

/// Lists every word over `letters` of length `0..=max_len`.
pub fn all_words(letters: &[u8], max_len: usize) -> impl Iterator<Item = Vec<u8>> + '_ {
    let base = letters.len();
    (0..=max_len as u32).flat_map(move |len| {
        (0..base.pow(len)).map(move |code| {
            (0..len).rev().map(|digit| letters[code / base.pow(digit) % base]).collect()
        })
    })
}

/// Reads each `#` of `word` as a break.
pub fn with_breaks(word: &[u8]) -> Collection {
    Collection::from_pieces(word.split(|&letter| letter == b'#'))
}

/// Returns the first `len` letters of `abaababa…`.
pub fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut previous) = (b"ab".to_vec(), 1);
    while word.len() < len {
        let current = word.len();
        word.extend_from_within(..previous.min(len - current));
        previous = current;
    }
    word.truncate(len);
    word
}

/// Returns the first `len` letters of `abbabaab…`.
pub fn thue_morse(len: usize) -> Vec<u8> {
    (0..len).map(|at| b'a' + (at.count_ones() % 2) as u8).collect()
}

/// Returns `len` independent letters.
pub fn random(rng: &mut Rng, letters: &[u8], len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.pick(letters)).collect()
}

/// Returns `len` letters made of fresh letters, copies of earlier stretches and tandem arrays.
pub fn repetitive(rng: &mut Rng, letters: &[u8], len: usize) -> Vec<u8> {
    let mut word = Vec::with_capacity(len);
    while word.len() < len {
        let count = 1 + rng.below(len / 3 + 1);
        let distance = match rng.below(4) {
            0 => rng.below(word.len() + 1),
            1 => rng.below(word.len().min(5) + 1),
            _ => 0,
        };
        if distance == 0 {
            word.extend(random(rng, letters, count.div_ceil(4)));
        } else {
            (0..count).for_each(|_| word.push(word[word.len() - distance]));
        }
    }
    word.truncate(len);
    word
}
